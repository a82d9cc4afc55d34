"""One claim over its schemas: a task for each, and then clingo's search wherever that settles nothing."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from fdasp._model import watch
from fdasp._model.errors import LimitError
from fdasp.lab._campaigns.campaign import Campaign
from fdasp.lab._campaigns.log import task_keys
from fdasp.lab._campaigns.verdicts import REFUTED
from fdasp.lab._claims.outcomes import Tally
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs import every_schema, saving, schemas
from fdasp.lab._proofs.preparation import ProvableClaim
from fdasp.lab._proofs.prover import DIRECT, VACUOUS
from fdasp.lab._proofs.results import OPEN, PROVED, Proof, SchemaVerdict
from fdasp.lab._proofs.tasks import Attempt, EverySchemaTask, SchemaTask
from fdasp.lab._search.tasks import UntimedTask

# Of the effort of `verify`: for a counterexample where there is no proof, and for a table that meets a hypothesis.
_REFUTING, _WITNESSING = 0.3, 0.02


@dataclass(frozen=True)
class Scope:
    """The schemas on which to prove a claim."""

    schemas: Sequence[Schema]
    phrase: str
    by_renaming: bool
    is_given: bool


def _undecided(schema: Schema, note: str = "") -> SchemaVerdict:
    return SchemaVerdict(list(schema.attributes), [*map(str, schema.fds)], OPEN, note=note)


class ProofRun:
    def __init__(self, campaign: Campaign, provable: ProvableClaim, scope: Scope, folder: Path | None) -> None:
        self._campaign, self._provable, self._scope, self._folder = campaign, provable, scope, folder
        self._name, self._effort = provable.claim.name, campaign.settings.effort
        self._everywhere = False

    def _selects(self, schema: Schema) -> Sequence[tuple[str, ...]]:
        return schemas.select_lists(schema, self._scope.by_renaming) if "query" in self._provable.linked.needs else [()]

    def _tallies(self, tasks: dict[str, UntimedTask]) -> Iterator[Tally]:
        """Their notes are a proof's methods. A log has no problems to save, so with a folder it is not read."""
        log, labels = self._campaign.log, (f"{what}, effort {self._effort:g}" for what in tasks)
        keys = {label: task_keys([self._provable.fingerprint], self._scope.by_renaming, label) for label in labels}
        logged = (None if self._folder else log.find(own) for own in keys.values())
        pending = ((label, known or task) for label, known, task in zip(keys, logged, tasks.values(), strict=True))
        with closing(self._campaign.workers.in_order(pending)) as results:
            for label, tally in results:
                if isinstance(attempt := tally.details, Attempt):
                    if attempt.refusal:
                        raise attempt.refusal
                    methods = dict.fromkeys(method for item in attempt.arguments.values() for method in item.methods)
                    tally = tally._replace(notes=tuple(methods))
                    log.record(keys[label], self._name, label, tally)
                yield tally

    def _save(self, number: int | None, schema: str, tally: Tally) -> None:
        if self._folder:
            saving.save_problems(self._folder, self._name, number, schema, tally.details.arguments)

    def _on(self, schema: Schema, share: float) -> Campaign:
        settings = replace(self._campaign.settings, schema=schema, effort=self._effort * share)
        return replace(self._campaign, settings=settings)

    def _settled(self, schema: Schema, tally: Tally) -> SchemaVerdict:
        """A counterexample counts whatever the solvers said, since clingo has the last word on the encodings."""
        claim, verdict = self._provable.claim, _undecided(schema, tally.failure)
        is_proved = tally.open_from is None and bool(tally.notes or self._everywhere)
        example, met = None, bool(tally.met)
        if tally.instance:
            example = self._on(schema, _REFUTING).refutation(claim, tally.instance)
        elif not is_proved or not (met or tally.notes == (VACUOUS,)):
            searched = self._on(schema, _WITNESSING if is_proved else _REFUTING).verdict(claim)
            if searched.stopped:
                raise LimitError(searched.stopped)
            example, met = searched.counterexample, any(search.met for search in searched.searches)
        if example and example.failure:
            return replace(verdict, note=example.failure)
        if example:
            return replace(verdict, verdict=REFUTED, counterexample=example, note="")
        if not is_proved:
            why = "; a proof leaves out the preferences, so it needs the claim in every stable model"
            note = "neither a proof nor a counterexample was found" + (why if self._provable.optimises else "")
            return replace(verdict, note=tally.failure or note)
        methods = [method for method in tally.notes if method not in (VACUOUS, DIRECT)] or [DIRECT]
        return replace(
            verdict, verdict=PROVED, vacuous=not met, methods=[every_schema.METHOD] if self._everywhere else methods
        )

    def _verdicts(self) -> Iterator[SchemaVerdict]:
        provable, scope, saves = self._provable, self._scope, bool(self._folder)
        if not scope.is_given:
            (tally,) = self._tallies({"proof on every schema": EverySchemaTask(provable.program, self._effort)})
            self._everywhere = tally.notes == (every_schema.METHOD,)
            if self._everywhere:
                self._save(None, "every one", tally)
        same = (provable.program, provable.linked, provable.checker)
        tasks: dict[str, UntimedTask] = {
            f"{'check' if self._everywhere else 'proof'} on {schema}": SchemaTask(
                *same, schema, self._selects(schema), self._effort, self._everywhere, saves
            )
            for schema in scope.schemas
        }
        for number, (schema, tally) in enumerate(zip(scope.schemas, self._tallies(tasks), strict=True), 1):
            verdict = self._settled(schema, tally)
            if verdict.verdict == PROVED:
                self._save(number, str(schema), tally)
            if self._folder and verdict.counterexample:
                saving.save_counterexample(self._folder, number, verdict.counterexample)
            yield verdict

    def proof(self) -> Proof:
        scope, verdicts, stopped = self._scope, list[SchemaVerdict](), ""
        try:
            with watch.bar(f"proving {self._name}, schemas", len(scope.schemas)) as advance:
                for verdict in self._verdicts():
                    verdicts.append(verdict)
                    advance(1)
        except LimitError as error:
            stopped = str(error)
        verdicts += [_undecided(schema, "not done") for schema in scope.schemas[len(verdicts) :]]
        proof = Proof(self._name, self._provable.claim.statement, scope.phrase, verdicts, (), stopped=stopped)
        everywhere = self._everywhere and proof.verdict == PROVED
        assumptions = [*self._provable.assumptions(scope.by_renaming, everywhere)]
        return replace(proof, every_schema=everywhere, assumptions=assumptions)
