"""Kind `workload`, against its formulas and against what its quantities mean."""

from fractions import Fraction
from hashlib import sha256

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certify.emit.writing import spelled
from certify.kernel.reader import Matrix
from certify.kernel.workload_matrix import digest
from tests.kernel import workload_definitions as brute
from tests.kernel.comparing import assert_kernel_matches, assert_sharp
from tests.standalone.witnesses import workload_witnesses
from tests.support import document, verdict_of


def bounds_of(witness):
    return verdict_of(document("workload", witness, "n >= 1")).bounds


def exact_prefix_sums(n, change, **problem):
    """T = T·I."""
    factors = {
        "left_column": Matrix([[1] * n], 1),
        "right_column": Matrix([[1]], 1),
        "padding": 0,
        "change": Matrix([change], 1),
    }
    return {"n": n, "workload": {"name": "prefix"}, "factors": factors} | problem


@settings(max_examples=100)
@given(workload_witnesses())
def test_the_bounds_are_those_of_trying_every_pattern_and_rank(witness):
    assert_kernel_matches("workload", witness)


@settings(max_examples=15)
@given(workload_witnesses(longest=5))
def test_no_claim_past_a_bound_is_established(witness):
    assert_sharp("workload", witness)


@settings(max_examples=100)
@given(workload_witnesses(longest=7))
def test_the_bounds_hold_of_the_true_workload_and_of_every_pattern_and_sign(witness):
    bounds = bounds_of(witness)
    assume("sensitivity" in bounds and "factors" in witness)
    witness = spelled(witness)
    gaussian = witness["noise"] == "gaussian"
    degree = 2 if gaussian else 1
    left, right = brute.factors(witness)
    assert bounds["sensitivity"].lower ** degree <= brute.worst_signed_size(witness, right)
    assert bounds["sensitivity"].upper ** degree >= brute.worst_absolute_size(witness, right)

    n, padding = witness["n"], Fraction(witness["factors"]["padding"])
    padded = right + [[padding * (i == j) for j in range(n)] for i in range(n)]
    square = brute.worst_absolute_size(witness, padded) ** (2 // degree)
    missing = brute.missing_squares(witness, brute.true_workload(witness), 0)
    rows = [brute.dot(row, row) + e / padding**2 for row, e in zip(left, missing, strict=True)]
    assert bounds["max_cost"].upper ** 2 >= square * max(rows)
    assert bounds["mean_cost"].upper ** 2 >= square * sum(rows) / len(rows)


@given(workload_witnesses(longest=6), st.integers(0, 2**32))
def test_a_floor_never_exceeds_the_cost_of_a_factorization(witness, seed):
    bounds = bounds_of(witness)
    assume("optimal_max_cost" in bounds)
    workload = np.array(brute.true_workload(spelled(witness)), dtype=float)
    _, singular, basis = np.linalg.svd(workload)
    square_root = np.sqrt(singular[:, None] + 1e-6) * basis[: len(singular)]
    n = workload.shape[1]
    for right in (np.eye(n), square_root, np.random.default_rng(seed).normal(size=(n + 2, n))):
        rows = np.sum((workload @ np.linalg.pinv(right)) ** 2, axis=1)
        least_sensitivity = np.linalg.norm(right, axis=0).max() * (1 + 1e-6)  # of any problem
        assert bounds["optimal_max_cost"].lower <= least_sensitivity * np.sqrt(rows.max())
        assert bounds["optimal_mean_cost"].lower <= least_sensitivity * np.sqrt(rows.mean())


def test_a_false_claim_on_the_sensitivity_is_called_false_with_its_steps():
    witness = exact_prefix_sums(
        9, [0, 1, 0, 0, -1], noise="laplace", participation={"most": 3, "separation": 3}
    )
    false, open_ = verdict_of(
        document("workload", witness, "sensitivity <= 1.5", "sensitivity <= 2")
    ).problems
    assert "is false: sensitivity >= 2" in false
    assert "at 1, 4 (counted from 0) by 1, -1" in false
    assert "is not established" in open_ and "false" not in open_


@pytest.mark.parametrize("factor", [1, 6])
def test_a_digest_is_that_of_the_matrix_in_lowest_terms(factor):
    matrix = Matrix([[1, 0], [-3, 4]], 2).over(2 * factor)
    assert digest(matrix) == sha256(b"2\n1,0\n-3,4\n").hexdigest()
