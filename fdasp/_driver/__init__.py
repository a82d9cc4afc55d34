"""The driver: facts in, a linked program through clingo, results out. It runs any rules, and takes no shortcut.

Start with driver.py, which shows the whole way. It calls on the other files in this order:

    rules.py       a user's added rules, replaced encodings, variants and constants (asp_files.py reads them)
    linking.py     which statements a question needs (library.py has the encodings and their manifest)
    facts.py       the facts that those read, from the table and the question in problem.py (terms.py spells them)
    program.py     running the two, in a worker process (solving.py, pool.py, worker.py and jobs/)
    decoding.py    a chase, read back as boxes
"""
