"""One program for a claim in ASP: its rules, the encodings that it reads, and a variant's changes to those.

The rest of the lab only passes a variant along, and takes its type from here.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, reduce
from typing import NamedTuple

from fdasp._driver import asp_files, library, pool
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.graph import declared_by
from fdasp._driver.graph import derived_by as derived_by
from fdasp._driver.graph import read_by as read_by
from fdasp._driver.linking import link_beside, vocabulary
from fdasp._driver.program import Program
from fdasp._driver.rules import PathLike as PathLike
from fdasp._driver.rules import Rules as Rules
from fdasp._driver.rules import encoding, is_show, statements_of
from fdasp._lint import own_kinds
from fdasp._lint.lint import check, check_columns, check_values
from fdasp._lint.overflow import guarded
from fdasp._model.errors import RulesError
from fdasp.lab._claims import databases
from fdasp.lab._claims.claim import Claim
from fdasp.lab._instances.instance import SECOND_FDS, SECOND_ROWS, attribute_names
from fdasp.lab._instances.several import TABLE_NAMES, TABLES

_NEEDS = {"select/2": "query", "where/1": "query", "probe/3": "probe", "source/2": "sources", "source_fd/3": "sources"}
_SECOND_NEEDS = {"second_cell/3": SECOND_ROWS, "second_fd/2": SECOND_FDS}
_STATED = {"hypothesis/0", "violation/1", "left/1", "right/1", "claimed/1", "label/2", "as_printed/0"}
_INCLUSIONS = {"left_in_right", "right_in_left"}


class LinkedClaim(NamedTuple):
    program: Program
    reads: frozenset[str]
    """Every predicate that the program reads."""
    derives: frozenset[str]
    has_tables: bool = False
    """It is about named tables and a join."""

    @classmethod
    def of(cls, program: Program, statements: list[Statement]) -> "LinkedClaim":
        return cls(program, frozenset(read_by(statements)), frozenset(derived_by(statements)))

    @property
    def needs(self) -> frozenset[str]:
        """What its instances have beside a table. A claim that derives second_cell/3, say, means its own by that."""
        second = {need for name, need in _SECOND_NEEDS.items() if name in self.reads - self.derives}
        return needs_of(self.reads) | second | ({TABLES} if self.has_tables else set())


def predicates_of(encodings: Iterable[str]) -> set[str]:
    """All that these encodings read or derive."""
    statements = statements_of(map(encoding, encodings))
    return read_by(statements) | derived_by(statements)


def asks_for_tables(files: Iterable[File]) -> bool:
    """Whether they read a predicate that only the encodings of joins have, and do not mean their own by that."""
    own = statements_of(files)
    return not _only_of_joins().isdisjoint(read_by(own) - derived_by(own) - declared_by(own))


@cache
def _only_of_joins() -> set[str]:
    joins = library.within("joins")
    return predicates_of(joins) - predicates_of(set(library.theory()).difference(joins))


def needs_of(reads: Iterable[str]) -> frozenset[str]:
    return frozenset(_NEEDS[signature] for signature in reads if signature in _NEEDS)


def lint(variant: Rules, files: tuple[File, ...] = (), columns: Sequence[str] = ()) -> None:
    """Refuse misspelt predicates, unquoted names and unsafe variables in a variant and the claims beside it."""
    known = {*vocabulary(), "in_every_model/1", *_SECOND_NEEDS} - {"violation/1"}
    shared: set[str] = set()
    if further := databases.databases_of(files):
        theory = {signature for signature in predicates_of(library.theory()) if not signature.startswith("_")}
        own_predicates = derived_by([*variant.own(), *statements_of(files)]) - {"in/2"}
        databases.lint(files, theory | known.difference(_SECOND_NEEDS) | own_predicates | {"as_printed/0"})
        known |= {item.own(signature) for item in further for signature in item.reads | item.derives}
        shared = {signature for item in further for signature in item.reads}
        files = databases.unwrapped(files)
    heads = (f"{name}({','.join('0' * int(arity))})." for name, arity in (item.split("/") for item in sorted(known)))
    stubs = (File("the lab's encodings", " ".join(heads)),) if files else ()
    outputs = known | shared | _STATED if files else set()
    whole = replace(variant, added=(*variant.added, *files, *stubs))
    check(whole, frozenset(outputs))
    prefixes = [f"{table}." for table in TABLE_NAMES] if asks_for_tables(files) else [""]
    check_columns(whole, columns or [prefix + name for prefix in prefixes for name in attribute_names(26)])
    check_values(whole, lambda _: None)
    own = whole.own()
    try:
        pool.run(pool.Job("lint.vet", ("\n".join(item.text for item in own if item.kind != "Definition"),)))
    except pool.ClingoError as error:
        raise asp_files.refusal(error, [item.place for item in own if item.kind != "Definition"]) from None


def lint_conclusion(claim: Claim) -> None:
    own = statements_of(claim.files)
    derived = derived_by(own)
    if not derived & {"violation/1", "claimed/1"}:
        raise RulesError(f"{claim.name}:1: no rule derives violation/1, so nothing could refute this claim")
    for item in (item for item in own if "claimed/1" in item.derives):
        if not _INCLUSIONS.issuperset(pool.run(pool.Job("syntax.head_arguments", (item.text, "claimed/1"))).value):
            raise RulesError(f"{item.place}: claimed/1 takes left_in_right or right_in_left")
        for side in sorted({"left/1", "right/1"} - derived):
            raise RulesError(f"{item.place}: claimed/1 compares two sides, and no rule derives {side}")


def _linked(
    own: list[Statement], variant: Rules, guessed: bool, further: databases.FurtherDatabase | None = None
) -> LinkedClaim:
    """These statements with all that they read: as the claim itself or, before it is renamed, as a further database."""
    derived, swaps = derived_by(own), dict(variant.replaced)
    as_printed = "as_printed/0" in derived or bool(further and "as_printed/0" in further.derives)
    if as_printed:
        swaps["tuples"] = (encoding("printed/tuples"),)
    if guessed:
        swaps.setdefault("rivals", (encoding("search/rivals"),))
    support = [] if further else ["claims/frame"]
    if "hypothesis/0" not in derived and not further:
        support.append("search/no_hypothesis")
    if "cell/3" in derived and not further:
        support.append("search/own_rows")
    changed = replace(variant, replaced=tuple(swaps.items()))
    program, statements = link_beside(changed, own, support, further.reads if further else (), variant)
    return LinkedClaim.of(guarded(program), statements)


def _copy_for(database: databases.FurtherDatabase, own: list[Statement], variant: Rules) -> LinkedClaim:
    """The theory and the claim's own rules, as far as the database needs them. Its table may rest on a guess."""
    helpers = databases.helpers(database, own, database.reads)
    while True:
        plain = _linked(helpers, variant, True, database)
        read = plain.reads | database.reads
        if (more := databases.helpers(database, own, read)) == helpers:
            break
        helpers = more
    ties = databases.ties(database, read)
    tied = {signature for signature in read if database.own(signature) in derived_by(ties)}
    program, renamed = databases.copied(database, plain.program, database.derives | tied)
    program = replace(
        program,
        text="\n".join([program.text, *(item.text for item in ties)]),
        places=(*program.places, *(item.place for item in ties)),
    )
    return LinkedClaim(program, (plain.reads - renamed) | read_by(ties), frozenset(map(database.own, renamed)))


def _joined(first: LinkedClaim, other: LinkedClaim) -> LinkedClaim:
    """A constant is defined once."""
    one, two = first.program, other.program
    constants = {line for line in one.text.split("\n") if line.startswith("#const ")}
    lines = ["" if line in constants else line for line in two.text.split("\n")]
    program = replace(
        one,
        text="\n".join([one.text, *lines]),
        places=(*one.places, *two.places),
        own=(*one.own, *two.own),
        growing=tuple(dict.fromkeys((*one.growing, *two.growing))),
    )
    return LinkedClaim(program, first.reads | other.reads, first.derives | other.derives)


def link(claim: Claim, variant: Rules, guessed: bool = False) -> LinkedClaim:
    """`guessed` prepares it for a table that the solver guesses."""
    own = [item for item in statements_of(databases.unwrapped(claim.files)) if not is_show(item)]
    if guessed and claim.stand_in:
        own += statements_of([encoding(claim.stand_in.encoding)])
    if asks_for_tables((*claim.files, *variant.added)):
        if databases.databases_of(claim.files):
            raise RulesError(f"{claim.name}: a claim about a join cannot have a further database, in/2")
        return _linked(own, variant.with_group("joins"), guessed)._replace(has_tables=True)
    copies = (_copy_for(database, own, variant) for database in databases.databases_of(claim.files))
    return reduce(_joined, copies, _linked(own, variant, guessed))


def _with_kinds_of(rules: Rules, other: Rules) -> Rules:
    """Rules that define no kinds of answer take those of the other side."""
    if own_kinds.are_meant(rules) or not own_kinds.are_meant(other):
        return rules
    kinds = own_kinds.over_stock(other)
    constants = tuple(dict.fromkeys((*rules.constants, *kinds.constants)))
    return replace(rules, added=(*rules.added, *kinds.added), constants=constants)


def both_sides(claim: Claim, variant: Rules) -> tuple[LinkedClaim, LinkedClaim]:
    """A claim under its baseline and under a variant. If it compares answers, it takes their own kinds too."""
    baseline = claim.baseline
    if "answer/1" in read_by(statements_of(claim.files)) and any(map(own_kinds.are_meant, (variant, baseline))):
        claim = replace(claim, files=(*claim.files, encoding("search/own_answers")))
        baseline, variant = _with_kinds_of(baseline, variant), _with_kinds_of(variant, baseline)
    return link(claim, baseline), link(claim, variant)


def standalone(name: str, text: str) -> LinkedClaim:
    """A text that is a whole program already, without its comments, and with each line's place."""
    statements = statements_of(asp_files.load(name, text))
    program = Program("\n".join(item.text for item in statements), (), tuple(item.place for item in statements))
    return LinkedClaim.of(program, statements)
