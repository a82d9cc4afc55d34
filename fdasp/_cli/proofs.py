"""The command `prove`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fdasp._cli.app import DONE, FINDING, LIMIT, command
from fdasp._cli.options import Format, Inputs, Run, Texts, Variant, option
from fdasp._cli.output import Printer, printing
from fdasp._model.errors import LimitError

if TYPE_CHECKING:
    from fdasp.lab import Proof


def _print_proofs(out: Printer, proofs: "list[Proof]") -> None:
    if out.run.format == Format.JSON:
        out.json([proof.to_json() for proof in proofs])
    elif out.run.format == Format.CSV:
        leaves = [leaf for proof in proofs for leaf in proof.leaves()]
        rows = (
            (leaf.claim, "; ".join(item.fds), item.verdict, str(item.vacuous).lower())
            for leaf in leaves
            for item in leaf.schemas
        )
        out.csv(("claim", "dependencies", "verdict", "vacuous"), rows)
    else:
        out.stream.write("\n".join(f"{proof}\n" for proof in proofs))


@command
def prove(
    variant: Variant,
    run: Run,
    names: Annotated[list[str], typer.Argument(metavar="CLAIM...", help="Names from `fdasp claims`, or .lp files.")],
    attributes: Annotated[int | None, option("--attributes", metavar="N", help="So many attributes; 3.")] = None,
    dependencies: Annotated[
        int | None, option("--dependencies", metavar="N", help="At most so many dependencies; 2.")
    ] = None,
    fd: Annotated[Texts, option("--fd", metavar="'A, B -> C'", help="Only the schema of these; repeatable.")] = None,
    fds: Annotated[Texts, option("--fds", metavar="FILE", help="Only the schema of those in this file.")] = None,
    hints: Annotated[Texts, option("--hints", metavar="FILE.lp", help="Invariants and witnesses; repeatable.")] = None,
    save: Annotated[
        str | None, option("--save", metavar="FOLDER", help="Save the SMT-LIB problems and the counterexamples.")
    ] = None,
    effort: Annotated[float, option("--effort", metavar="N", help="Give the solvers N times the work.")] = 1,
    no_symmetry: Annotated[bool, option("--no-symmetry", help="Prove each renaming of a schema too.")] = False,
    workers: Annotated[
        int | None, option("--workers", metavar="N", help="Tasks to run at once; by default, one a core.")
    ] = None,
    scheduler: Annotated[str | None, option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")] = None,
    log: Annotated[str | None, option("--log", metavar="FILE", help="Log each task, and resume from there.")] = None,
) -> int:
    """Prove claims for tables of any size. Exits with 1 if one is refuted, and with 3 if one stays open."""
    from fdasp import lab

    Inputs(tables=[*names, *(hints or ()), *(variant.rules or ()), *filter(None, [log])], fds=fds).protect(run.output)
    stated: Any = [*map(Path, fds or ()), *(fd or ())] or None
    options: dict[str, Any] = {"fds": stated, "hints": hints or (), "save": save, "effort": effort}
    options |= {"symmetry": not no_symmetry, "rules": variant.load(), "workers": workers}
    proofs: list[Proof] = []
    try:
        for name in names:
            proofs.append(lab.prove(name, attributes, dependencies, scheduler=scheduler, log=log, **options))
            if proofs[-1].stopped:
                raise LimitError(proofs[-1].stopped + (f"; the same command resumes from {log}" if log else ""))
    finally:  # a fault in a later claim does not lose the proofs before it
        if proofs:
            with printing(run, partial=len(proofs) < len(names) or bool(proofs[-1].stopped)) as out:
                _print_proofs(out, proofs)
    verdicts = {proof.verdict for proof in proofs}
    if "refuted" in verdicts:
        return FINDING
    return LIMIT if "open" in verdicts else DONE
