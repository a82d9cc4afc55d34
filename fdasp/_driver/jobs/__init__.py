"""The driver's jobs. Only folders of jobs import clingo, and they run in a worker process (worker.py).

A job is a function that takes a logger and plain values, and returns plain values. If it is a generator, what it
yields goes ahead as notes. These files import each other by relative name, and nothing else from fdasp, so that a
worker starts quickly.
"""
