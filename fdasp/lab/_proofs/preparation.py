"""A claim made ready for the prover, and what a proof of it assumes."""

import hashlib
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from fdasp._driver import library
from fdasp._driver.asp_files import File
from fdasp._driver.rules import statements_of
from fdasp._model.errors import InputError
from fdasp.lab._claims import link
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._claims.claim import Claim, is_stock
from fdasp.lab._claims.link import Rules
from fdasp.lab._proofs import assembly, reading, schemas, solvers


@cache
def _prover_digest() -> str:
    """A log's proofs count only for the prover that found them, in case a later one mends a fault."""
    here = Path(__file__).parent
    paths = [
        *sorted(here.glob("*.py")),
        *sorted((here.parent / "_jobs").glob("*.py")),
        *sorted((library.ROOT / "proofs").iterdir()),
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths if path.is_file())).hexdigest()


def _written_by_the_user(claim: Claim, variant: Rules) -> set[str]:
    """The places of all rules but those of the theory, the variants and the catalogue."""
    ours = {file for name in library.within("variants") for file in library.files(name)}
    files = [*(() if is_stock(claim) else claim.files), *variant.added]
    files += [file for own in variant.swapped.values() for file in own]
    return {item.place for item in statements_of(file for file in files if file not in ours)}


def stock_hints(claim: Claim) -> Sequence[File]:
    name = f"catalogue/hints/{claim.name}"
    return library.files(name) if is_stock(claim) and name in library.names() else ()


class ProvableClaim:
    """Making one refuses all that can be refused without a schema."""

    def __init__(self, claim: Claim, variant: Rules, hints: Sequence[File]) -> None:
        if claim.code:
            raise InputError(f"{claim.name}: only a claim in ASP can be proved; `fdasp verify` tests one in Python")
        if claim.contrasts:
            raise InputError(f"{claim.name}: the prover takes one program, and this claim compares two")
        self.claim, self._written = claim, _written_by_the_user(claim, variant)
        self.linked = link.link(claim, variant)
        if self.linked.has_tables:
            raise InputError(f"{claim.name}: the prover takes one table, and this claim is about several")
        self.checker = AspChecker.of(self.linked)
        hints = hints or stock_hints(claim)
        self.program = assembly.assemble(self.linked, hints, claim.name)
        self.optimises = reading.optimises(self.linked.program.text.split("\n"))
        texts = (self.checker.fingerprints[0], *(file.text for file in hints))
        self.fingerprint = "\n".join([*texts, _prover_digest(), solvers.versions()])

    def is_symmetric(self, columns: Sequence[str]) -> bool:
        places = set(self.linked.program.places)
        clauses = [clause for clause in self.program.clauses if clause.place in places]
        return not schemas.tell_columns_apart(clauses, columns, self._written)

    def assumptions(self, by_renaming: bool, every_schema: bool) -> Iterator[str]:
        yield "tables are finite, and cvc5 and z3 are right when they answer unsat"
        if any(clause.place.startswith("encodings/proofs/rivals.lp") for clause in self.program.clauses):
            yield "the index in rivals.lp misses no box that contains another; its rules are not part of the proof"
        if by_renaming and not every_schema:
            yield "the rules treat all columns alike, so a schema or a SELECT list stands for its renamings"
        if "query" in self.linked.needs:
            order = ", in the schema's order," if by_renaming else ""
            columns = "" if every_schema else f"a query selects distinct columns{order} and no aggregate; "
            yield f"{columns}a WHERE may be any condition on the schema's columns"
