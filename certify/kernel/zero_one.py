"""Kind `zero-one`: lower bounds for factors of zeros and ones. See proofs/zero-one.md."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, isqrt

from . import rules
from .bounds import Bound, Derived, Progress, exactly
from .enclosures import ln, root
from .errors import require
from .reader import Node

LEAST_BINOMIAL_CUTOFF = 19  # from here on, ln(2 + x)/∛x decreases


def derive(node: Node, progress: Progress) -> Derived:
    """Bound the constants of 0/1 factorizations, and their least max error if it is given."""
    node.allow("left_cutoff", "right_cutoff", "cover", "binomial_cutoff", "optimum")
    left, right = node["left_cutoff"].rational(), node["right_cutoff"].rational()
    cover = [[end.rational() for end in piece.items(2)] for piece in node["cover"].items()]
    cutoff = node["binomial_cutoff"].integer()
    node["binomial_cutoff"].enforce("table", cutoff, "the cut-off")
    optimum = _read_optimum(node["optimum"]) if "optimum" in node else None

    progress(0, 3)
    kappa = entropy_constant(left, right, cover)
    progress(1, 3)
    binomial = binomial_constant(cutoff, kappa)
    progress(2, 3)
    sharp = (ln(2).lower / kappa) ** 3
    bounds = {
        "entropy_constant": Bound(upper=kappa),
        "binomial_constant": Bound(upper=binomial),
        "zero_one_max_factor": Bound(lower=root(sharp, 2).lower),
        "zero_one_mean_factor": Bound(lower=root((ln(2).lower / binomial) ** 3, 2).lower),
        "zero_one_max_constant": Bound(lower=2 * sharp),
        "zero_one_mean_constant": Bound(lower=2 * sharp),
    }
    used = [rules.ENTROPY_COVER, rules.BINOMIAL_TAIL, rules.ZERO_ONE_BOUNDS]
    if optimum is not None:
        n, column_ones, row_ones = optimum
        bounds["n"] = exactly(n)
        bounds["zero_one_max_se"] = exactly(least_max_se(n, column_ones, row_ones))
        used.append(rules.ZERO_ONE_OPTIMUM)
    return Derived(bounds, (*used, rules.WEIGHTED_BOLLOBAS, rules.UNIFORM_BOLLOBAS))


def _read_optimum(node: Node) -> tuple[int, int, int]:
    """Read a length, the ones in a column of R, and the ones in a row of L."""
    node.allow("n", "column_ones", "row_ones")
    n, a, b = (node[name].integer(least=1) for name in ("n", "column_ones", "row_ones"))
    node.enforce("table", a + b, "column_ones + row_ones")
    return n, a, b


def entropy_constant(left: Fraction, right: Fraction, cover: list[list[Fraction]]) -> Fraction:
    """Return a κ with H(r) ≤ κ·∛r for all r > 0."""
    require(left > 0, "the left cut-off must be positive")
    reached = left
    for index, (low, high) in enumerate(cover):
        previous = "the piece before it" if index else "the left tail"
        require(low == reached, f"piece {index} of the cover does not start where {previous} ends")
        require(low < high, f"piece {index} of the cover is empty or reversed")
        reached = high
    require(reached == right, "the cover does not end at the right cut-off")
    cubes = [left_tail_cube(left), right_tail_cube(right), *(piece_cube(*ends) for ends in cover)]
    return root(max(cubes), 3).upper


def left_tail_cube(cutoff: Fraction) -> Fraction:
    """Bound H(r)³/r from above, for every r in (0, cutoff]."""
    return cutoff**2 * (1 + ln(1 + 1 / cutoff).upper) ** 3


def right_tail_cube(cutoff: Fraction) -> Fraction:
    """Bound H(r)³/r from above, for every r ≥ cutoff."""
    return (1 + ln(1 + cutoff).upper) ** 3 / cutoff


def piece_cube(low: Fraction, high: Fraction) -> Fraction:
    """Bound H(r)³/r from above on [low, high], because H lies below its tangent."""
    middle = (low + high) / 2
    intercept, slope = ln(1 + middle).upper, ln(1 + 1 / middle).upper
    return max((intercept + slope * r) ** 3 / r for r in (low, high))


def binomial_constant(cutoff: int, kappa: Fraction) -> Fraction:
    """Return a C with ln((1+a+b)·C(a+b, a)) ≤ C·∛(a²b) for all integers a, b ≥ 1."""
    least = LEAST_BINOMIAL_CUTOFF
    require(cutoff >= least, f"the binomial cut-off must be at least {least}")
    cubes = (ln(weight).upper ** 3 / (a * a * b) for a, b, weight in pairs_below(cutoff))
    return max(root(max(cubes), 3).upper, binomial_tail(cutoff, kappa))


def pairs_below(cutoff: int) -> Iterator[tuple[int, int, int]]:
    """Yield each a, b ≥ 1 with a²b < cutoff, and its (1+a+b)·C(a+b, a)."""
    for a in range(1, isqrt(cutoff) + 1):
        for b in range(1, (cutoff - 1) // (a * a) + 1):
            yield a, b, (1 + a + b) * comb(a + b, a)


def binomial_tail(cutoff: int, kappa: Fraction) -> Fraction:
    """Return a constant that serves for every pair with a²b ≥ cutoff."""
    return kappa + ln(2 + cutoff).upper / root(Fraction(cutoff), 3).lower


def least_max_se(n: int, a: int, b: int) -> int:
    """Return the error of the tree with a ones in a column and b in a row, unless one beats it."""
    require(comb(a + b, a) > n, "the optimum's tree has too few leaves for n")
    cost = a * a * b
    for rival in range(1, isqrt(cost - 1) + 1):
        ones = (cost - 1) // (rival * rival)  # the most that would still be cheaper
        failure = f"the optimum is beaten by column_ones = {rival}, row_ones = {ones}"
        require(comb(rival + ones, rival) <= n, failure)
    return 2 * cost
