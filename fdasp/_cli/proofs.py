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
) -> int:
    """Prove claims for tables of any size. Exits with 1 if one is refuted, and with 3 if one stays open."""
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
