"""A claim made ready for the prover, and what a proof of it assumes."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from fdasp._driver import library
from fdasp._driver.asp_files import File
from fdasp._model.errors import InputError
from fdasp.lab._claims import link
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._claims.claim import Claim, by_name
from fdasp.lab._claims.link import Rules
from fdasp.lab._proofs import assembly, schemas, solvers


@cache
def _prover_digest() -> str:
    """A log's proofs count only for the prover that found them, in case a later one mends a fault."""
    paths = sorted([*Path(__file__).parent.glob("*.py"), *(library.ROOT / "proofs").iterdir()])
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths if path.is_file())).hexdigest()


def stock_hints(claim: Claim) -> Sequence[File]:
    name = f"catalogue/hints/{claim.name}"
    return library.files(name) if by_name().get(claim.name) == claim and name in library.names() else ()


class ProvableClaim:
    """Making one refuses all that can be refused without a schema."""

    def __init__(self, claim: Claim, variant: Rules, hints: Sequence[File]) -> None:
        if claim.code:
            raise InputError(f"{claim.name}: only a claim in ASP can be proved; `fdasp verify` tests one in Python")
        if claim.contrasts:
            raise InputError(f"{claim.name}: the prover takes one program, and this claim compares two")
        self.claim = claim
        self.linked = link.link(replace(claim, stand_in=None), variant, guessed=True)
        self.checker = AspChecker.of(link.link(claim, variant))
        hints = hints or stock_hints(claim)
        self.program = assembly.assemble(self.linked, hints, claim.name)
        texts = (self.checker.fingerprints[0], self.linked.program.text, *(file.text for file in hints))
        self.fingerprint = "\n".join([*texts, _prover_digest(), solvers.versions()])

    def is_symmetric(self, columns: Sequence[str]) -> bool:
        places = set(self.linked.program.places)
        return not schemas.tell_columns_apart([item for item in self.program.clauses if item.place in places], columns)

    def assumptions(self, by_renaming: bool, every_schema: bool) -> Iterator[str]:
        yield "tables are finite, and cvc5 and z3 are right when they answer unsat"
        if any(place.startswith(assembly.ALL_RIVALS) for place in self.linked.program.places):
            yield "the index in rivals.lp misses no box that contains another; the proof uses search/rivals.lp"
        if by_renaming and not every_schema:
            yield "the rules treat all columns alike, so a schema or a SELECT list stands for its renamings"
        if "query" in self.linked.needs:
            columns = (
                "" if every_schema else "a query selects distinct columns, in the schema's order, and no aggregate; "
            )
            yield f"{columns}a WHERE may be any condition on the schema's columns"
