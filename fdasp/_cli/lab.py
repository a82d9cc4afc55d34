"""The lab's commands, and the table that `verify --on` takes."""

import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import asdict, dataclass
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fdasp._cli.app import DONE, FINDING, LIMIT, command
from fdasp._cli.options import Format, Inputs, MaybeQuery, Run, Texts, Variant, option, single
from fdasp._cli.output import Printer, printing
from fdasp._cli.progress import say
from fdasp._database import Database
from fdasp._model.errors import InputError, LimitError
from fdasp._output.files import whole_file


def stated_dependencies(fds: Texts, fd: Texts) -> list[Any] | None:
    """Those of --fds and --fd, as `fds=` takes them."""
    return [*map(Path, fds or ()), *(fd or ())] or None


@dataclass(frozen=True)
class OnTable:
    """A table to try the claims on, or only its dependencies."""

    on: Annotated[Texts, option("--on", metavar="TABLE", help="Try the claim on this table only; repeatable.")] = None
    fds: Annotated[Texts, option("--fds", metavar="FILE", help="As --fd, from a file; repeatable.")] = None
    fd: Annotated[
        Texts,
        option(
            "--fd", metavar="'A, B -> C'", help="A dependency of the only schema to search, or of --on; repeatable."
        ),
    ] = None
    null: Annotated[Texts, option("--null", metavar="TEXT", help="With --on: read this text as a null.")] = None
    query: MaybeQuery = None
    probe: Annotated[Texts, option("--tuple", "-t", metavar="'A=a, B=b'", help="With --on: the claim's probe.")] = None
    second: Annotated[str | None, option("--second", metavar="TABLE", help="With --on: the second table.")] = None
    second_fds: Annotated[
        str | None, option("--second-fds", metavar="FILE", help="With --on: the second set of dependencies.")
    ] = None

    def check(self, run: Run) -> None:
        if not self.on and any((self.null, self.query, self.probe, self.second, self.second_fds)):
            raise InputError("--null, --query, --tuple, --second and --second-fds go with --on TABLE")
        Inputs(tables=[*filter(None, (self.second, self.second_fds))], fds=self.fds).protect(run.output)

    def open(self, run: Run) -> tuple[Database, dict[str, Any]]:
        """The table, and the other arguments of lab.replay."""
        inputs = Inputs(tables=self.on or [], fds=self.fds, fd=self.fd, null=self.null)
        db = inputs.open(run)
        return db, {
            "query": self.query and single(self.query, "--query"),
            "probe": self.probe and single(self.probe, "--tuple"),
            "second_rows": [*inputs.read([self.second])[0].rows()] if self.second else None,
            "second_fds": self.second_fds,
        }


if TYPE_CHECKING:
    from fdasp.lab import Verdict


class Strategy(StrEnum):
    AUTO = "auto"
    RANDOM = "random"
    EXHAUSTIVE = "exhaustive"
    SOLVER = "solver"


class InstanceFormat(StrEnum):
    CSV = "csv"
    FACTS = "facts"
    JSON = "json"
    TABLE = "table"


def _number(flag: str, help: str) -> Any:
    return option(flag, metavar="N", help=help)


@dataclass(frozen=True)
class KnobOptions:
    """The generator's knobs. In a complete search the counts are bounds."""

    attributes: Annotated[int | None, _number("--attributes", "The number of attributes.")] = None
    rows: Annotated[int | None, _number("--rows", "The number of rows.")] = None
    values: Annotated[int | None, _number("--values", "The number of values of each attribute.")] = None
    dependencies: Annotated[int | None, _number("--dependencies", "At most so many dependencies.")] = None
    conditions: Annotated[int | None, _number("--conditions", "At most so many comparisons in a query.")] = None
    sources: Annotated[int | None, _number("--sources", "The number of sources.")] = None
    null_rate: Annotated[float | None, option("--null-rate", metavar="P", help="The share of null cells.")] = None
    conflict_rate: Annotated[
        float | None, option("--conflict-rate", metavar="P", help="The share of right-side cells made wrong.")
    ] = None
    shape: Annotated[
        str | None, option("--shape", metavar="NAME", help="key, chain, star, shared, cyclic, composite or any.")
    ] = None
    seed: Annotated[int, _number("--seed", "The seed of the random instances.")] = 0

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None and name != "seed"}


@dataclass(frozen=True)
class CampaignOptions:
    """Where the tasks of `verify` and `prove` run, and their log."""

    workers: Annotated[int | None, _number("--workers", "Tasks to run at once; by default, one a core.")] = None
    scheduler: Annotated[
        str | None,
        option(
            "--scheduler",
            metavar="ADDRESS",
            help="Run on a Dask cluster. It needs the `cluster` extra, and the same fdasp and modules on each worker.",
        ),
    ] = None
    log: Annotated[
        str | None,
        option("--log", metavar="FILE", help="Log each task. The same command, or a larger one, resumes from there."),
    ] = None

    def protect(self, run: Run, variant: Variant, *others: str | None) -> None:
        """Refuse to write the result over the log, the rules or another input."""
        if self.log and run.output and Path(self.log).resolve() == Path(run.output).resolve():  # it may not exist yet
            raise InputError(f"{run.output}: is also an input; choose another file for the result")
        given = [*filter(None, others)]  # those of --against are variants
        variants = [*(variant.variants or ()), *given]
        Inputs(tables=given, rules=variant.rules, replace=variant.replace, variants=variants).protect(run.output)

    def stopped(self, cause: str) -> LimitError:
        return LimitError(cause + (f"; the same command resumes from {self.log}" if self.log else ""))


@dataclass(frozen=True)
class GenerateOptions(Run):
    format: Annotated[
        InstanceFormat | None,
        option(
            "--format",
            metavar="|".join(InstanceFormat),
            help="By default csv, unless the output file ends in .lp or .json.",
        ),
    ] = None  # type: ignore[assignment]


@command
def generate(
    shape: KnobOptions,
    run: GenerateOptions,
    index: Annotated[int, _number("--index", "Which instance of the seed's stream.")] = 0,
    queries: Annotated[int, _number("--queries", "The number of queries.")] = 0,
    probes: Annotated[int, _number("--probes", "The number of probe tuples.")] = 0,
    fds: Annotated[str | None, option("--fds", metavar="FILE", help="Write the dependencies here.")] = None,
) -> None:
    """Make a random table with dependencies, from a seed.

    By default it has 4 attributes, 5 rows, 3 values, a null rate of 0.2, a conflict rate of 0.3, and queries of up to 2
    comparisons. A row keeps at least one value. Each source has a run of rows and some of the dependencies.

    The shapes are key (A→B, A→C), chain (A→B, B→C), star (A→C, B→D), shared (A→C, B→C), cyclic, composite (AB→C) and
    any.
    """
    from fdasp.lab._instances.generate import Knobs, LazyInstance, csv_lines, fact_lines

    draft = LazyInstance(Knobs(**shape.given(), queries=queries, probes=probes), shape.seed, index)
    layout = run.format or {".lp": InstanceFormat.FACTS, ".json": InstanceFormat.JSON}.get(
        Path(run.output or "").suffix, InstanceFormat.CSV
    )
    if fds and run.output and Path(fds).resolve() == Path(run.output).resolve():
        raise InputError(f"{fds}: the table and the dependencies need a file each")
    with printing(run) as out:
        if layout in (InstanceFormat.FACTS, InstanceFormat.CSV):
            out.stream.writelines(fact_lines(draft) if layout == InstanceFormat.FACTS else csv_lines(draft))
        elif layout == InstanceFormat.JSON:
            out.json(draft.instance().to_json() | {"queries": draft.frame.queries, "tuples": draft.frame.probes})
        else:
            out.stream.write(f"{draft.instance()}\n")
        if fds:
            with whole_file(fds) as stream:
                stream.writelines(f"{item}\n" for item in draft.frame.fds)
    for name, text in draft.frame.captions().items() if layout == InstanceFormat.CSV else ():
        if name != "dependencies" or not fds:
            say(f"{name}: {text}")


@command
def claims(
    run: Run,
    names: Annotated[list[str] | None, typer.Argument(metavar="[CLAIM]...", help="Print these claims' rules.")] = None,
) -> None:
    """List the claims that come with fdasp, or print their rules to copy."""
    from fdasp.lab._claims import claim as catalogue

    chosen = [*map(catalogue.resolve, names)] if names else catalogue.claims()
    listed = [(item, top.name if item is not top else None) for top in chosen for item in top.walk()]
    with printing(run) as out:
        if run.format == Format.JSON:
            out.json([{"claim": item.name, "statement": item.statement, "part_of": top} for item, top in listed])
        elif run.format == Format.CSV:
            out.csv(("claim", "statement", "part of"), ((item.name, item.statement, top) for item, top in listed))
        elif not names:
            rows = ((f"  {item.name}" if top else item.name, item.statement) for item, top in listed)
            out.aligned(("claim", "statement"), rows)
        else:
            # Run as one program, the sides of several claims would merge, and a false one could seem to hold.
            several = sum(bool(item.files) for item, _ in listed) > 1
            if several:
                out.line("% Each part is a program of its own. To copy one: fdasp claims PART")
            for item, _ in listed:
                lines = [line for file in item.files for line in file.text.split("\n") if line.strip()]
                rules = [f"% {line}" for line in lines] if several else lines
                for line in (f"% {item.name}: {item.statement}", *rules, ""):
                    out.line(line)


def _save(verdict: "Verdict", folder: str | None) -> None:
    """Counterexamples go into the folder, if there is one. An undecided instance is always saved."""
    from fdasp.lab._campaigns.verdicts import file_stem, save_both

    for leaf in verdict.leaves():
        if leaf.undecided:
            path = Path(folder or "") / f"{file_stem(leaf.claim)}.undecided.lp"
            leaf.undecided.save(path)
            say(f"saved {path}")
        if leaf.counterexample and folder:
            for path in save_both(leaf.counterexample, Path(folder), file_stem(leaf.claim)):
                say(f"saved {path}")


def _print_verdicts(out: Printer, verdicts: "Iterator[Verdict]") -> None:
    if out.run.format == Format.JSON:
        return out.json([verdict.to_json() for verdict in verdicts])
    summary: list[tuple[str, str]] = []
    several = False
    for verdict in verdicts:
        several = bool(summary)
        summary += [(verdict.claim, verdict.verdict), *((f"  {part.claim}", part.verdict) for part in verdict.parts)]
        for leaf in verdict.leaves():
            if leaf.warning and out.run.format == Format.CSV:
                say(f"warning: {leaf.claim}: {leaf.warning}")
            if leaf.unseen and out.run.format == Format.CSV:
                say(f"warning: {leaf.claim}: no instance had: {'; '.join(leaf.unseen)}")
        if out.run.format == Format.TABLE:
            out.stream.write(f"\n{verdict}\n" if several else f"{verdict}\n")
            out.stream.flush()
    if out.run.format == Format.CSV:
        out.csv(("claim", "verdict"), ((name.strip(), found) for name, found in summary))
    elif several:
        out.line()
        out.aligned(("claim", "verdict"), summary)


@command
def verify(
    shape: KnobOptions,
    variant: Variant,
    table: OnTable,
    campaign: CampaignOptions,
    run: Run,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM]...", help="Names from `fdasp claims`, or .lp or .py files; by default, all."),
    ] = None,
    strategy: Annotated[
        Strategy, option("--strategy", metavar="|".join(Strategy), help="How to search.")
    ] = Strategy.AUTO,
    instances: Annotated[int | None, _number("--instances", "The number of random instances.")] = None,
    effort: Annotated[float, _number("--effort", "Search N times as long; N may be a fraction.")] = 1,
    no_symmetry: Annotated[
        bool, option("--no-symmetry", help="Search renamings too: for a claim that tells names apart.")
    ] = False,
    save: Annotated[
        str | None, option("--save", metavar="FOLDER", help="Save each counterexample as ASP and LaTeX.")
    ] = None,
    replay: Annotated[
        str | None,
        option("--replay", metavar="FILE", help="Run a saved counterexample again, or the given claim on its table."),
    ] = None,
    why: Annotated[bool, option("--why", help="With --replay or --on: trace the violation through the rules.")] = False,
    against: Annotated[
        Texts,
        option("--against", metavar="VARIANT", help="For same-as-stock: the other side, as for --variant."),
    ] = None,
    instance_limit: Annotated[
        float,
        option(
            "--instance-limit",
            metavar="SECONDS",
            help="Pass over an instance that takes longer, and save the first as NAME.undecided.lp. "
            "The search gives up after three, if they are one in a hundred.",
        ),
    ] = 10,
) -> int:
    """Look for a small counterexample to a claim.

    The verdict is one of these. A claim with parts takes the first that a part has.

    - refuted: there is a counterexample. The exit code is 1.
    - unknown: the run was stopped, or the claim crashed or was too slow. The exit code is 3.
    - not-refuted: only samples or smaller searches found none.
    - holds-within-bounds: a complete search of at least 3 attributes and 3 rows, or of the bounds given, found none,
      and nor did any other search.
    - vacuous: no instance met the hypothesis.

    A counterexample is shrunk until nothing can be removed or merged. It is called smallest only if a complete search
    found none with fewer rows.

    The strategies are:

    - random: 2,000 seeded instances, or 200 for a claim in Python. Only these follow --shape and the rates.
    - exhaustive: every instance of up to 3 attributes, 3 rows, 2 values and 2 dependencies.
    - solver: clingo guesses one of up to 3 attributes, 4 rows, 2 values and 3 dependencies. It does not apply to claims
      in Python, or to rules that optimise, derive input or read in_every_model/1.
    - auto: small runs of those three, and then a wider search of up to 9 attributes and 14 rows, in about 30 s.

    --attributes, --rows and the like fix the size of random instances, and bound the other searches. Budgets count work
    and not seconds, so a seed gives the same result with any number of workers. The wider search may change with a
    release.

    With --variant or --rules, the verdicts say which claims survive. The claim `same-as-stock` is refuted by a table on
    which they differ from the stock rules. With --fd and without --on, only the tables of that schema are searched.
    """
    from fdasp import lab

    common: dict[str, Any] = {"rules": variant.load(), "against": against or (), "instance_limit": instance_limit}
    campaign.protect(run, variant, replay, *(names or ()), *(against or ()))
    if save:
        Path(save).mkdir(parents=True, exist_ok=True)
    table.check(run)
    if why and not (replay or table.on):
        raise InputError("--why traces one instance; save it with --save, and give it with --replay")
    if table.on:
        if replay or not names:
            raise InputError("--on takes the claims to try on the table, and no --replay")
        db, beside = table.open(run)
        verdicts = (lab.replay(db, name, why=why, **common, **beside) for name in names)
    elif replay:
        if stated_dependencies(table.fds, table.fd):
            raise InputError("a saved instance has its own dependencies; leave out --fd and --fds")
        verdicts = (lab.replay(replay, name or None, why=why, **common) for name in names or [""])
    else:
        common |= {"seed": shape.seed, "instances": instances, "symmetry": not no_symmetry}
        common |= {"effort": effort, "fds": stated_dependencies(table.fds, table.fd)}
        verdicts = lab.verify_all(names, strategy=strategy, **asdict(campaign), **common, **shape.given())
    done: list[Verdict] = []

    def noted() -> "Iterator[Verdict]":
        for verdict in verdicts:
            done.append(verdict)
            _save(verdict, save)
            yield verdict

    with closing(verdicts):
        # A terminal's status line needs the screen to itself until the end; a pipe gets each verdict as it comes.
        ready = list(noted()) if run.output or sys.stdout.isatty() else [next(noted())]
        with printing(run, partial=any(verdict.stopped for verdict in ready)) as out:
            _print_verdicts(out, chain(ready, noted()))
        list(noted())  # the exit code needs them all, also when the pipe has closed
    for verdict in done:
        if verdict.stopped:
            raise campaign.stopped(verdict.stopped)
    found = {verdict.verdict for verdict in done}
    if "refuted" in found:
        return FINDING
    return LIMIT if "unknown" in found else DONE
