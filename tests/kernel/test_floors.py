"""Thresholds and the dual over patterns, against their formulas and against true costs."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from certify.emit.writing import spelled
from certify.kernel.reader import Matrix
from certify.kernel.thresholds import Thresholds, _step_prices
from certify.kernel.verdict import no_progress
from tests.kernel import workload_definitions as brute
from tests.kernel.comparing import assert_kernel_matches, assert_sharp, tables
from tests.kernel.test_ball import WORKLOADS, bounds_of, rounded
from tests.standalone.witnesses import participations

seeds = st.integers(0, 2**32).map(np.random.default_rng)


@st.composite
def problems(draw, noise):
    n = draw(st.integers(1, 5))
    workload = draw(st.sampled_from([*WORKLOADS, {"name": "means"}]))
    return {"n": n, "workload": workload, "noise": noise} | draw(participations(n))[0]


def workload_of(problem):
    return np.array(brute.true_workload(spelled(problem)), dtype=float)


@st.composite
def thresholds(draw):
    """From the workload's singular vectors, so that the floor is high enough to be wrong."""
    problem = draw(problems("laplace"))
    _, values, vectors = np.linalg.svd(workload_of(problem))
    kept, unit = draw(st.integers(1, len(values))), draw(st.sampled_from([10, 1000]))
    weights = [int(value * unit) + 1 for value in values[:kept]]
    cuts = draw(st.sets(st.integers(1, max(weights)), max_size=12)) | {max(weights)}
    matrix = rounded((vectors.T / values)[:, :kept], draw(st.sampled_from([3, 20])))
    return problem | {"thresholds": {"matrix": matrix, "weights": weights, "cuts": sorted(cuts)}}


@st.composite
def duals(draw):
    problem, width = draw(problems("gaussian")), draw(st.integers(1, 3))
    allowed = [list(steps) for steps in brute.patterns(problem) if steps]
    patterns = draw(st.lists(st.sampled_from(allowed[::-1]), min_size=1, max_size=3))
    blocks = [draw(tables(len(steps), width, st.sampled_from([2, 1, 0, -1]))) for steps in patterns]
    workload = workload_of(problem)
    image = np.hstack([workload[:, s] @ np.array(b) for s, b in zip(patterns, blocks, strict=True)])
    u, _, v = np.linalg.svd(image, full_matrices=False)
    dual = {
        "matrix": rounded(u @ v, 8),
        "row_weights": Matrix(draw(tables(1, problem["n"], st.integers(2, 3))), 1),
        "patterns": patterns,
        "changes": Matrix([row for block in blocks for row in block], 3),
    }
    return problem | {"dual": dual}


@settings(max_examples=80)
@given(thresholds() | duals())
def test_the_floors_are_those_of_the_formulas(witness):
    assert_kernel_matches("workload", witness)


@settings(max_examples=10)
@given(thresholds() | duals())
def test_no_claim_past_a_floor_is_established(witness):
    assert_sharp("workload", witness)


@given(thresholds() | duals(), seeds)
def test_a_floor_never_exceeds_the_cost_of_a_factorization(witness, random):
    bounds, workload, n = bounds_of(witness), workload_of(witness), witness["n"]
    _, values, vectors = np.linalg.svd(workload)
    power = 0.5 if witness["noise"] == "gaussian" else 1
    square_root = np.sqrt(values[:, None]) * vectors
    for right in (np.eye(n), workload, square_root, random.normal(size=(n + 2, n))):
        rows = np.sum((workload @ np.linalg.pinv(right)) ** 2, axis=1)
        sensitivity = float(brute.worst_absolute_size(witness, right.tolist())) ** power
        for name, square in (("optimal_max_cost", rows.max()), ("optimal_mean_cost", rows.mean())):
            assert name not in bounds or bounds[name].lower <= sensitivity * square**0.5 + 1e-9


@given(thresholds(), st.fractions(0, 1, max_denominator=1000))
def test_the_cuts_bound_each_step_at_every_threshold(witness, share):
    given = Thresholds(**witness["thresholds"])
    tau = share * max(given.weights)
    for row, price in zip(given.matrix.rows, _step_prices(given, no_progress), strict=True):
        excess = [
            max(weight - tau, Fraction(0)) * x for weight, x in zip(given.weights, row, strict=True)
        ]
        assert 2 * tau * brute.dot(excess, excess) <= price**2


@st.composite
def threshold_inequalities(draw):
    """A and B with BAᵀ = I, with ω and τ. With little disorder the inequality is almost tight."""
    d, disorder = draw(st.integers(1, 6)), draw(st.sampled_from([0.01, 0.1, 1, 3]))
    random, r = draw(seeds), d + draw(st.integers(0, 4))
    omega = np.exp(random.normal(size=d))
    a = np.eye(d, r) / np.sqrt(omega[:, None]) + disorder * random.normal(size=(d, r))
    inverse = np.linalg.pinv(a)
    b = inverse.T + disorder * random.normal(size=(d, r)) @ (np.eye(r) - inverse @ a)
    tau = draw(st.sampled_from([0, disorder, 1])) * random.exponential(size=r)
    return a, b, omega, tau


def assert_threshold_inequality(a, b, omega, tau, factor=1):
    assert np.allclose(b @ a.T, np.eye(len(a)))
    excess = np.maximum(omega[:, None] - tau, 0) * a
    bound = np.sum(b**2) / 2 + tau.sum() + np.sum(excess**2) / 2
    assert omega.sum() <= factor * bound + 1e-9, "the threshold inequality fails"


@settings(max_examples=200)
@given(threshold_inequalities())
def test_the_threshold_inequality_holds(case):
    assert_threshold_inequality(*case)


def test_that_test_fails_if_the_bound_is_a_hundredth_smaller():
    @settings(phases=[Phase.generate])
    @given(threshold_inequalities())
    def stronger(case):
        assert_threshold_inequality(*case, factor=0.99)

    with pytest.raises(AssertionError, match="the threshold inequality fails"):
        stronger()
