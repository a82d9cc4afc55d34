"""Rules that are valid, but that may not mean what their author thinks: about denial constraints and preferences."""

from collections import defaultdict
from collections.abc import Iterator

from fdasp._driver import library, variants
from fdasp._driver.asp_files import Statement
from fdasp._driver.graph import derived_by, read_by
from fdasp._driver.linking import not_denials
from fdasp._driver.rules import Rules
from fdasp._lint.uses import uses_of


def _on_denials(rules: Rules) -> Iterator[str]:
    for _, use in sorted(not_denials(rules).items()):
        yield (
            f"{use}, so that is your own predicate and no denial constraint; "
            "to state one, derive it from the tuples and read it nowhere"
        )
    if {"blocked/1", "keep/1"} & derived_by(rules.own()):
        return  # the author has seen to maximality, or says what a repair is
    unchanged = {item.text for name in rules.swapped for item in library.statements(name)}
    for item, uses in uses_of(rules):
        if item.form == "constraint" and len(uses.kept) > 1 and item.text not in unchanged and not _is_shipped(item):
            yield (
                f"{item.place}: this constraint discards the repairs that hold both tuples; for a denial constraint, "
                "under which repairs drop one of them, derive incompatible(Tuple,Other) or forbidden(Tuple)"
            )


def _is_shipped(item: Statement) -> bool:
    return variants.is_shipped(item.place)


def _on_priorities(rules: Rules) -> Iterator[str]:
    own = rules.own()
    derived, read = derived_by(own), read_by(own)
    follows = "beats/2" in read_by(filter(_is_shipped, own)) | (read - derived)
    for item in own:
        if "prefer/2" in item.derives and not follows and "prefer/2" not in read:
            under = f" under {'+'.join(rules.variants)}" if rules.variants else ""
            yield f"{item.place}: nothing reads prefer/2{under}; the variants pareto, global and completion do"
        if "blocked/1" in item.derives and follows:
            yield f"{item.place}: a priority knows nothing of blocked/1; derive forbidden/1 or incompatible/2 instead"
    if follows and "prefer/2" not in derived:
        yield "no rule derives prefer/2, so nothing is preferred; give one, or --variant by-source or by-column"


def _on_levels(rules: Rules) -> Iterator[str]:
    at_level: dict[str, list[Statement]] = defaultdict(list)
    for item, uses in uses_of(rules):
        for level in uses.levels:
            at_level[level].append(item)
    for level, items in at_level.items():
        for shipped in [*filter(_is_shipped, items)][:1]:
            for item in items:
                if not _is_shipped(item) and item.text != shipped.text:
                    yield (
                        f"{item.place}: this preference is at level {level}, as is {shipped.place}, so their weights "
                        "add up; to rank them, write Weight@Level with another level"
                    )


def notes(rules: Rules) -> list[str]:
    return [*_on_denials(rules), *_on_priorities(rules), *_on_levels(rules)]
