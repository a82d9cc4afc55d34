"""The paper's algorithms as printed, faults included, in plain Python.

They share only the value types with the rest of fdasp: a cross-check is worth no more than that independence.
"""
