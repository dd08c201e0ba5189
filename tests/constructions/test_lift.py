from dataclasses import astuple
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.constructions.explicit import factors_of
from certify.constructions.factorization import Factorization
from certify.constructions.lifting import iterated_lift, lift, lift_errors
from certify.kernel.errors import InputError
from certify.kernel.limits import Limits
from tests.constructions.definitions import errors_of, paper_lift, prefix_sums
from tests.constructions.samples import (
    EXACT_BASE,
    MIXED_BASE,
    base_certificate,
    bases,
    lift_plan,
    positive,
    shipped,
    upper,
)

# Its columns differ in norm, so the first few of a lift's columns fall short of Δ·Σ 1/α.
UNEVEN = Factorization.from_matrices([[2, 0], [2, F(1, 3)]], [[F(1, 2), 0], [0, 3]])
ONE = Factorization.from_matrices([[1]], [[1]])


def matrices(factors):
    return factors.left(), factors.right()


def completed(base):
    return factors_of(base_certificate(base))


@given(bases() | st.sampled_from([MIXED_BASE, EXACT_BASE]))
def test_completed_factors_are_exact_and_have_the_certified_errors(base):
    certificate = base_certificate(base)
    left, right = matrices(factors := factors_of(certificate))
    assert (left @ right == prefix_sums(factors.length)).all()
    certified = tuple(upper(certificate, name) for name in ("right_norm", "max_se", "mean_se"))
    assert errors_of(left, right) == astuple(factors.errors()) == certified


def test_a_shipped_base_completes_to_just_under_its_bounds():
    certificate = shipped("base-max-0128")
    errors = factors_of(certificate).errors()
    assert 0 <= 1 - errors.max_se / upper(certificate, "max_se") < F(1, 2**79)


@settings(max_examples=20)
@given(bases(), bases(), positive)
def test_the_lift_is_the_papers_operation(first, second, alpha):
    first, second = completed(first), completed(second)
    left, right = matrices(lifted := lift(first, second, alpha))
    expected_left, expected_right = paper_lift(matrices(first), matrices(second), alpha)
    assert np.array_equal(left, expected_left) and np.array_equal(right, expected_right)
    assert (left @ right == prefix_sums(lifted.length)).all()


@pytest.mark.parametrize("length", [1, 2, 3, 7, 12, 13, 24, 25, 40, 62])
def test_iteration_goes_from_left_to_right_and_truncates(length):
    left, right = matrices(UNEVEN)
    for alpha in (F(2, 3), 5):
        left, right = paper_lift((left, right), matrices(UNEVEN), alpha)
    left, right = left[:length], right[:, :length]
    assert all(
        map(
            np.array_equal,
            matrices(iterated_lift(UNEVEN, [F(2, 3), 5]).truncated(length)),
            (left, right),
        )
    )

    def used(left, right):
        rows = (left != 0).any(axis=0) | (right != 0).any(axis=1)
        return left[:, rows], right[rows]

    short = matrices(iterated_lift(UNEVEN, [F(2, 3), 5], length))
    assert all(map(np.array_equal, used(*short), used(left, right)))


@pytest.mark.parametrize(
    ("base", "alphas"),
    [(MIXED_BASE, [F(3, 2), F(2, 7), 1]), (EXACT_BASE, [1, F(5, 4), F(1, 2)])],
)
def test_the_kernels_bound_is_the_explicit_error_at_every_length(base, alphas):
    whole = iterated_lift(completed(base), alphas, 300)
    squares = np.array([sum(row[row != 0] ** 2) for row in whole.left()])
    norms = np.array([sum(abs(column[column != 0])) for column in whole.right().T])
    for n in range(1, 301):
        certificate, factor = lift_plan(base, alphas, n), 2 * norms[:n].max() ** 2
        assert upper(certificate, "max_se") == factor * squares[:n].max()
        assert upper(certificate, "mean_se") == factor * squares[:n].sum() / n


@pytest.mark.parametrize("base", [UNEVEN, ONE, lift(ONE, ONE, 3)])
def test_errors_without_a_matrix_are_exact(base):
    alphas = [F(1, 3), 2, F(4, 5), 7][: 4 if base is ONE else 2]
    whole = iterated_lift(base, alphas)
    for n in range(1, min(whole.length, 100) + 1):
        assert lift_errors(base, alphas, n) == whole.truncated(n).errors()
    assert lift_errors(base, alphas) == whole.errors()


def test_errors_at_a_length_that_no_matrix_could_have():
    errors = lift_errors(UNEVEN, [1] * 39)
    assert errors.max_se == 40**3 * UNEVEN.errors().max_se


def test_a_long_base_lifts_to_a_few_thousand_steps():
    base = factors_of(shipped("base-mean-0064"))
    lifted = iterated_lift(base, [F(9, 10)], 3000)
    assert lifted.inner_dimension < 4000
    assert lifted.errors() == lift_errors(base, [F(9, 10)], 3000)


def test_a_lift_passes_as_a_factorization():
    lifted = iterated_lift(completed(MIXED_BASE), [F(1, 2), 3], 100)
    certificate = lifted.certificate()
    assert certificate.verdict.notes == ("LR = T holds exactly as given.",)
    assert upper(certificate, "mean_se") == lifted.errors().mean_se


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lift(ONE, ONE, 0), "alpha must be positive"),
        (lambda: lift(ONE, ONE, 0.5), "an int or a Fraction"),
        (lambda: iterated_lift(ONE, [1], 5), "reaches only 4 steps"),
        (lambda: lift_errors(ONE, [-1]), "alpha must be positive"),
        (lambda: ONE.truncated(2), "cannot truncate 1 steps to 2"),
        (lambda: ONE.truncated(0), "at least 1"),
        (lambda: Factorization.from_matrices([[1, 0]], [[1]]), "n×r"),
        (lambda: Factorization.from_matrices([], []), "n×r"),
        (lambda: Factorization.from_matrices([[1.0]], [[1]]), "an int or a Fraction"),
        (
            lambda: Factorization.from_matrices([[1, 0], [1, 1]], [[1, F(1, 2**99)], [0, 1]]),
            "not exactly T",
        ),
        (lambda: factors_of(shipped("cascade-max")), "found one of kind 'cascade'"),
        (lambda: factors_of("base.json"), "Certificate.load"),
        (lambda: factors_of(shipped("plan-mean-1e9")), "limit 'dimension'"),
        (lambda: completed(MIXED_BASE).certificate(limits=Limits(digits=1)), "limit 'digits'"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
