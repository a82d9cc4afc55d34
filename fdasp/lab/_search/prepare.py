"""A claim and a variant of the rules, made ready to run."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from fdasp._model import watch
from fdasp._model.errors import InputError, LimitError
from fdasp.lab._claims import baseline, link, python
from fdasp.lab._claims.asp import AspChecker, ContrastChecker
from fdasp.lab._claims.claim import Claim, is_stock
from fdasp.lab._claims.interests import interests_of
from fdasp.lab._claims.link import Rules
from fdasp.lab._claims.outcomes import Checker
from fdasp.lab._instances.schema import Schema
from fdasp.lab._instances.several import TABLES
from fdasp.lab._search import schemas, solver
from fdasp.lab._search.tasks import in_worker

# A name such as "A" or "a1" anywhere in a claim's text, be that ASP, Python or the SQL inside it.
_LAB_NAME = re.compile(r"""["'][A-Z]["']|["'][a-z][0-9]+["']|_[0-9]+["']|\b(SELECT|select) .*\b[A-Z]\b""")


def _needs_of_code(claim: Claim, seconds: float) -> frozenset[str]:
    assert claim.code
    try:
        with watch.watching(watch.current().limited(seconds)):
            return in_worker(partial(python.needs_of, claim.code))
    except LimitError:
        watch.check()
        raise InputError(f"{claim.name}: loading it crashed, or took more than {seconds:g} s") from None


def lint(claims: Sequence[Claim], variant: Rules, seconds: float, columns: Sequence[str] = ()) -> None:
    """Find the mistakes in a user's claims and rules before any search starts."""
    claims = [claim for claim in claims if not is_stock(claim)]
    if claims or variant:
        link.lint(variant, tuple(file for claim in claims for file in claim.files), columns)
    for claim in claims:
        if claim.code:
            _needs_of_code(claim, seconds)
        else:
            link.lint(replace(variant, constants=()), claim.files, columns)
            link.lint_conclusion(claim)


class PreparedClaim:
    def __init__(self, claim: Claim, variant: Rules, symmetry: bool, seconds: float) -> None:
        self.claim, self._variant, self._seconds = claim, variant, seconds
        self.checker: Checker
        reads: frozenset[str] = frozenset()
        if claim.code:
            needs = _needs_of_code(claim, seconds) | (link.needs_of(link.read_by(variant.own())) & {"sources"})
            self.checker = python.PythonChecker(claim.code, variant, needs)
            self.obstacle = "it is written in Python"
        elif claim.contrasts:
            stock, changed = map(AspChecker.of, link.both_sides(claim, variant))
            reads = stock.reads | changed.reads
            self.checker, self.obstacle = (
                ContrastChecker(stock, changed, baseline.name_of(claim.baseline)),
                "it compares two programs",
            )
        else:
            linked = link.link(claim, variant)
            self.checker, self.obstacle = AspChecker.of(linked), solver.obstacle(claim, linked)
            reads = linked.reads
        if TABLES in self.checker.needs:
            self.obstacle = "it is about several tables"
            for need in sorted(self.checker.needs - {TABLES, "query"}):
                raise InputError(f"{claim.name}: a claim about several tables gets a query, and cannot have {need}")
        self.interests = interests_of(claim, variant, reads)
        self.guided = bool(claim.stand_in and not claim.stand_in.exact)
        self.symmetric = (
            symmetry
            and bool(claim.files or (claim.code and claim.code.text))
            and not _LAB_NAME.search(self.checker.text)
        )
        """Renaming attributes and values changes nothing, which is not so where the text names one."""

    def guessing(self) -> solver.GuessingProgram:
        return solver.GuessingProgram.of(self.claim, self._variant, self.symmetric)

    def schemas(self, given: Mapping[str, int]) -> list[Schema]:
        """Some on which the hypothesis can hold, if the solver can tell."""
        if self.claim.code or self.claim.contrasts:
            return []
        guessing = solver.GuessingProgram.for_hypothesis(self.claim, self._variant)
        return schemas.solve_for(guessing, self.checker.needs, given, self._seconds) if guessing else []
