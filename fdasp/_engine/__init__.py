"""The driver with the checks of a user's rules, and with the questions that need the ground program itself.

Those are samples, shares, ranges, and the repair that lacks an answer. It holds for any rules, as the driver does.
"""
