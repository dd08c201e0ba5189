"""The counter's output is L(Rx + z), and its noise is what proofs/privacy.md requires."""

import json
import random
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.constructions.explicit import factors_of
from certify.counter.noise.sampler import discrete_laplace
from certify.counter.private_counter import Counter
from certify.emit.writing import certificate_for
from certify.planning.planning import plan
from tests.constructions.samples import (
    DRIFTING_LEFT,
    DRIFTING_RIGHT,
    EXACT_BASE,
    MIXED_BASE,
    OVERLAPPING,
    bases,
    cascade_plan,
    cascades,
    lift_plan,
    positive,
    shipped,
    upper,
)
from tests.kernel.comparing import towers


def sparse_product(matrix, vector):
    return np.array([sum(row[row != 0] * vector[row != 0]) for row in matrix], dtype=object)


def sensitivity(certificate):
    """Δ* of docs/format.md, from the file itself."""
    witness = json.loads(certificate.data)["witness"]
    if "base" in witness:
        return F(witness["base"]["right_norm"]) * sum(1 / F(a) for a in [1, *witness["alphas"]])
    *lower, last = map(F, witness["level_weights"])
    return sum(lower) + last * F(witness.get("top", {}).get("right_norm", 1))


def assert_runs_its_matrices(certificate, epsilon=F(3, 7)):
    factors, generator, drawn = factors_of(certificate), random.Random(0), {}
    left, right, norm = factors.left(), factors.right(), sensitivity(certificate)

    def noise(row, scale):
        assert row not in drawn, "each row is measured once"
        drawn[row] = generator.randrange(-(2**70), 2**70), scale
        return drawn[row][0]

    counter = Counter(certificate, epsilon, noise=noise)
    items = np.array([generator.randint(-9, 9) for _ in range(factors.length)], dtype=object)
    totals = [counter.add(item) for item in items]

    z = np.zeros(factors.inner_dimension, dtype=object)
    losses = np.zeros(factors.length, dtype=object)
    for row, (integer, scale) in drawn.items():
        grid = scale * epsilon / norm
        assert all((grid * entry).denominator == 1 for entry in right[row] if entry)
        assert scale >= 2**20
        z[row] = integer / grid
        losses += abs(right[row]) * grid / scale
    assert max(losses) <= epsilon
    assert drawn.keys() >= set(np.flatnonzero((left != 0).any(axis=0))), "no row goes bare"
    assert totals == list(sparse_product(left, sparse_product(right, items) + z))


@pytest.mark.parametrize("base", [MIXED_BASE, EXACT_BASE])
@pytest.mark.parametrize("alphas", [[], [F(2, 3)], [F(5, 4), F(1, 3)]])
def test_lifts_of_one_to_three_levels(base, alphas):
    whole = (2 * base.left.height + 1) ** (len(alphas) + 1) // 2
    for n in {1, whole // 4 + 1, whole // 2, whole - 1, whole}:
        assert_runs_its_matrices(lift_plan(base, alphas, n))


def test_a_fourth_level_reverses_a_reversed_stream():
    assert_runs_its_matrices(lift_plan(EXACT_BASE, [2, F(1, 3), F(4, 5)], 190))


@settings(max_examples=25)
@given(bases(), st.lists(positive, max_size=3), st.integers(1, 70), positive)
def test_random_lifts(base, alphas, n, epsilon):
    n = min(n, (2 * base.left.height + 1) ** (len(alphas) + 1) // 2)
    assert_runs_its_matrices(lift_plan(base, alphas, n), epsilon)


@pytest.mark.parametrize("tables", [OVERLAPPING, DRIFTING_RIGHT, DRIFTING_LEFT])
@pytest.mark.parametrize("n", [1, 27, 32, 50])
def test_cascades(tables, n):
    for weights in ([2], [1, F(2, 3)], [F(1, 2), 1, F(5, 4), 3, 1]):
        assert_runs_its_matrices(cascade_plan(tables, weights, n))


@settings(max_examples=25)
@given(cascades(), st.lists(positive, min_size=1, max_size=5), st.integers(1, 40), positive)
def test_random_cascades(tables, weights, n, epsilon):
    assert_runs_its_matrices(cascade_plan(tables, weights, n), epsilon)


@given(towers(), positive)
def test_random_towers(witness, epsilon):
    assert_runs_its_matrices(certificate_for("mechanism", witness), epsilon)


@pytest.mark.parametrize(("name", "n"), [("cascade-max-radix-13", 170), ("base-mean-0016", 70)])
def test_shipped_tables_and_bases(name, n):
    assert_runs_its_matrices(plan(n, "max", using=shipped(name)).certificate, 20)


def measured_over_certified(certificate, epsilon, runs, **options):
    total = steps = 0
    for _ in range(runs):
        counter = Counter(certificate, epsilon, **options)
        total += sum((float(counter.add(1)) - t) ** 2 for t in range(1, counter.length + 1))
        steps += counter.length
    return total / steps * epsilon**2 / upper(certificate, "mean_se")


@pytest.mark.parametrize(
    "certificate",
    [lift_plan(MIXED_BASE, [1], 24), cascade_plan(OVERLAPPING, [1, 1, 1], 30)],
    ids=["lift", "cascade"],
)
def test_the_measured_error_is_the_certified_one(seeded, certificate):
    def agrees(epsilon, **options):
        return 0.85 < measured_over_certified(certificate, epsilon, 500, **options) < 1.15

    assert agrees(F(1, 10)) and agrees(1) and agrees(20)
    assert not agrees(1, noise=lambda row, scale: discrete_laplace(scale * F(6, 5)))
    assert not agrees(1, noise=lambda row, scale: discrete_laplace(scale * F(4, 5)))
