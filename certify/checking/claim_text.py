"""Claims as people type them in flags, respelled as a certificate holds them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction

from ..kernel.claims import Claim, parse_claim
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.quantities import QUANTITIES
from ..support.number_text import LOOKALIKES, parse_number
from ..support.text import quoted

CLAIM_DIGITS = 7  # of a claim that certify words itself
_CANONICAL = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+|/[1-9][0-9]*)?")
_RELATION = re.compile(r"([<>=!≤≥⩽⩾≦≧≠]+)")
_RELATIONS = {
    **dict.fromkeys(["<=", "≤", "⩽", "≦"], "<="),
    **dict.fromkeys([">=", "≥", "⩾", "≧"], ">="),
    **dict.fromkeys(["=", "=="], "="),
}
_OTHER_NAMES = {  # in lower case, without punctuation
    r"r?mse|(mean|avg|average)(squared?)?(err|error|variance)?": ["mean_se"],
    r"(max|maximum|worst)(squared?|mse)?(err|error|variance)?": ["max_se"],
    r"se|(squared?)?(err|error)|variance": ["max_se", "mean_se"],
    r"c|const|constant": ["max_constant", "mean_constant"],
    r"len|length|size|steps": ["n"],
    r"delta": ["right_norm", "sensitivity"],
    r"cost": ["max_cost", "mean_cost"],
}


def parse_claims(texts: Iterable[str], limits: Limits, place: str) -> tuple[Claim, ...]:
    """Claims as people type them. One string counts as one claim."""
    texts = [texts] if isinstance(texts, str) else texts
    spelled = [normalize_claim(text, limits) for text in texts]
    for claim in spelled:
        require_quantity(claim.split()[0], place)
    return tuple(parse_claim(claim, limits, place) for claim in spelled)


def normalize_claim(text: str, limits: Limits = DEFAULT_LIMITS) -> str:
    """Respell a typed claim, such as `mean_se≤6.3e2`, as a certificate does: `mean_se <= 630`."""
    parts = [part.strip() for part in _RELATION.split(text.translate(LOOKALIKES))]
    if len(parts) != 3 or not re.fullmatch(r"[A-Za-z_][!-~]*", parts[0]) or not parts[2]:
        raise InputError(
            f"{quoted(text)} is not a claim",
            cure="write NAME <= NUMBER, NAME >= NUMBER or NAME = NUMBER, in quotes so that the"
            " shell leaves < and > alone",
        )
    name, relation, number = parts
    if relation not in _RELATIONS:
        cause = "is strict" if relation in ("<", ">") else f"has the relation {relation}"
        cure = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">="}.get(relation, "<=, >= or =")
        raise InputError(f"the claim {quoted(text)} {cause}", cure=f"use {cure}")
    value = parse_number(number, limits)
    if not _CANONICAL.fullmatch(number):
        number = _as_fraction(value) if "/" in number else _as_decimal(value)
    return f"{name} {_RELATIONS[relation]} {number}"


def require_quantity(name: str, place: str) -> None:
    """Refuse a name that no claim may use, and say which one may have been meant."""
    if name in QUANTITIES:
        return
    bare = re.sub(r"[\W_]", "", name.lower())
    known = {quantity.replace("_", ""): quantity for quantity in QUANTITIES}
    meant = next(
        (names for pattern, names in _OTHER_NAMES.items() if re.fullmatch(pattern, bare)),
        [known[near] for near in get_close_matches(bare, known, n=1)],
    )
    advice = f"did you mean {' or '.join(meant)}?" if meant else f"use {', '.join(QUANTITIES)}"
    raise InputError(f"{place}: no quantity is called {quoted(name)}", cure=advice)


def _as_fraction(value: Fraction) -> str:
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def _as_decimal(value: Fraction) -> str:
    """The shortest plain decimal, or a fraction where there is none, as for 3^-1."""
    places = value.denominator.bit_length()
    scaled = abs(value) * 10**places
    if scaled.denominator != 1:
        return _as_fraction(value)
    digits = str(Decimal(scaled.numerator)).zfill(places + 1)
    sign = "-" if value < 0 else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}".rstrip("0").removesuffix(".")
