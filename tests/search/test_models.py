"""The float models against their definitions, and their gradients against differences."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.search.base_forms import Thin, bump_start, scattered_start, square_start
from certify.search.budgeted_tables import BudgetedTables
from certify.search.cascade_tables import Tables
from certify.search.descent import Held, log_power_mean
from certify.search.rounding import round_rows

BASE_STARTS = [bump_start, scattered_start, square_start]


def random_cascade(random, shape=(3, 4, 2, 1)):
    tables = Tables(*shape)
    return tables, random.uniform(0.1, 1, size=tables.start(1.1).size)


def random_budgeted(random, shape=(3, 4, 2, 1, 12, 12)):
    tables = BudgetedTables(*shape)
    ranges = (0.1, 1), (-0.3, 0.3), (-1, 1), (0, 0.1)
    parts = (random.uniform(*ends, size) for ends, size in zip(ranges, tables.shapes, strict=True))
    return tables, tables.join(*parts)


def random_offsets(random):
    tables, point = random_cascade(random)
    weights, offsets = tables.split(point)
    return Held(tables, weights.ravel()), offsets.ravel()


@pytest.mark.parametrize("size", [1, 2, 7, 40])
@pytest.mark.parametrize("start", BASE_STARTS)
def test_a_base_has_sensitivity_one_and_the_errors_of_its_best_left_factor(start, size):
    family, point = start(size, np.random.default_rng(size))
    right = family.right(point)
    left = np.tri(size) @ np.linalg.pinv(right)
    assert np.abs(right).sum(axis=0) == pytest.approx(1, rel=1e-5)
    if size > 1:  # at size 1, `right` merges every row into the diagonal
        assert family.errors(point)[0] == pytest.approx((left**2).sum(axis=1), rel=1e-3)


def test_empty_and_single_rows_leave_the_dense_part():
    theta = np.array([[0, 0, 1e-9], [0, 2, 0], [1, 1, 0]])
    right = Thin(np.ones((3, 3), dtype=bool)).right(theta.ravel())
    assert right.tolist() == [[0.5, 0, 0], [0, 0.75, 0], [0, 0, 1], [0.5, 0.25, 0]]


@pytest.mark.parametrize("shape", [(2, 1, 0, 0), (3, 4, 2, 1), (5, 3, 1, 4), (2, 5, 2, 3)])
def test_cascade_errors_follow_the_definition(shape):
    radix, phases, reach, width = shape
    tables, point = random_cascade(np.random.default_rng(0), shape)
    weights, offsets = tables.split(point)

    def step(a, i):
        distance = i - a // phases
        return (distance < 0) + (abs(distance) <= width and offsets[a % phases, distance + width])

    def spread(a, i):
        taps = enumerate(weights[i % radix], -reach)
        return sum(weight * step(a, i // radix + k) for k, weight in taps)

    expected = [
        sum((step(a, i) - spread(a // radix, i)) ** 2 for i in range(-60, 60))
        for a in range(phases * radix)
    ]
    assert tables.errors(point)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    "shape", [(2, 1, 0, 0, 1, 1), (3, 4, 2, 1, 12, 12), (5, 3, 1, 4, 3, 5), (2, 5, 2, 3, 10, 2)]
)
def test_budgeted_errors_follow_the_definition(shape):
    radix, phases, reach, width, *_ = shape
    tables, point = random_budgeted(np.random.default_rng(0), shape)
    weights, budget, offsets, potential = tables.split(point)

    def read(table, index, column=0):
        return table[index % len(table), column]

    def step(a):
        centre = a // phases
        return lambda i: (
            (i < centre) + (abs(i - centre) <= width and read(offsets, a, i - centre + width))
        )

    def spread(vector, i):
        taps = enumerate(weights[i % radix**2], -reach)
        return sum(weight * vector(i // radix + k) for k, weight in taps)

    def term(a, i):
        spending = 1 + read(budget, i) - spread(lambda parent: read(budget, parent), i)
        return ((step(a)(i) - spread(step(a // radix), i)) / spending) ** 2

    expected = [
        sum(term(a, i) for i in range(-30, 55)) + read(potential, a) - read(potential, a // radix)
        for a in range(phases * radix**2)
    ]
    assert tables.errors(point)[0] == pytest.approx(np.maximum(expected, 1e-9))


def test_a_budgeted_search_starts_with_the_errors_of_the_plain_cascade():
    plain, point = random_cascade(np.random.default_rng(0), (3, 4, 2, 1))
    tables = BudgetedTables(3, 4, 2, 1, 12, 12)
    errors, _ = tables.errors(tables.from_plain(*plain.split(point)))
    assert errors == pytest.approx(np.tile(plain.errors(point)[0], 3))


@pytest.mark.parametrize("power", [1, 32])
@pytest.mark.parametrize(
    "make",
    [
        random_cascade,
        random_offsets,
        random_budgeted,
        lambda random: random_budgeted(random, (4, 3, 1, 5, 6, 1)),
        *(lambda random, start=start: start(9, random) for start in BASE_STARTS),
    ],
)
def test_gradients_match_differences(make, power):
    random = np.random.default_rng(1)
    family, point = make(random)
    direction = random.normal(size=point.size)
    errors, pullback = family.errors(point)
    ahead, behind = (
        log_power_mean(family.errors(point + step * direction)[0], power)[0]
        for step in (1e-6, -1e-6)
    )
    slope = pullback(log_power_mean(errors, power)[1]) @ direction
    assert slope == pytest.approx((ahead - behind) / 2e-6, rel=1e-3)


@given(st.lists(st.integers(0, 1000), min_size=1, max_size=7).filter(any), st.integers(1, 16))
def test_rounded_weights_sum_to_one_and_stay_near(counts, bits):
    row = np.array([counts]) / sum(counts)
    units = round_rows(row, bits) * 2**bits
    assert units.sum() == 2**bits
    assert (units == units.round()).all()
    assert (abs(units - row * 2**bits) < 1).all()
    assert not units[row == 0].any()
