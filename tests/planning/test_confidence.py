"""The bound on a sum of Laplace variables, against its integral and against exact laws."""

from fractions import Fraction as F
from math import exp, prod, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from certify.planning.confidence import HIGHEST, standard_errors_for

LEVELS = [F(1, 2), F(9, 10), F(95, 100), F(99, 100), F(999_999, 10**6)]


def bound_by_quadrature(k):
    def tail(v):
        return 2 * stats.norm.sf(k / sqrt(v))

    bend = k * k / 3
    slope = (tail(bend * 1.00001) - tail(bend * 0.99999)) / (bend * 0.00002)
    convex, _ = integrate.quad(lambda v: tail(v) * exp(-v), 0, bend, epsabs=0)
    return convex + exp(-bend) * (tail(bend) + slope)


@pytest.mark.parametrize("confidence", LEVELS)
def test_the_closed_form_is_the_integral(confidence):
    k = float(standard_errors_for(confidence))
    assert bound_by_quadrature(k - 0.0001) < 1 - confidence < bound_by_quadrature(k - 0.0002)


@given(st.sets(st.integers(1, 30), min_size=1, max_size=5), st.sampled_from([*LEVELS, HIGHEST]))
def test_every_sum_of_laplace_variables_is_covered(scales, confidence):
    """With distinct scales, partial fractions give the exact law of the sum."""
    radius = float(standard_errors_for(confidence)) * sqrt(2 * sum(b * b for b in scales))
    tail = sum(
        exp(-radius / b) * prod(F(b * b, b * b - c * c) for c in scales - {b}) for b in scales
    )
    assert 0 < tail <= 1 - confidence
