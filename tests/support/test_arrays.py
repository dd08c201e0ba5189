"""Arrays as exact numbers."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.emit.fitting.arrays import exact_if_short
from certify.support.arrays import binary_value, exactly
from certify.support.rationals import exact_matrix
from tests.support import fractions_of

FLOATS = st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5)


@given(FLOATS)
def test_floats_become_the_fractions_that_they_are(row):
    expected = exact_matrix([list(map(Fraction, row))])
    assert exactly(np.array([row]), binary_value, Fraction(1)) == expected
    short = exact_if_short(np.array([row]))
    assert short is None or fractions_of(short) == [row]


@pytest.mark.parametrize(
    "row",
    [[2**60, 2**60 + 1], [1e300, 1e-300], [Fraction(2**60 + 1, 2**60)], [1 + 2.0**-40]],
)
def test_what_floats_would_round_is_not_taken_for_short(row):
    assert exact_if_short(np.array([row])) is None
