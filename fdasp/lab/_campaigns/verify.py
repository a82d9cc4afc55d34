"""The lab's entry points: verify claims, and replay a saved counterexample."""

import os
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import replace as changed
from typing import Any, TypeAlias

from fdasp._database import Database, Dependencies, problem_of
from fdasp._driver.variants import Variants
from fdasp._model import watch
from fdasp._model.errors import InputError
from fdasp.lab._campaigns.campaign import evidence, examine, opened
from fdasp.lab._campaigns.verdicts import NOT_REFUTED, REFUTED, UNKNOWN, VACUOUS, Verdict, read_saved
from fdasp.lab._claims import baseline
from fdasp.lab._claims.asp import AspChecker
from fdasp.lab._claims.claim import STOCK, Claim, by_name, resolve
from fdasp.lab._claims.claim import claims as catalogue
from fdasp.lab._claims.given import GivenInstance, GivenTable
from fdasp.lab._claims.link import PathLike, Rules, asks_for_tables
from fdasp.lab._claims.outcomes import Checker
from fdasp.lab._claims.reasons import reasons, with_own_statements
from fdasp.lab._instances import schema as _schema
from fdasp.lab._instances.instance import SECOND_FDS, SECOND_ROWS, Instance
from fdasp.lab._instances.several import TABLES, JoinInstance
from fdasp.lab._search import prepare
from fdasp.lab._search.plan import Settings
from fdasp.lab._search.steps import Search

ClaimLike: TypeAlias = PathLike | Callable[..., Any] | Claim
INSTANCE_LIMIT = 10.0
_BESIDE_THE_TABLE = {
    "query": ("a query", "--query"),
    "probe": ("a probe", "--tuple"),
    SECOND_ROWS: ("a second table", "--second"),
    SECOND_FDS: ("a second set of dependencies", "--second-fds"),
}
# Of the budget for wider searches, where the whole catalogue runs.
_CATALOGUE_SHARE = 0.2


def _resolved(
    claims: Iterable[ClaimLike], variant: Rules, other: Rules, seconds: float, columns: Sequence[str] = ()
) -> list[Claim]:
    known, chosen = by_name(), [*map(resolve, claims)]
    if not variant and not other and any(item.name.startswith(STOCK) and item.name in known for item in chosen):
        raise InputError(f"{STOCK} compares a variant with the stock rules: give --rules or --replace, or a --variant")
    prepare.lint(chosen, variant, seconds, columns)
    prepare.lint([], other, seconds, columns)
    return baseline.applied(chosen, other)


def verify_all(
    claims: Iterable[ClaimLike] | None = None,
    *,
    fds: Dependencies = None,
    strategy: str = "auto",
    seed: int = 0,
    instances: int | None = None,
    effort: float = 1,
    symmetry: bool = True,
    rules: PathLike | Iterable[PathLike] | Rules = (),
    replace: Mapping[str, PathLike] | None = None,
    constants: Mapping[str, object] | None = None,
    variants: Variants = (),
    against: Variants = (),
    workers: int | None = None,
    scheduler: str | None = None,
    log: PathLike | None = None,
    time_limit: float | None = None,
    instance_limit: float = INSTANCE_LIMIT,
    **knobs: Any,
) -> Generator[Verdict, None, None]:
    """One verdict for each claim, as they come; by default for the whole catalogue.

    The options are those of `fdasp verify`, and the knobs those of `generate`. Without a claim, each part of the
    catalogue gets a fifth of the wider search.
    """
    given = {name: value for name, value in knobs.items() if value is not None}
    schema = None if fds is None else _schema.given(fds, given.pop("attributes", None))
    share = _CATALOGUE_SHARE if claims is None else 1
    settings = Settings(strategy, seed, instances, symmetry, given, effort, share, schema)
    watch.current().limited(instance_limit)
    limits, variant = watch.current().limited(time_limit), Rules.load(rules, replace, constants, variants)
    other, variant = baseline.load(against, variant)
    if claims is None:
        fitting = (item for item in catalogue() if not schema or not asks_for_tables(item.files))
        claims = [item for item in fitting if variant or other or item.name != STOCK]
    listed = [claims] if isinstance(claims, str | os.PathLike) else claims
    chosen = _resolved(listed, variant, other, instance_limit, schema.attributes if schema else ())
    with opened(settings, variant, workers, scheduler, log, instance_limit) as campaign:
        for claim in chosen:
            with watch.watching(limits):
                verdict = campaign.verdict(claim)
            yield verdict


def verify(claim: ClaimLike, **options: Any) -> Verdict:
    """The verdict on a name from the catalogue, an .lp or .py file, or a function. It takes verify_all's options."""
    (verdict,) = verify_all([claim], **options)
    return verdict


def _verdict_on(name: str, statement: str, checker: Checker, instance: Instance, seconds: float, why: bool) -> Verdict:
    if TABLES in checker.needs and not isinstance(instance, JoinInstance):
        raise InputError(f"{name} needs named tables and a join, and the instance is one table")
    for need, (thing, flag) in _BESIDE_THE_TABLE.items():
        if need in checker.needs and getattr(instance, need) is None:
            hint = f"; give it with {flag} (in Python, {need}=)" if isinstance(instance, GivenInstance) else ""
            raise InputError(f"{name} needs {thing}, and the instance has none{hint}")
    outcome = examine(checker, instance, seconds)
    example = evidence(name, checker, instance, outcome)
    if isinstance(outcome, str):
        return Verdict(name, UNKNOWN, statement, undecided=example, note=f"undecided on the instance below: {outcome}")
    search = Search("replay", instances=1, met=int(outcome.met), complete=True, found=outcome.refuted)
    if outcome.refuted:
        example = changed(example, why=reasons(name, checker, instance)) if why else example
        return Verdict(name, REFUTED, statement, example, [search])
    return Verdict(name, NOT_REFUTED if outcome.met else VACUOUS, statement, None, [search])


def _replayed(claim: Claim, variant: Rules, instance: Instance | GivenTable, seconds: float, why: bool) -> Verdict:
    if claim.parts:
        parts = [_replayed(part, variant, instance, seconds, why) for part in claim.parts]
        return Verdict.over(claim.name, claim.statement, parts)
    checker = prepare.PreparedClaim(claim, variant, True, seconds).checker
    if isinstance(instance, GivenTable):
        instance = instance.instance(checker)
    return _verdict_on(claim.name, claim.statement, checker, instance, seconds, why)


def replay(
    saved: PathLike | Instance | Database,
    claim: ClaimLike | None = None,
    *,
    rules: PathLike | Iterable[PathLike] | Rules = (),
    replace: Mapping[str, PathLike] | None = None,
    constants: Mapping[str, object] | None = None,
    variants: Variants = (),
    against: Variants = (),
    query: str | None = None,
    probe: Mapping[str, Any] | str | None = None,
    second_rows: Any = None,
    second_fds: Dependencies = None,
    instance_limit: float = INSTANCE_LIMIT,
    why: bool = False,
) -> Verdict:
    """Run a saved counterexample's own program again, or a claim on its instance, on an Instance or on a Database.

    A Database brings its own rules, unless others are given. It takes the query, probe and second things to go with it.
    With `why`, a counterexample's `why` traces its violation.
    """
    variant = Rules.load(rules, replace, constants, variants)
    watch.current().limited(instance_limit)
    if isinstance(saved, Instance | Database) and claim is None:
        raise InputError("name the claim to run on this instance")
    instance: Instance | GivenTable
    if isinstance(saved, Database):
        variant = variant or problem_of(saved).rules
        second_rows = None if second_rows is None else saved.with_rows(second_rows).rows  # an iterator is read once
        instance, columns = GivenTable(saved, query, probe, second_rows, second_fds), saved.attributes
    elif any(item is not None for item in (query, probe, second_rows, second_fds)):
        raise InputError("query, probe, second_rows and second_fds go with a Database; an instance has its own")
    elif isinstance(saved, Instance):
        instance, columns = saved, saved.attributes
    else:
        name, instance, linked = read_saved(os.fspath(saved))
        known, columns = by_name(), instance.attributes
        if claim is None and linked.program.text and not variant and not against:
            checker = AspChecker.for_replay(with_own_statements(linked) if why else linked)
            statement = known[name].statement if name in known else ""
            return _verdict_on(name, statement, checker, instance, instance_limit, why)
        if claim is None and name not in known:
            raise InputError(f"{saved}: name the claim too, as in `fdasp verify {name} --replay {saved}`")
        claim = claim or name
    assert claim is not None
    other, variant = baseline.load(against, variant)
    (chosen,) = _resolved([claim], variant, other, instance_limit, columns)
    return _replayed(chosen, variant, instance, instance_limit, why)
