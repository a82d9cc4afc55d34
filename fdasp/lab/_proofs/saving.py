"""The files of --save: each problem that a proof rests on, and each counterexample."""

from collections.abc import Mapping
from pathlib import Path

from fdasp._model import display
from fdasp._output.files import whole_file
from fdasp.lab._campaigns.verdicts import Counterexample, file_stem, save_both
from fdasp.lab._proofs.prover import Argument


def _stem(claim: str, number: int | None) -> str:
    return file_stem(claim) + (".every-schema" if number is None else f".schema-{number}")


def save_problems(
    folder: Path, claim: str, number: int | None, schema: str, arguments: Mapping[tuple[str, ...], Argument]
) -> None:
    """They are numbered in the order of their proofs. A later one may assume what an earlier one shows."""
    obligations = [(select, item) for select, argument in arguments.items() for item in argument.obligations]
    for at, (select, (about, solver, problem)) in enumerate(obligations, 1):
        head = [f"claim: {claim}", f"schema: {schema}", *([f"query: SELECT {', '.join(select)}"] if select else [])]
        head += [f"unsat shows that {about}", f"decided by {solver}"]
        with whole_file(folder / f"{_stem(claim, number)}.{at:04}.smt2") as stream:
            stream.writelines(f"; {display.visible(line)}\n" for line in head)
            stream.write(f"{problem}(check-sat)\n")


def save_counterexample(folder: Path, number: int, example: Counterexample) -> None:
    save_both(example, folder, _stem(example.claim, number))
