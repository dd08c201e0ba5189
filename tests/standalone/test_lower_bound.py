"""The floor under every real factorization."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.corpus import judge
from tests.standalone.support import MARGIN, assert_checkers_agree, bounds_of, encode, mp, real
from tests.standalone.witnesses import floors


@pytest.mark.parametrize(
    ("witness", "above", "below"), [({}, 3, 4), ({"rule": "closed-form"}, 8, 9)]
)
def test_the_constant_is_that_of_the_format(first, witness, above, below):
    truth = above * mp.log(2) ** 3 / (below * (mp.mpf(355) / 113) ** 2)
    bounds = bounds_of("lower-bound", witness)
    assert set(bounds) == {("optimal_max_constant", ">="), ("optimal_mean_constant", ">=")}
    assert all(0 <= 1 - real(bound) / truth < real(MARGIN) for bound in bounds.values())
    assert_checkers_agree(first, "lower-bound", witness)


@given(floors())
def test_the_checkers_derive_the_very_same_rational(first, witness):
    floor = bounds_of("lower-bound", witness)["optimal_mean_se", ">="]
    assert 2 <= floor <= witness["n"] + 1  # the error of noise on each item
    exact = ["optimal_max_se", "optimal_mean_se"] * (len(str(floor)) < 900)
    assert_checkers_agree(first, "lower-bound", witness, exact)


@given(st.integers(1, 200) | st.integers(1, 10**30))
@example(1)
@example(2)
def test_the_closed_form_is_just_below_the_theorem(n):
    witness = {"rule": "closed-form", "n": n}
    floor = bounds_of("lower-bound", witness)["optimal_mean_se", ">="]
    with mp.workprec(150):
        H, N = mp.digamma(n + mp.mpf(0.5)) - mp.digamma(0.5) - 1, mp.mpf(2 * n + 1)
        theorem = max(min(n + 1, 3), 2 * n / N + (H * N / n) ** 3 / (9 * mp.pi**2))
        assert 0.999 * theorem <= real(floor) <= theorem
    assert judge(encode("lower-bound", witness)).bounds["optimal_mean_se"].lower == floor
