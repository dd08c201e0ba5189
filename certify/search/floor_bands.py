"""Finding the bands and the cuts of a floor, in floats. See proofs/lower-bound.md.

The weights ν and the scales b start as in the proof of the constant, and L-BFGS-B moves their
logarithms. A power mean of Φ(y)/y and of the two tails stands in for their maximum β.

The floor does not change if all weights, or all scales, are multiplied by one number. So the
search leaves the factor 8π²/n³ out of Y, and the units are chosen at the end.

The rule makes little use of frequency 0 and none of frequency n/2, so it is weak at short lengths,
and an even length has no more frequencies than the odd length before it.
"""

from fractions import Fraction
from itertools import pairwise
from math import isqrt

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import threadpool_limits

from ..kernel.lower_bound import GRID, PI, Band, Floor, band_loads, sine_sum
from ..support.arrays import Floats
from .descent import Stage, suffix_sums

HIGHEST_EDGE = 10**60  # past this, floats would overflow
STAGES = (Stage(power=64, steps=300), Stage(power=2048, steps=400))
CUTS_PER_E = 20  # between y and e·y
BITS = 20  # kept of each weight, scale and cut


def best_floor(n: int) -> Floor:
    """The witness of the highest floor that the search finds at length n."""
    edges = band_edges(n)
    if not edges:
        return Floor(n, [], [])
    unit = 8 * PI**2 / n**3
    sines = np.array([float(sine_sum(n, *ends) / unit) for ends in pairwise([0, *edges])])
    k = np.array(edges, dtype=np.float64)
    widths = np.diff(k, prepend=0)
    weights = widths / ((k + 1) * (k + 2))
    scales = np.sqrt(k + 1)
    point = np.log(np.concatenate([weights, scales]))
    bounds = Bounds(point - 10, point + 10)  # or the last band would run off to overflow
    for stage in STAGES:
        weights, scales = np.split(np.exp(point), 2)
        masses = _masses(weights, _loads(weights, scales, sines), margin=4)
        with threadpool_limits(limits=1):  # on a busy machine, threads spin for seconds
            point = minimize(
                _loss,
                point,
                args=(k, sines, masses, stage.power),
                jac=True,
                method="L-BFGS-B",
                bounds=bounds,
                options={"maxiter": stage.steps, "ftol": 1e-12, "gtol": 1e-9},
            ).x
    return _exact_floor(n, edges, sines, point)


def band_edges(n: int) -> list[int]:
    """Single frequencies at first, then bands that widen by about 15%, or less if n is small."""
    last = min((n - 1) // 2, HIGHEST_EDGE)
    parts = max(7, 200 // n.bit_length())
    edges = [0]
    while edges[-1] < last:
        width = max(1, edges[-1] // parts)
        edges.append(min(edges[-1] + width, last))
    return edges[1:]


def _loads(weights: Floats, scales: Floats, sines: Floats) -> Floats:
    return scales * np.cumsum(suffix_sums(weights / scales) * sines)


def _masses(weights: Floats, loads: Floats, margin: float) -> Floats:
    """From where every band is light, to where the right tail is below Φ(y)/y at some y."""
    turns = loads**-0.5
    best = max(weights @ _psi(loads * y * y) / y for y in turns)
    first = turns.min() / margin
    last = 2 * weights.sum() / best * margin
    return np.geomspace(first, last, int(CUTS_PER_E * np.log(last / first)) + 2)


def _psi(u: Floats) -> Floats:
    return np.where(u <= 1, u, 2 - 1 / u)


def _loss(point: Floats, k: Floats, sines: Floats, y: Floats, power: int) -> tuple[float, Floats]:
    """ln(β²/G³) and its gradient, with a power mean of Φ(y)/y over the masses y for β.

    Both tails of the rule count too, or the search would hide the peak of Φ(y)/y past the masses.
    """
    weights, scales = np.split(np.exp(point), 2)
    loads = _loads(weights, scales, sines)
    # A band is light at the masses before this one. All count as light at the first: the left tail.
    light_below = np.maximum(np.searchsorted(y, loads**-0.5), 1)

    def of_bands(values: Floats) -> Floats:
        return np.bincount(light_below, values, len(y) + 1).astype(np.float64)

    light = suffix_sums(of_bands(weights * loads))[1:]
    heavy = np.cumsum(of_bands(weights))[:-1]
    heavy_reciprocals = np.cumsum(of_bands(weights / loads))[:-1]
    ratios = light * y + (2 * heavy - heavy_reciprocals / y**2) / y
    ratios = np.append(ratios, 2 * weights.sum() / y[-1])
    shares = np.exp(np.maximum(power * np.log(ratios / ratios.max()), -60))
    gain = weights @ k
    loss = 2 * (np.log(ratios.max()) + np.log(shares.sum()) / power) - 3 * np.log(gain)

    slopes, by_tail = np.split(2 * shares / (shares.sum() * ratios), [-1])
    before = np.append(0, np.cumsum(slopes * y))[light_below]
    after = np.append(suffix_sums(slopes / y), 0)[light_below]
    after_cubed = np.append(suffix_sums(slopes / y**3), 0)[light_below]
    after += by_tail / y[-1]
    by_weight = weights * (loads * before + 2 * after - after_cubed / loads - 3 * k / gain)
    by_load = weights * (loads * before + after_cubed / loads)  # all three are by the logarithm
    by_share = weights / scales * np.cumsum(sines * suffix_sums(by_load / loads * scales))
    return float(loss), np.concatenate([by_weight + by_share, by_load - by_share])


def _exact_floor(n: int, edges: list[int], sines: Floats, point: Floats) -> Floor:
    """Integers so large that the rule's roundings cost nothing, and cuts in the same units."""
    weights, scales = np.split(np.exp(point), 2)
    loads = _loads(weights, scales, sines)
    scale_unit = 2**BITS / Fraction(scales.min())
    least_term = Fraction((loads / scales).min()) * 8 * PI**2 / (n**3 * scale_unit)
    least_share = Fraction((weights / scales).min()) / scale_unit
    weight_unit = 2**BITS / min(Fraction(weights.min()), GRID * min(least_term, least_share))
    exact_weights = [int(_leading_bits(weight_unit * Fraction(weight))) for weight in weights]
    exact_scales = [int(_leading_bits(scale_unit * Fraction(scale))) for scale in scales]
    bands = list(map(Band, edges, exact_weights, exact_scales))
    ratio = Fraction(loads[0]) * GRID / band_loads(n, bands)[0]
    mass_unit = _square_root(ratio)
    cuts = [_leading_bits(mass_unit * Fraction(y)) for y in _masses(weights, loads, margin=1)]
    return Floor(n, bands, sorted(set(cuts)))


def _square_root(x: Fraction) -> Fraction:
    """Rounded down, to a relative 1/GRID or better."""
    return Fraction(isqrt(x.numerator * x.denominator * GRID**2), x.denominator * GRID)


def _leading_bits(x: Fraction) -> Fraction:
    """The first BITS binary digits."""
    unit = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length() - BITS)
    return x // unit * unit
