"""Finding the cover, the cut-offs and the optimum of a `zero-one` certificate."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count
from math import comb
from typing import NamedTuple

from ..checking.certificate import Certificate
from ..checking.claim_text import parse_claims
from ..kernel import zero_one as kernel
from ..kernel.bounds import rounded_down
from ..kernel.claims import Claim
from ..kernel.enclosures import ln, root
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from .writing import WitnessFields, bounds_of, certificate_for

# How far above the truth a cover may land. The second is tried only if a claim needs it.
TOLERANCES = (Fraction(1, 10**10), Fraction(1, 10**30))
FROM_REAL_INEQUALITY = {
    "entropy_constant <=",
    "zero_one_max_factor >=",
    "zero_one_max_constant >=",
    "zero_one_mean_constant >=",
}
FROM_INTEGER_INEQUALITY = {"binomial_constant <=", "zero_one_mean_factor >="}


def emit_zero_one(
    *,
    length: int | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """A certificate for the lower bounds on factorizations whose entries are 0 and 1.

    With `length`, it also proves the least max error of such a factorization of that length.

    >>> emit_zero_one(length=5).verdict.bounds["zero_one_max_se"].upper
    Fraction(10, 1)
    """
    wanted = parse_claims(claims, limits, "claim")
    if length is None and any(claim.name in ("n", "zero_one_max_se") for claim in wanted):
        raise InputError("a claim on n or zero_one_max_se needs a length: give --length N")
    optimum: WitnessFields = {}
    if length is not None:
        a, b = best_zero_one_tree(length)
        optimum = {"optimum": {"n": length, "column_ones": a, "row_ones": b}}
    peak = _peak()
    for tolerance in TOLERANCES:
        witness = _inequalities(_entropy_cube(peak) * (1 + tolerance)) | optimum
        bounds = bounds_of("zero-one", witness, limits)
        failed = [(claim, why) for claim in wanted if (why := claim.objection(bounds))]
        if not failed:
            texts = [claim.text for claim in wanted]
            return certificate_for("zero-one", witness, claims=texts, title=title, limits=limits)
    raise Rejected("; ".join(why + _obstacle(claim, peak) for claim, why in failed))


def best_zero_one_tree(length: int) -> tuple[int, int]:
    """The a, b with the least a²b among those with C(a+b, a) > length.

    >>> best_zero_one_tree(1024)
    (3, 17)
    """
    if length < 1:
        raise InputError("the length must be at least 1")
    b = next(b for b in count(1) if comb(2 * b, b) > length)
    best = (b, b)
    least_cost = b**3
    for a in range(b, 0, -1):  # a > b never wins, since swapping them is cheaper
        while comb(a + b, a) <= length and a * a * b < least_cost:
            b += 1
        if a * a * b < least_cost:
            best = (a, b)
            least_cost = a * a * b
    return best


def _inequalities(target_cube: Fraction) -> WitnessFields:
    left = right = Fraction(1)
    while kernel.left_tail_cube(left) > target_cube:
        left /= 2
    while kernel.right_tail_cube(right) > target_cube:
        right *= 2
    kappa = root(target_cube, 3).upper
    cutoff = 32
    while kernel.binomial_tail(cutoff, kappa) > _worst_pair(cutoff).ratio:
        cutoff *= 2
    return {
        "left_cutoff": left,
        "right_cutoff": right,
        "cover": list(_cover(left, right, target_cube)),
        "binomial_cutoff": cutoff,
    }


def _cover(low: Fraction, high: Fraction, target_cube: Fraction) -> Iterator[list[Fraction]]:
    if kernel.piece_cube(low, high) <= target_cube:
        yield [low, high]
    else:
        middle = 2 * low if high > 2 * low else (low + high) / 2
        yield from _cover(low, middle, target_cube)
        yield from _cover(middle, high, target_cube)


def _entropy_cube(r: Fraction) -> Fraction:
    """At most H(r)³/r."""
    return (ln(1 + r).lower + r * ln(1 + 1 / r).lower) ** 3 / r


def _peak() -> Fraction:
    """Where H(r)³/r is largest: it rises for as long as 3r·H′(r) > H(r)."""
    low, high = Fraction(1), Fraction(65)
    for _ in range(80):
        r = (low + high) / 2
        rising = 2 * r * ln(1 + 1 / r).lower > ln(1 + r).lower
        if rising:
            low = r
        else:
            high = r
    return low


class _Pair(NamedTuple):
    ratio: Fraction  # at most ln((1+a+b)·C(a+b, a))/∛(a²b)
    a: int
    b: int


def _worst_pair(cutoff: int) -> _Pair:
    pairs = kernel.pairs_below(cutoff)
    cube, a, b = max((ln(weight).lower ** 3 / (a * a * b), a, b) for a, b, weight in pairs)
    return _Pair(root(cube, 3).lower, a, b)


def _obstacle(claim: Claim, peak: Fraction) -> str:
    """The point at which a better inequality, such as this claim needs, would fail."""
    side = f"{claim.name} {claim.relation}"
    if side in FROM_REAL_INEQUALITY:
        r = rounded_down(peak)
        value = rounded_down(root(_entropy_cube(Fraction(r)), 3).lower, 15)
        return f". A better real inequality fails at r = {r}, where H(r)/∛r >= {value}"
    if side in FROM_INTEGER_INEQUALITY:
        ratio, a, b = _worst_pair(2**10)
        return (
            f". A better integer inequality fails at a = {a}, b = {b},"
            f" where ln((1+a+b)·C(a+b, a))/∛(a²b) >= {rounded_down(ratio, 15)}"
        )
    return ""
