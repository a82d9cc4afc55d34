"""The work on one schema, and on every schema at once, as tasks of a campaign."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

from fdasp._model import watch
from fdasp._model.errors import LimitError, RulesError
from fdasp.lab._claims.link import LinkedClaim
from fdasp.lab._claims.outcomes import Checker, Tally
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs import every_schema, samples, schemas
from fdasp.lab._proofs.program import ClaimProgram
from fdasp.lab._proofs.prover import Argument, Prover
from fdasp.lab._proofs.session import Portfolio
from fdasp.lab._proofs.theory import Theory
from fdasp.lab._search.tasks import UntimedTask

_CHECKED_FIRST, _PATIENCE = 48, 20


class Attempt(NamedTuple):
    """The details of a task's tally, which is open unless the claim was proved."""

    arguments: dict[tuple[str, ...], Argument]
    """For each SELECT list on which it was proved. A claim without a query has only the empty one."""
    refusal: RulesError | None = None


def prover_for(
    program: ClaimProgram, linked: LinkedClaim, schema: Schema, select: Sequence[str], portfolio: Portfolio
) -> Prover:
    theory = Theory(program, schemas.facts_of(schema, select), schema.attributes)
    instances = samples.random_instances(schema, [select], linked.needs)
    return Prover(theory, partial(samples.sample, linked, instances), portfolio)


@dataclass(frozen=True)
class EverySchemaTask(UntimedTask):
    program: ClaimProgram
    effort: float

    def run(self) -> Tally:
        if obligation := every_schema.prove(self.program, self.effort):
            return Tally(details=Attempt({(): Argument([every_schema.METHOD], [obligation])}))
        return Tally(open_from=0, details=Attempt({}))


@dataclass(frozen=True)
class SchemaTask(UntimedTask):
    """clingo runs on a few tables first. One may refute the claim, and a proof needs one to meet the hypothesis."""

    program: ClaimProgram
    linked: LinkedClaim
    checker: Checker
    schema: Schema
    selects: Sequence[tuple[str, ...]]
    effort: float
    is_proved: bool = False
    """It was proved for every schema, so clingo's part is all that is left."""
    keeps_problems: bool = False

    def run(self) -> Tally:
        try:
            return self._run()
        except RulesError as refusal:
            return Tally(details=Attempt({}, refusal))

    def _run(self) -> Tally:
        portfolio = Portfolio(self.effort)
        provers = (prover_for(self.program, self.linked, self.schema, select, portfolio) for select in self.selects)
        prover: Prover | None = next(provers)  # it refuses rules that would never end, before clingo gets them
        instances = samples.random_instances(self.schema, self.selects, self.linked.needs)
        attempt = Attempt({})
        try:
            with watch.watching(watch.current().limited(_PATIENCE if self.linked.program.growing else None)):
                tally = self.checker.check([*islice(instances, _CHECKED_FIRST)])._replace(details=attempt)
        except LimitError as error:  # the rules that the claim does not rest on may still never end
            return Tally(details=Attempt({}, RulesError(f"on small tables of {self.schema}, {error}")))
        if tally.instance or self.is_proved:
            return tally
        for select in self.selects:
            if not prover or not (argument := prover.prove()):
                return tally._replace(open_from=0)
            attempt.arguments[select] = argument if self.keeps_problems else argument._replace(obligations=[])
            prover = next(provers, None)
        return tally
