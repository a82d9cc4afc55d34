"""The rules that a variant is contrasted with, where those are not the stock ones."""

from dataclasses import replace

from fdasp._driver import variants
from fdasp._driver.rules import Rules
from fdasp._lint.uses import constants_in
from fdasp._model.errors import InputError
from fdasp.lab._claims.claim import Claim


def load(against: variants.Variants, variant: Rules) -> tuple[Rules, Rules]:
    """The baseline and the variant, each with the constants that it names."""
    given = variants.listed(against)
    if not given:
        return Rules(), variant
    baseline = Rules.load(variant_names=given)
    shared = tuple(pair for pair in variant.constants if pair[0] in constants_in(baseline))
    own = tuple(pair for pair in variant.constants if pair not in shared or pair[0] in constants_in(variant))
    return replace(baseline, constants=shared), replace(variant, constants=own)


def applied(claims: list[Claim], baseline: Rules) -> list[Claim]:
    def against(claim: Claim) -> Claim:
        if not any(item.contrasts for item in claim.walk()):
            return claim
        statement = f"{claim.statement}; here against {name_of(baseline)}, in place of the stock rules"
        return replace(claim, statement=statement, baseline=baseline, parts=tuple(map(against, claim.parts)))

    if not baseline:
        return claims
    if not any(item.contrasts for claim in claims for item in claim.walk()):
        raise InputError("--against names the other side of same-as-stock, and no other claim has one")
    return [*map(against, claims)]


def name_of(baseline: Rules) -> str:
    own = [file.name for file in baseline.files if not file.name.startswith("encodings/")]
    return " + ".join([*baseline.variants, *own]) or "stock"
