"""The reference of the variants, from their headers and the manifest."""

import re

from markup import escaped, page

from fdasp._driver import library, variants

INTRODUCTION = """Give one as `--variant NAME`, or in `variants=[...]`. `fdasp variants NAME` prints its rules. Variants
combine, unless they replace the same encoding, and a preference at a higher level decides first.
[Inclusions](inclusions.md) shows which answer lies within which."""


def description(name: str) -> str:
    """The header, as far as its predicates."""
    return re.sub(r"(?m)^% ?", "", library.text(name).partition("% Reads")[0]).strip()


def render() -> str:
    blocks = [INTRODUCTION]
    for name, variant in variants.by_name().items():
        main = f"variants/{[*variant.adds, *variant.replaces.values()][0]}"
        notes = [f"Default: `{constant}`." for constant in re.findall(r"(?m)^#const (.*)\.$", library.text(main))]
        if variant.needs:
            notes.append(f"It needs one of {', '.join(variant.needs)}.")
        notes += [f"Not with {other}: {reason}." for other, reason in variant.to_json()["refuses"].items()]
        if variant.foreign_keys:
            notes.append(f"Not with foreign keys: {variant.foreign_keys}.")
        blocks += [f"## {name}", escaped(description(main))]
        if notes:
            blocks.append("\n".join(f"- {escaped(note)}" for note in notes))
    return page("Variants", "the files of `encodings/variants/`", blocks)
