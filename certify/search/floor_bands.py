"""Finding the bands and the cuts of a floor, in floats. See docs/floor.md.

The floor does not change if all weights, or all scales, are multiplied by one number. So the
search leaves the factor 8π²/n³ out of Y, and the units are chosen at the end.
"""

from fractions import Fraction
from itertools import pairwise
from math import isqrt

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize
from threadpoolctl import threadpool_limits

from ..kernel.lower_bound import GRID, PI, Band, Floor, band_loads, sine_sum

Array = NDArray[np.float64]
HIGHEST_EDGE = 10**60  # past this, floats would overflow
STAGES = ((64, 300), (2048, 400))  # a power that stands in for the maximum, and its steps
CUTS_PER_E = 20  # between y and e·y
BITS = 20  # kept of each weight, scale and cut


def best_floor(n: int) -> Floor:
    edges = band_edges(n)
    if not edges:
        return Floor(n, [], [])
    unit = 8 * PI**2 / n**3
    sines = np.array([float(sine_sum(n, *ends) / unit) for ends in pairwise([0, *edges])])
    k = np.array(edges, dtype=np.float64)
    widths = np.diff(k, prepend=0)
    point = np.log(np.concatenate([widths / ((k + 1) * (k + 2)), np.sqrt(k + 1)]))
    bounds = Bounds(point - 10, point + 10)  # or the last band would run off to overflow
    for power, steps in STAGES:
        weights, scales = np.split(np.exp(point), 2)
        masses = _masses(weights, _loads(weights, scales, sines), margin=4)
        with threadpool_limits(limits=1):  # on a busy machine, threads spin for seconds
            point = minimize(
                _loss,
                point,
                args=(k, sines, masses, power),
                jac=True,
                method="L-BFGS-B",
                bounds=bounds,
                options={"maxiter": steps, "ftol": 1e-12, "gtol": 1e-9},
            ).x
    return _exact_floor(n, edges, sines, point)


def band_edges(n: int) -> list[int]:
    """Single frequencies at first, then bands that widen by about 15%, or less if n is small."""
    last, edges = min((n - 1) // 2, HIGHEST_EDGE), [0]
    parts = max(7, 200 // n.bit_length())
    while edges[-1] < last:
        edges.append(min(edges[-1] + max(1, edges[-1] // parts), last))
    return edges[1:]


def _from_the_end(values: Array) -> Array:
    return np.cumsum(values[::-1])[::-1]


def _loads(weights: Array, scales: Array, sines: Array) -> Array:
    return scales * np.cumsum(_from_the_end(weights / scales) * sines)


def _masses(weights: Array, loads: Array, margin: float) -> Array:
    """From where every band is light, to where the right tail is below Φ(y)/y at some y."""
    turns = loads**-0.5
    best = max(weights @ _psi(loads * y * y) / y for y in turns)
    first, last = turns.min() / margin, 2 * weights.sum() / best * margin
    return np.geomspace(first, last, int(CUTS_PER_E * np.log(last / first)) + 2)


def _psi(u: Array) -> Array:
    return np.where(u <= 1, u, 2 - 1 / u)


def _loss(point: Array, k: Array, sines: Array, y: Array, power: int) -> tuple[float, Array]:
    """ln(β²/G³) and its gradient, with a power mean of Φ(y)/y over the masses y for β.

    Both tails of the rule count too, or the search would hide the peak of Φ(y)/y past the masses.
    """
    weights, scales = np.split(np.exp(point), 2)
    loads = _loads(weights, scales, sines)
    # A band is light at the masses before this one. All count as light at the first: the left tail.
    light_below = np.maximum(np.searchsorted(y, loads**-0.5), 1)

    def of_bands(values: Array) -> Array:
        return np.bincount(light_below, values, len(y) + 1).astype(np.float64)

    light = _from_the_end(of_bands(weights * loads))[1:]
    heavy, heavy_reciprocals = (np.cumsum(of_bands(x))[:-1] for x in (weights, weights / loads))
    ratios = light * y + (2 * heavy - heavy_reciprocals / y**2) / y
    ratios = np.append(ratios, 2 * weights.sum() / y[-1])
    shares = np.exp(np.maximum(power * np.log(ratios / ratios.max()), -60))
    gain = weights @ k
    loss = 2 * (np.log(ratios.max()) + np.log(shares.sum()) / power) - 3 * np.log(gain)

    slopes, by_tail = np.split(2 * shares / (shares.sum() * ratios), [-1])
    before = np.append(0, np.cumsum(slopes * y))[light_below]
    after, after_cubed = (np.append(_from_the_end(slopes / y**p), 0)[light_below] for p in (1, 3))
    after += by_tail / y[-1]
    by_weight = weights * (loads * before + 2 * after - after_cubed / loads - 3 * k / gain)
    by_load = weights * (loads * before + after_cubed / loads)  # all three are by the logarithm
    by_share = weights / scales * np.cumsum(sines * _from_the_end(by_load / loads * scales))
    return float(loss), np.concatenate([by_weight + by_share, by_load - by_share])


def _exact_floor(n: int, edges: list[int], sines: Array, point: Array) -> Floor:
    """Integers so large that the rule's roundings cost nothing, and cuts in the same units."""
    weights, scales = np.split(np.exp(point), 2)
    loads = _loads(weights, scales, sines)
    scale_unit = 2**BITS / Fraction(scales.min())
    least_term = Fraction((loads / scales).min()) * 8 * PI**2 / (n**3 * scale_unit)
    least_share = Fraction((weights / scales).min()) / scale_unit
    weight_unit = 2**BITS / min(Fraction(weights.min()), GRID * min(least_term, least_share))
    bands = [
        Band(edge, int(_short(weight_unit * Fraction(nu))), int(_short(scale_unit * Fraction(b))))
        for edge, nu, b in zip(edges, weights, scales, strict=True)
    ]
    ratio = Fraction(loads[0]) * GRID / band_loads(n, bands)[0]
    mass_unit = Fraction(
        isqrt(ratio.numerator * ratio.denominator * GRID**2), ratio.denominator * GRID
    )
    cuts = [_short(mass_unit * Fraction(y)) for y in _masses(weights, loads, margin=1)]
    return Floor(n, bands, sorted(set(cuts)))


def _short(x: Fraction) -> Fraction:
    """The first BITS binary digits."""
    unit = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length() - BITS)
    return x // unit * unit
