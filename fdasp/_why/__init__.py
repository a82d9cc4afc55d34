"""Why an atom holds, or why it does not, under any rules.

goal.py      the atom, as a user writes it
asking.py    the program around it
traced.py    that program through jobs/, which trace it in a worker
steps.py     what comes back, and how its atoms are written
trees.py     those steps as text, folded
telling.py   the result

xclingo does a like job, but its version 2.0b24 fails on schema.lp.
"""
