"""The floor under every real factorization."""

from hypothesis import given

from certify.standalone import check as second
from tests.standalone.support import MARGIN, assert_checkers_agree, bounds_of, encode, mp, real
from tests.standalone.witnesses import floors


def test_the_constant_is_that_of_the_format(first):
    truth = 3 * mp.log(2) ** 3 / (4 * (mp.mpf(355) / 113) ** 2)
    bounds = second.judge(encode("lower-bound", {})).derived.bounds
    assert set(bounds) == {("optimal_max_constant", ">="), ("optimal_mean_constant", ">=")}
    assert all(0 <= 1 - real(bound) / truth < real(MARGIN) for bound in bounds.values())
    assert_checkers_agree(first, "lower-bound", {})


@given(floors())
def test_the_checkers_derive_the_very_same_rational(first, witness):
    floor = bounds_of("lower-bound", witness)["optimal_mean_se", ">="]
    assert 2 <= floor <= witness["n"] + 1  # the error of noise on each item
    exact = ["optimal_max_se", "optimal_mean_se"] * (len(str(floor)) < 900)
    assert_checkers_agree(first, "lower-bound", witness, exact)
