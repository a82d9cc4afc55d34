"""The command `prove`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fdasp._cli.app import DONE, FINDING, LIMIT, command
from fdasp._cli.lab import CampaignOptions, stated_dependencies
from fdasp._cli.options import Format, Run, Texts, Variant, option
from fdasp._cli.output import Printer, printing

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
    campaign: CampaignOptions,
    run: Run,
    names: Annotated[list[str], typer.Argument(metavar="CLAIM...", help="Names from `fdasp claims`, or .lp files.")],
    attributes: Annotated[
        int | None, option("--attributes", metavar="N", help="So many attributes (default 3).")
    ] = None,
    dependencies: Annotated[
        int | None, option("--dependencies", metavar="N", help="At most so many dependencies (default 2).")
    ] = None,
    fd: Annotated[Texts, option("--fd", metavar="'A, B -> C'", help="Only the schema of these; repeatable.")] = None,
    fds: Annotated[Texts, option("--fds", metavar="FILE", help="Only the schema of those in this file.")] = None,
    hints: Annotated[Texts, option("--hints", metavar="FILE.lp", help="Invariants and witnesses; repeatable.")] = None,
    save: Annotated[
        str | None, option("--save", metavar="FOLDER", help="Save the SMT-LIB problems and the counterexamples.")
    ] = None,
    effort: Annotated[float, option("--effort", metavar="N", help="Give the solvers N times the work.")] = 1,
    no_symmetry: Annotated[bool, option("--no-symmetry", help="Prove each renaming of a schema too.")] = False,
) -> int:
    """Prove a claim in ASP for tables of any size.

    It needs the `proofs` extra. A schema is a set of attributes with its dependencies. It takes the one of --fd or
    --fds, or else every schema within the bounds, up to renaming. The verdict is one of these. A claim with parts takes
    the first that a part has.

    - refuted: some schema has a counterexample. The exit code is 1.
    - open: on some schema neither was found, or the claim is vacuous on all. The exit code is 3.
    - proved: for any number of rows and values, on every schema asked for.

    Where a rule tells columns apart, each renaming is proved by itself. The solvers' limits count work and not seconds,
    so only their versions can change a result. A call that takes twenty times its usual time is ended, and proves
    nothing.

    Nothing checks the solvers again, but --save writes their problems for `z3 FILE` or `cvc5 FILE`. A later file may
    assume what an earlier one shows. That checks the solvers' part, and not the translation. With --save, a log is not
    reused.
    """
    from fdasp import lab

    campaign.protect(run, variant, *names, *(hints or ()), *(fds or ()))
    options: dict[str, Any] = {"fds": stated_dependencies(fds, fd), "hints": hints or (), "save": save}
    options |= {"effort": effort, "symmetry": not no_symmetry, "rules": variant.load(), **asdict(campaign)}
    proofs: list[Proof] = []
    try:
        for name in names:
            proofs.append(lab.prove(name, attributes, dependencies, **options))
            if proofs[-1].stopped:
                raise campaign.stopped(proofs[-1].stopped)
    finally:  # a fault in a later claim does not lose the proofs before it
        if proofs:
            with printing(run, partial=len(proofs) < len(names) or bool(proofs[-1].stopped)) as out:
                _print_proofs(out, proofs)
    verdicts = {proof.verdict for proof in proofs}
    if "refuted" in verdicts:
        return FINDING
    return LIMIT if "open" in verdicts else DONE
