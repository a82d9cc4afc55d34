"""All repairs of a table have the same number of tuples."""

from fdasp import lab


def hypothesis(db):
    return not db.is_consistent()


def conclusion(db):
    sizes = [len(list(repair)) for repair in db.repairs()]
    return lab.equal(min(sizes), max(sizes), labels=("smallest repair", "largest repair"))
