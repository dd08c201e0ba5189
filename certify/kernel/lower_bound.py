"""Kind `lower-bound`: a floor under every real factorization. See proofs/lower-bound.md."""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from . import estimates, rules
from .bounds import Bound, Derived, Progress, cost_and_error, exactly
from .enclosures import ceil_div, ln
from .errors import require
from .reader import Node

PI = Fraction(355, 113)  # above π
GRID = 2**128  # H, τ, Y and r are multiples of 1/GRID, and are kept as those integers


@dataclass(frozen=True)
class ClosedForm:
    """This witness has no data. Without a length it gives the constants alone."""

    length: int | None


class Band(NamedTuple):
    """A band holds the frequencies from the edge before it up to its own."""

    edge: int  # k
    weight: int  # ν
    scale: int  # b


@dataclass(frozen=True)
class Floor:
    """These are the bands of a floor at one length, and the cuts that bound their slope."""

    length: int
    bands: list[Band]
    cuts: list[Fraction]


def read(node: Node) -> ClosedForm | Floor | None:
    """Read the closed form or bands. None stands for the constants of the bands alone."""
    if "rule" in node:
        node.allow("rule", "n")
        if node["rule"].value != "closed-form":
            node["rule"].expected("the string 'closed-form'")
        return ClosedForm(node["n"].integer(least=1) if "n" in node else None)
    node.allow("n", "bands", "cuts")
    if not node.mapping():
        return None
    length = node["n"].integer(least=1)
    bands = []
    for band in node["bands"].items():
        band.allow(*Band._fields)
        bands.append(Band(*(band[name].integer() for name in Band._fields)))
    cuts = [cut.rational() for cut in node["cuts"].items()]
    estimates.admit_bands(length, bands, cuts, node)
    return Floor(length, bands, cuts)


def derive(node: Node, progress: Progress) -> Derived:
    """Bound both optimal constants from below, and with a length both optimal errors."""
    floor = read(node)
    used = [rules.THRESHOLD_INEQUALITY, rules.CLOSED_FORM]
    factor = Fraction(8, 9)
    if not isinstance(floor, ClosedForm):
        used += [rules.BAND_INEQUALITY, rules.FLOOR_CONSTANT]
        factor = Fraction(3, 4)
    constant = Bound(lower=factor * ln(2).lower ** 3 / PI**2)
    bounds = {"optimal_max_constant": constant, "optimal_mean_constant": constant}
    if floor is None or floor.length is None:
        return Derived(bounds, tuple(used))

    if isinstance(floor, ClosedForm):
        error = closed_form(floor.length)
        used.append(rules.SHORT_STREAMS)
    else:
        error = least_error(floor)
        used.append(rules.FINITE_FLOOR)
    bounds["n"] = exactly(floor.length)
    for metric in ("optimal_max", "optimal_mean"):
        bounds |= cost_and_error(metric, Bound(lower=error / 2))
    return Derived(bounds, tuple(used))


def closed_form(n: int) -> Fraction:
    """Return a floor under the mean squared error of every factorization of length n."""
    harmonic = -GRID  # H, which is at most Σ 1/(k − ½) − 1
    start = 0
    while start < n:
        stop = min(n, start + 1 + start // 32)
        harmonic += 2 * (stop - start) * GRID // (stop + start)
        start = stop
    period = 2 * n + 1
    cube = Fraction(harmonic * period, GRID * n) ** 3
    for_short_streams = Fraction(min(n + 1, 3))
    return max(for_short_streams, Fraction(2 * n, period) + cube / (9 * PI**2))


def least_error(floor: Floor) -> Fraction:
    """Return the floor that these bands prove under the mean squared error."""
    n, bands, cuts = floor.length, floor.bands, floor.cuts
    reached = 0
    for index, (edge, weight, scale) in enumerate(bands):
        require(edge > reached, f"the edges must rise from 0, and that of band {index} does not")
        require(2 * edge < n, f"the edge of band {index} is not below n/2")
        require(weight > 0, f"the weight of band {index} is not positive")
        require(scale > 0, f"the scale of band {index} is not positive")
        reached = edge
    for index, (below, cut) in enumerate(pairwise([Fraction(0), *cuts])):
        require(cut > below, f"the cuts must rise from 0, and cut {index} does not")
    if not bands:
        return Fraction(2)
    require(len(cuts) > 0, "bands need at least one cut")
    gain = 4 * sum(band.weight * band.edge for band in bands)
    beta = slope([band.weight for band in bands], band_loads(n, bands), cuts)
    return 2 + 8 * gain**3 / (27 * beta**2 * n**3)


def band_loads(n: int, bands: list[Band]) -> list[int]:
    """Return the load Y of each band, times GRID."""
    shares = [ceil_div(band.weight * GRID, band.scale) for band in bands]
    tails = list(accumulate(reversed(shares)))[::-1]
    edges = pairwise([0, *(band.edge for band in bands)])
    terms = (
        ceil_div(tail * sine_sum(n, *ends), 1) for tail, ends in zip(tails, edges, strict=True)
    )
    return [band.scale * total for band, total in zip(bands, accumulate(terms), strict=True)]


def sine_sum(n: int, low: int, high: int) -> Fraction:
    """Return at least (2/n)·Σ 4·sin²(πp/n) over low < p ≤ high, if high < n/2."""
    x = PI * (low + 1) / n
    squares = (high * (high + 1) * (2 * high + 1) - low * (low + 1) * (2 * low + 1)) // 6
    return 8 * PI**2 / n**3 * (1 - x**2 / 6 + x**4 / 120) ** 2 * squares


def slope(weights: list[int], loads: list[int], cuts: list[Fraction]) -> Fraction:
    """Return a β with Σ ν·ψ(Y·y²) ≤ β·y for y ≥ 0, where ψ(u) is u up to 1, then 2 − 1/u."""
    # In this order the light bands come first, so running sums give every tangent.
    ordered = sorted(zip(loads, weights, strict=True))
    weight_sums = [0, *accumulate(weight for _, weight in ordered)]  # of ν
    load_sums = [0, *accumulate(weight * load for load, weight in ordered)]  # of ν·Y
    ratio_sums = [0, *accumulate(weight * GRID**2 // load for load, weight in ordered)]  # of r
    left_tail = cuts[0] * load_sums[-1] / GRID
    right_tail = 2 * weight_sums[-1] / cuts[-1]
    slopes = [left_tail, right_tail]
    for ends in pairwise(cuts):
        c = ends[0] * ends[1]
        light = bisect_right(ordered, GRID // c, key=lambda band: band[0])
        heavy_ratios = Fraction(ratio_sums[-1] - ratio_sums[light], GRID) / c
        a = 2 * (weight_sums[-1] - weight_sums[light] - heavy_ratios)
        b = Fraction(load_sums[light], GRID) + heavy_ratios / c
        slopes += [a / y + b * y for y in ends]
    return max(slopes)
