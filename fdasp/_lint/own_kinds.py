"""The kinds of answer that a user's rules define, by deriving answer(Kind,Answer)."""

import re
from collections.abc import Sequence

from fdasp._driver import library
from fdasp._driver.asp_files import File, Statement
from fdasp._driver.rules import Rules, is_show
from fdasp._lint.uses import Leaf, Uses, constants_of, uses_of
from fdasp._model.errors import InputError, warn
from fdasp._model.kinds import POSSIBLE, STOCK_KINDS, AnswerKind, own_kind

ANSWER = "answer/2"


def _is_open(rules: Rules, leaf: Leaf) -> bool:
    """Whether only grounding can tell the kind."""
    sort, text = leaf
    return sort == "variable" or (sort == "constant" and text in constants_of(rules))


def names(rules: Rules) -> list[str]:
    """The stock kinds, and then the constants in heads of answer/2."""
    leaves = [leaf for _, uses in uses_of(rules) for leaf in uses.kinds if not _is_open(rules, leaf)]
    return list(dict.fromkeys([*STOCK_KINDS, *(text for sort, text in leaves if sort == "constant")]))


def defining(rules: Rules, name: str) -> list[Statement]:
    """The statements that may derive answers of this kind."""
    return [
        statement
        for statement, uses in uses_of(rules)
        if any(leaf == ("constant", name) or _is_open(rules, leaf) for leaf in uses.kinds)
    ]


def redefine_possible(rules: Rules) -> bool:
    return POSSIBLE.name in names(rules)


def resolve(rules: Rules, name: str) -> AnswerKind:
    if name == POSSIBLE.name and not redefine_possible(rules):
        for item in defining(rules, name):
            warn(f"{item.place}: possible keeps its stock meaning; to redefine it, write answer(possible,…) in a head")
        return POSSIBLE
    is_constant = isinstance(name, str) and name != "not" and re.fullmatch(r"_*[a-z][A-Za-z0-9_']*", name)
    if not is_constant or not (name in STOCK_KINDS or defining(rules, name)):
        hint = f"; rules that derive answer({name},Answer) would define it" if is_constant else ""
        hint = "; the certain answers are called up" if name == "certain" else hint
        known = dict.fromkeys([*STOCK_KINDS, POSSIBLE.name, *names(rules)])
        raise InputError(f"the answer must be one of {', '.join(known)}, not {name!r}{hint}")
    return STOCK_KINDS.get(name) or own_kind(name)


def _definition(rules: Rules) -> list[tuple[Statement, Uses]]:
    """The rules for answer/2 and for the user's own predicates that they read, with every #const and #defined."""
    stock = {name for module in library.theory() for item in Rules().module(module) for name in item.derives}
    candidates = [(item, uses) for item, uses in uses_of(rules) if not item.derives & stock]
    wanted = {ANSWER}
    while fresh := {name for item, _ in candidates if item.derives & wanted for name in item.reads} - wanted:
        wanted |= fresh
    return [(item, uses) for item, uses in candidates if item.derives & wanted or uses.defined or uses.declared]


def are_meant(rules: Rules) -> bool:
    """Whether the rules define kinds. Those that use answer/2 on the way to something else may not mean it so."""
    if not any(uses.kinds for _, uses in uses_of(rules)):
        return False
    readers = {item for item in rules.own() if ANSWER in item.reads and not is_show(item)}
    return readers <= {item for item, _ in _definition(rules)}


def chosen(rules: Rules, given: Sequence[str]) -> list[AnswerKind]:
    """These kinds or, without any, all that there are."""
    wanted = given or (names(rules) if are_meant(rules) else STOCK_KINDS)
    return [resolve(rules, name) for name in dict.fromkeys(wanted)]


def chosen_among(several: Sequence[Rules], given: Sequence[str]) -> list[list[AnswerKind]]:
    """The same for each of several sets of rules. A kind that only some define is left out for the others."""
    defined = {name for name in given for rules in several if name not in STOCK_KINDS and defining(rules, name)}
    found = []
    for rules in several:
        wanted = [name for name in given if name not in defined or name == POSSIBLE.name or defining(rules, name)]
        found.append(chosen(rules, wanted) if wanted or not given else [])
    return found


def over_stock(rules: Rules) -> Rules:
    """The stock rules, and only what defines the kinds."""
    kept = _definition(rules)
    used = {name for _, uses in kept for name in (*uses.constants, *uses.defined)}
    lines: dict[str, dict[int, str]] = {}
    for item, _ in kept:
        name, _colon, line = item.place.rpartition(":")
        file = lines.setdefault(name, {})
        file[int(line)] = f"{file.get(int(line), '')} {item.text}"
    files = (File(name, "\n".join(file.get(at + 1, "") for at in range(max(file)))) for name, file in lines.items())
    return Rules(tuple(files), (), tuple(pair for pair in rules.constants if pair[0] in used))
