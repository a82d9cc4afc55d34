"""Speed, as a layer that can be taken off: without this folder, fdasp gives the same results on small tables.

Start at plan.py, which decides what may step in. engine.py follows the plans, and leaves the rest to the driver.
"""
