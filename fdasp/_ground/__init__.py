"""A ground program, split into components that share no atom, and the questions that can be put to them apart.

Nothing here knows what the rules mean, so it all holds for any rules.
"""
