"""The commands that deal in ASP itself: facts, solve, why, encodings and variants."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import StrEnum
from itertools import chain, islice
from pathlib import Path
from typing import Annotated, Any

import typer

from fdasp._cli.app import command
from fdasp._cli.options import Format, Inputs, MaybeQuery, Most, Run, option, single
from fdasp._cli.output import Printer, printing
from fdasp._cli.progress import say
from fdasp._driver import asp_files, library
from fdasp._driver.variants import by_name, resolve
from fdasp._model import display
from fdasp._model.errors import InputError, LimitError
from fdasp._model.results import Model
from fdasp._output.files import whole_file

Probe = Annotated[list[str] | None, option("--tuple", "-t", metavar="'A=a, B=b'", help="Give this tuple as probe t.")]


class Mode(StrEnum):
    MODELS = "models"
    BRAVE = "brave"
    CAUTIOUS = "cautious"


@command
def facts(inputs: Inputs, run: Run) -> None:
    """Print the table and its dependencies as ASP facts.

    They are a valid TABLE for every command.
    """
    db = inputs.open(run)
    inputs.write_dump(db.dump, "chase")
    with printing(run) as out:
        for line in db.facts().split("\n")[:-1]:
            out.stream.write((display.visible(line) if out.stream.isatty() else line) + "\n")


def _is_program(path: str) -> bool:
    """An .lp file in which no statement starts with cell( holds no table."""
    if not path.endswith(".lp") or not Path(path).is_file():
        return False
    files = asp_files.load(path, asp_files.read_text(Path(path)), as_data=True)
    return not any(re.search(r"(?:\A|\.)\s*cell\(", file.text) for file in files)


def _argument(item: Any) -> str:
    if isinstance(item, dict):
        return display.assignment(item)
    return "(" + ", ".join(map(_argument, item)) + ")" if isinstance(item, tuple) else display.cell(item)


def _print_model(out: Printer, title: str, model: Model) -> None:
    out.line(title if model else f"{title}: no atom to show")
    for name, atoms in model.items():
        for arity in sorted({len(atom) for atom in atoms}):
            own = [atom for atom in atoms if len(atom) == arity]
            out.line(f"  {name or 'terms'}/{arity}" if arity else f"  {name}")
            if arity == 1 and all(isinstance(item, dict) for (item,) in own):
                columns = list(dict.fromkeys(column for (item,) in own for column in item))
                out.aligned(columns, ([*map(item.get, columns)] for (item,) in own), "    ")
            elif arity:
                out.aligned([str(at + 1) for at in range(arity)], ([*map(_argument, atom)] for atom in own), "    ")


def _print_models(out: Printer, mode: Mode, first: Model, others: Iterable[Model]) -> None:
    """All the models have one cost. If the first is not optimal, it is the only one."""
    models = enumerate(chain([first], others), 1)
    cost = ", ".join(map(str, first.cost))
    standing = f"Optimal cost: {cost}" if first.optimal else f"Best so far, not proved optimal. Cost: {cost}"
    if out.run.format == Format.JSON:
        head = {"mode": mode, "cost": first.cost, "optimal": first.optimal} if first.cost else {"mode": mode}
        out.json_list(head, "models", (model for _, model in models), partial=not first.optimal)
    elif out.run.format == Format.CSV:
        if first.cost:
            say(standing)
        lines = (
            (at if model.optimal else "best so far", name, *map(_argument, atom))
            for at, model in models
            for name in model
            for atom in model[name]
        )
        out.csv(("model", "predicate", "arguments"), lines)
    else:
        if first.cost:
            out.line(standing)
        for at, model in models:
            _print_model(out, f"Model {at}" if mode == Mode.MODELS else f"{mode.title()} consequences", model)


@command
def solve(
    inputs: Inputs,
    run: Run,
    mode: Annotated[
        Mode, option("--mode", metavar="|".join(Mode), help="Every model, or the atoms true in some or in all.")
    ] = Mode.MODELS,
    most: Most = None,
    all_models: Annotated[bool, option("--all-models", help="Do not merge models that show the same atoms.")] = False,
    queries: MaybeQuery = None,
    rows: Probe = None,
) -> None:
    """Run any ASP program over a table.

    Give the program with --rules or --rule. The encodings whose predicates it reads come with it. Without #show, it
    shows what the program derives; a classically negated atom shows as -name.

    With preferences it prints the optimal models and their cost: one sum for each priority, highest first. As in
    clingo, #maximize counts negatively.
    """
    sql, row = single(queries, "-q") if queries else None, single(rows, "--tuple") if rows else None
    programs = [path for path in inputs.tables[1:] if _is_program(path)]
    tables = [path for path in inputs.tables if path not in programs]
    inputs = replace(inputs, tables=tables, rules=[*(inputs.rules or ()), *programs])
    db = inputs.open(run)
    inputs.write_dump(db.dump, "solve", sql, row, mode=mode.value, all_models=all_models)
    models = db.solve(mode=mode.value, query=sql, probe=row, all_models=all_models)
    try:
        first = next(models)
    except LimitError as error:
        if error.partial is not None:
            with printing(run, partial=True) as out:
                _print_models(out, mode, error.partial, ())
        raise
    try:
        with printing(run) as out:
            _print_models(out, mode, first, islice(models, most - 1 if most else None))
    finally:
        if models.merged:
            say("note: models that show the same atoms were merged; --all-models lists each")
        elif models.merged is None:
            say("note: any models that show the same atoms count as one; --all-models lists each")


@command
def why(
    inputs: Inputs,
    run: Run,
    atoms: Annotated[
        list[str], option("--atom", metavar="'p(a,_)'", help="An atom of any predicate, with _ for any value.")
    ],
    queries: MaybeQuery = None,
    rows: Probe = None,
    private: Annotated[bool, option("--private", help="Fold no step, not even of a private predicate.")] = False,
) -> None:
    """Show why an atom holds in every optimal model, in some, or in none.

    It gives a derivation, the literal that fails in each rule that could derive the atom, a minimal set of constraints
    that forbid it, or what it would cost. An atom about answers needs -q, and one about a truth value needs --tuple.

    In the atom, names and values stand in double quotes, and _ is any value. A row is its number, or FILE:LINE. A tuple
    or an answer may be spelt out, as in `keep(Name=Cem, City=Bonn)`, `yields((Name=Cem),_)` or `up(Name=Dee)`.

    Every step of your own rules is shown. Those of the encodings are folded until the tree fits a screen. A derivation
    is of one model, and not always the shortest. The trace stops at 30 absent atoms, 20 elements of an aggregate, and
    the two instances of a rule that get furthest. The text has the first five constraints of a set.

    Past 20,000 tuples, it may trace only the rows or columns that bear on the atom, and says so. The verdict is the
    same, but what it calls absent is then absent from that part. For inc/1 the tuple must then be _ or written in full.
    """
    sql, row = single(queries, "-q") if queries else None, single(rows, "--tuple") if rows else None
    atom, db = single(atoms, "--atom"), inputs.open(run)
    if inputs.dump:
        raise InputError("why has no one program for --dump; `fdasp solve --dump` writes that of your rules")
    found = db.why(atom, sql, row, private=private)
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json(found.to_dict())
        elif run.format == Format.CSV:
            say(found.lines[0])
            out.table(found)
        else:
            for line in found.lines:
                out.line(line)


def _copy(folder: Path) -> None:
    targets = {name: folder / f"{name}.lp" for name in library.names()}
    for name, target in targets.items():
        if target.exists() and (not target.is_file() or target.read_bytes() != library.text(name).encode()):
            raise InputError(f"{target}: exists and differs from the stock file; nothing was copied")
    for name, target in targets.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        with whole_file(target) as stream:
            stream.write(library.text(name))
    say(f"copied {len(targets)} encodings to {folder}; use an edited one with --replace NAME={folder}/NAME.lp")


def _listing() -> Iterator[tuple[str, str]]:
    """Without the claims, which have a command of their own, and the driver's #show statements."""
    for name in sorted(library.names(), key=lambda name: ("/" in name, name)):
        if not name.startswith(("catalogue/", "questions/")):
            yield name, library.header(name).summary


@command
def encodings(
    run: Run,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Print this encoding.")] = None,
    copy: Annotated[Path | None, option("--copy", metavar="FOLDER", help="Copy them all here, for editing.")] = None,
) -> None:
    """List the encodings, print one, or copy them all."""
    if copy and name:
        raise InputError(f"--copy takes them all; to copy one, use: fdasp encodings {name} -o FILE.lp")
    if copy:
        return _copy(copy)
    with printing(run) as out:
        if name:
            out.stream.write(library.text(library.resolve(name, library.names())))
        elif run.format == Format.JSON:
            out.json([{"name": found, "summary": summary} for found, summary in _listing()])
        else:
            out.rows(("name", "summary"), _listing())


@command
def variants(
    run: Run, name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Print this variant's rules.")] = None
) -> None:
    """List the semantics that --variant takes, or print one's rules."""
    shown = [resolve(name)] if name else list(by_name().values())
    with printing(run) as out:
        if run.format == Format.JSON:
            described = [item.to_json() | ({"rules": item.text()} if name else {}) for item in shown]
            out.json(described[0] if name else described)
        elif name:
            out.stream.write(shown[0].text())
        else:
            out.rows(("name", "summary"), ((item.name, item.summary) for item in shown))
