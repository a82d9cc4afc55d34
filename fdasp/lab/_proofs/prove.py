"""The entry point: prove a claim for tables of any size."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from fdasp._database import Dependencies
from fdasp._driver import asp_files
from fdasp._driver.asp_files import RulesSource
from fdasp._driver.variants import Variants
from fdasp._model import display, watch
from fdasp._model.errors import InputError
from fdasp.lab._campaigns.campaign import opened
from fdasp.lab._campaigns.verify import INSTANCE_LIMIT, ClaimLike
from fdasp.lab._claims.claim import resolve
from fdasp.lab._claims.link import PathLike, Rules
from fdasp.lab._instances import schema as _schema
from fdasp.lab._instances.generate import check_count
from fdasp.lab._instances.instance import attribute_names
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs import schemas, solvers
from fdasp.lab._proofs.campaign import ProofRun, Scope
from fdasp.lab._proofs.preparation import ProvableClaim
from fdasp.lab._proofs.results import Proof
from fdasp.lab._search import prepare
from fdasp.lab._search.plan import Settings

_ATTRIBUTES, _DEPENDENCIES = 3, 2


def _scope(given: Schema | None, columns: Sequence[str], dependencies: int, by_renaming: bool) -> Scope:
    if given:
        return Scope([given], str(given), by_renaming, True)
    most = display.counted(dependencies, "dependency", "dependencies")
    bounds = f"of {display.counted(len(columns), 'attribute')} and at most {most}"
    return Scope(schemas.within(len(columns), dependencies, by_renaming), bounds, by_renaming, False)


def _folder(path: PathLike) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
    return Path(path)


def prove(
    claim: ClaimLike,
    attributes: int | None = None,
    dependencies: int | None = None,
    *,
    fds: Dependencies = None,
    hints: RulesSource | Iterable[RulesSource] = (),
    save: PathLike | None = None,
    effort: float = 1,
    symmetry: bool = True,
    rules: PathLike | Iterable[PathLike] | Rules = (),
    replace: Mapping[str, PathLike] | None = None,
    constants: Mapping[str, object] | None = None,
    variants: Variants = (),
    workers: int | None = None,
    scheduler: str | None = None,
    log: PathLike | None = None,
    time_limit: float | None = None,
) -> Proof:
    """Prove a claim in ASP on the schema of `fds`, or on all those of 3 attributes and at most 2 dependencies.

    `attributes` and `dependencies` change these bounds. The other options are those of `fdasp prove`.
    """
    limits, settings = watch.current().limited(time_limit), Settings(symmetry=symmetry, effort=effort)
    if fds is not None and dependencies is not None:
        raise InputError("the dependencies are given, so leave out their number")
    given = None if fds is None else _schema.given(fds, attributes)
    attributes = _ATTRIBUTES if attributes is None else attributes
    dependencies = _DEPENDENCIES if dependencies is None else dependencies
    check_count("attributes", attributes, 1, 26)
    check_count("dependencies", dependencies, 0, 1000)
    columns = given.attributes if given else attribute_names(attributes)
    solvers.versions()

    chosen, variant = resolve(claim), Rules.load(rules, replace, constants, variants)
    prepare.lint([chosen] if chosen.files else [], variant, INSTANCE_LIMIT, columns)
    hinted = asp_files.load_sources(hints)
    parts = [ProvableClaim(part, variant, hinted) for part in chosen.parts or (chosen,)]
    scope = _scope(given, columns, dependencies, symmetry and all(part.is_symmetric(columns) for part in parts))
    folder = None if save is None else _folder(save)

    with opened(settings, variant, workers, scheduler, log, INSTANCE_LIMIT) as campaign, watch.watching(limits):
        proofs = [ProofRun(campaign, part, scope, folder).proof() for part in parts]
    return Proof.over(chosen.name, chosen.statement, proofs) if chosen.parts else proofs[0]
