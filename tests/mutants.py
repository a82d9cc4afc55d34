"""Small random faults in the program of a claim, and the prover alone, without the search that runs before it."""

import re
from dataclasses import replace
from itertools import islice
from random import Random

from fdasp._model.errors import Error, RulesError
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._proofs import assembly, every_schema, samples, schemas
from fdasp.lab._proofs.session import Portfolio
from fdasp.lab._proofs.tasks import prover_for

_VARIABLE = re.compile(r'(?<![\w"])[A-Z]\w*')
_OTHER_SIGN = {" != ": " = ", " < ": " <= ", " <= ": " < ", " = ": " != ", "2 <= ": "3 <= "}


def _mutated(line, random):
    head, neck, body = line.removesuffix(".").partition(" :- ")
    literals = body.split("; ")
    at, kind = random.randrange(len(literals)), random.randrange(5)
    if kind == 0 or not neck:
        return ""
    if kind == 1:
        del literals[at]
    elif kind == 2:
        literals[at] = literals[at].removeprefix("not ") if literals[at].startswith("not ") else f"not {literals[at]}"
    elif kind == 3 and (uses := list(_VARIABLE.finditer(line))):
        use = random.choice(uses)
        return line[: use.start()] + random.choice([*uses, ["_"]])[0] + line[use.end() :]
    elif signs := [sign for sign in _OTHER_SIGN if sign in line]:
        sign = random.choice(signs)
        return line.replace(sign, _OTHER_SIGN[sign], 1)
    return f"{head} :- {'; '.join(literals)}." if literals else f"{head}."


def refuted_mutants(linked, hints, seed):
    """Each differs in one rule, is within the translation, and comes with a case on which clingo refutes it."""
    random, lines, seen = Random(seed), linked.program.text.split("\n"), set()
    rules = [at for at, line in enumerate(lines) if not line.startswith(("#defined", "label("))]
    choices = schemas.within(2, 2, True) + schemas.within(3, 2, True)
    for _ in range(5000):
        at, schema = random.choice(rules), random.choice(choices)
        line = _mutated(lines[at], random)
        select = random.choice(schemas.select_lists(schema, True)) if "query" in linked.needs else ()
        if line == lines[at] or (at, line) in seen:
            continue
        mutant = linked._replace(program=replace(linked.program, text="\n".join([*lines[:at], line, *lines[at + 1 :]])))
        try:
            program = assembly.assemble(mutant, hints)
            prover_for(program, mutant, schema, select, Portfolio(1))
            tally = AspChecker.of(mutant).check([*islice(samples.random_instances(schema, [select], mutant.needs), 30)])
        except Error:  # it is refused, or is no valid ASP
            continue
        if tally.instance:
            seen.add((at, line))
            yield f"{lines[at]} became {line or 'nothing'}, on {schema}", (program, mutant, schema, select)


def is_proved(program, linked, schema, select, effort=1):
    """On that schema, or on every one."""
    if every_schema.prove(program, effort):
        return True
    try:
        return prover_for(program, linked, schema, select, Portfolio(effort)).prove() is not None
    except RulesError:  # a hint that the fault has put outside the translation
        return False
