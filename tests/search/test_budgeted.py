"""The kernel's constants for budgeted cascades, against factors built one entry at a time."""

import json
import math
import random
from fractions import Fraction
from functools import cache
from statistics import fmean, stdev

import numpy as np
import pytest

from certify.checking.certificate import Certificate, witness_of
from certify.emit.factorization import emit_factorization
from certify.emit.writing import certificate_for
from certify.kernel import budgeted_cascade
from certify.kernel.cascade import squared_gaps
from certify.kernel.verdict import no_progress
from certify.support.rationals import exact_matrix
from tests.search.budgeted_factors import Factors
from tests.support import CERTIFICATES

METRICS = ["max", "mean"]
CLOSE = Fraction(1, 10**12)  # covers the float logarithm in `per_level`


@cache
def shipped(metric):
    return Certificate.load(CERTIFICATES / f"budgeted-cascade-{metric}.json")


def factors(certificate, n, top):
    return Factors(json.loads(certificate.data)["witness"], n, top)


def per_level(certificate, metric, radix):
    """The cost of a level that the certified constant stands for."""
    constant = certificate.verdict.bounds[f"{metric}_constant"].upper
    return constant * Fraction(math.log2(radix)) ** 3 / 2 * (1 + CLOSE)


def random_certificate(seed):
    choose = random.Random(seed)
    m, phases = choose.randint(2, 4), choose.randint(1, 4)
    taps, width = choose.choice([1, 3, 3, 5]), choose.choice([1, 3, 5])

    def table(period, columns, low, high):
        """Mostly of the full period, and otherwise of any number of rows that divides it."""
        divisors = [d for d in range(1, period + 1) if period % d == 0]
        rows = range(choose.choice([period, choose.choice(divisors)]))
        return [[Fraction(choose.randint(low, high), 15) for _ in range(columns)] for _ in rows]

    weights = [row if any(row) else [Fraction(1)] * taps for row in table(m * m, taps, 0, 3)]
    tables = (
        [[entry / sum(row) for entry in row] for row in weights],
        table(phases * m, width, -15, 15),
        table(m, 1, -7, 7),
        table(phases * m, 1, -30, 30),
    )
    exact = budgeted_cascade.BudgetedCascade(m, phases, *map(exact_matrix, tables))
    return certificate_for("budgeted-cascade", vars(exact))


def kernel_costs(certificate, built):
    """The kernel's w over one period, at the exact prices 1/λ²."""
    tables = budgeted_cascade.read(witness_of(certificate))
    m, phases, q = tables.radix, tables.phases, tables.offsets
    sums = squared_gaps(m, phases, tables.weights, q, q, built.prices, phases * m, no_progress)
    return [Fraction(total, built.common * built.unit**2) for total in sums]


@pytest.mark.parametrize("seed", range(16))
def test_random_tables_give_a_factorization_within_the_certified_costs(seed):
    certificate, n, top = random_certificate(seed), 20 + seed, 2 + seed % 4
    built = factors(certificate, n, top)
    w, largest = kernel_costs(certificate, built), per_level(certificate, "max", built.m)
    assert sum(w) / len(w) == pytest.approx(per_level(certificate, "mean", built.m), rel=1e-9)

    columns = [built.right_column(item) for item in range(n)]
    for column in columns:
        assert sum(map(abs, column.values())) <= top + 1 + built.psi.span()
    for t in range(1, n + 1):
        row = built.left_row(t)
        product = [sum(row.get(key, 0) * x for key, x in column.items()) for column in columns]
        assert product == [1] * t + [0] * (n - t)
        costs = [sum(x * x for (j, _), x in row.items() if j == level) for level in range(top + 1)]
        assert costs == [built.cost(level, t) for level in range(top + 1)]
        for level in range(1, top):
            assert costs[level] <= w[built.position(level, t) % len(w)]
        assert sum(costs[1:top]) <= (top - 1) * largest + built.phi.span()


@pytest.mark.parametrize("seed", range(16))
def test_far_from_the_ends_a_level_costs_exactly_what_is_certified(seed):
    certificate = random_certificate(seed)
    built = factors(certificate, 10**12, 8)
    w, shifted = kernel_costs(certificate, built), []
    for a in range(1000 * len(w), 1001 * len(w)):
        cost = built.cost(3, time_at(built, 3, a))
        assert cost == w[a % len(w)]
        shifted.append(cost + built.phi.value(a) - built.phi.value(a // built.m))
    largest = per_level(certificate, "max", built.m)
    assert largest * (1 - 2 * CLOSE) <= max(shifted) <= largest


def time_at(built, level, a):
    t = -(-a * built.m**level // built.phases)
    assert built.position(level, t) == a
    return t


@pytest.mark.parametrize("metric", METRICS)
def test_shipped_tables_give_matrices_that_pass_as_a_factorization(metric):
    n, top = 1000, 2
    built = factors(shipped(metric), n, top)
    keys = [(j, i) for j, (low, high) in enumerate(built.kept) for i in range(low, high + 1)]
    place = {key: index for index, key in enumerate(keys)}
    left, right = np.zeros((n, len(keys))), np.zeros((len(keys), n))
    scales = list(map(float, built.spending))
    for item in range(n):
        for key, entry in built.right_column(item).items():
            right[place[key], item] = entry
        for level in range(top + 1):
            for i, gap in built.residuals(level, item + 1):
                left[item, place[level, i]] = gap / built.unit / scales[i % len(scales)]
    assert abs(left @ right - np.tri(n)).max() < 1e-12

    bounds = emit_factorization(right, left, claims=[f"n = {n}"]).verdict.bounds
    norm, squares = right.sum(axis=0).max(), (left**2).sum(axis=1)
    assert top + 1 < bounds["right_norm"].upper <= top + 1 + built.psi.span()
    assert float(bounds["max_se"].upper) == pytest.approx(2 * norm**2 * squares.max(), rel=1e-4)
    assert float(bounds["mean_se"].upper) == pytest.approx(2 * norm**2 * squares.mean(), rel=1e-4)


@cache
def cost_of_the_ends(metric):
    """E of Theorem 3, which does not depend on the height."""
    built = factors(shipped(metric), 10**9, 8)
    period, ends = built.m**2, range(-2 * built.s.half, 2 * built.s.half + 1)
    first = max(built.cost(0, t) for t in range(10 * period, 11 * period))
    return first + max(
        sum((built.step(a, i) / built.scale(i) / built.q.unit) ** 2 for i in ends)
        for a in range(built.phases + 1)
    )


@pytest.mark.parametrize(("top", "samples"), [(4, 12), (10, 8), (20, 8), (60, 2)])
@pytest.mark.parametrize("metric", METRICS)
def test_rows_of_the_shipped_tables_grow_by_the_certified_costs(metric, top, samples):
    certificate, choose = shipped(metric), random.Random(top)
    m = json.loads(certificate.data)["witness"]["radix"]
    built = factors(certificate, m**top, top)
    largest, mean = (per_level(certificate, each, m) for each in METRICS)
    middle = []
    for t in [1, built.n, *(choose.randint(1, built.n) for _ in range(samples))]:
        first, *costs, last = (built.cost(level, t) for level in range(top + 1))
        assert first + last <= cost_of_the_ends(metric)
        for level, cost in enumerate(costs, 1):
            here, above = (built.phi.value(built.position(j, t)) for j in (level, level + 1))
            assert cost + here - above <= largest
        assert sum(costs) <= (top - 1) * largest + built.phi.span()
        assert sum(built.right_column(t - 1).values()) <= top + 1 + built.psi.span()
        if 1 < t < built.n:
            middle += map(float, costs[:-2])  # the highest levels are cut short by the ends
    assert abs(fmean(middle) - mean) < 4 * stdev(middle) / math.sqrt(len(middle))


def test_a_whole_period_of_a_high_level_has_the_certified_mean():
    certificate = shipped("mean")
    built = factors(certificate, 10**40, 32)
    # Floats from here on, since each of these thousands of exact costs has thousands of digits.
    prices, period = [float(each**-2) for each in built.spending], built.phases * built.m**2
    costs = []
    for a in range(1000 * period, 1001 * period):
        gaps = built.residuals(20, time_at(built, 20, a))
        costs.append(sum(prices[i % len(prices)] * gap**2 for i, gap in gaps) / built.unit**2)
    assert fmean(costs) == pytest.approx(float(per_level(certificate, "mean", built.m)), rel=1e-9)
