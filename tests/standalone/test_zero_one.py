"""The constants and the optimum of 0/1 factorizations."""

import math
from itertools import product

import pytest
from hypothesis import given, settings

from certify.standalone import check as second
from tests.standalone.support import MARGIN, assert_checkers_agree, bounds_of, encode, mp, real
from tests.standalone.witnesses import covers


@settings(max_examples=20)
@given(covers())
def test_zero_one_constants(first, witness):
    r0, r1 = real(witness["left_cutoff"]), real(witness["right_cutoff"])
    P, pieces = witness["binomial_cutoff"], [(real(x), real(y)) for x, y in witness["cover"]]
    kappa = max(
        mp.cbrt(r0**2) * (1 + mp.log1p(1 / r0)),
        (1 + mp.log1p(r1)) / mp.cbrt(r1),
        *(
            (mp.log1p((x + y) / 2) + r * mp.log1p(2 / (x + y))) / mp.cbrt(r)
            for x, y in pieces
            for r in (x, y)
        ),
    )
    pairs = [(a, b) for a, b in product(range(1, P), repeat=2) if a * a * b < P]
    C = max(
        kappa + mp.log(2 + P) / mp.cbrt(P),
        *(mp.log((1 + a + b) * math.comb(a + b, a)) / mp.cbrt(a * a * b) for a, b in pairs),
    )
    bounds = bounds_of("zero-one", witness)
    assert 0 <= real(bounds["entropy_constant", "<="]) / kappa - 1 < real(MARGIN)
    assert 0 <= real(bounds["binomial_constant", "<="]) / C - 1 < real(MARGIN)
    assert_checkers_agree(first, "zero-one", witness)


@pytest.mark.parametrize("n", [1, 2, 3, 5, 6, 9, 10, 20, 27])
def test_just_the_optimal_ones_pass(first, n):
    pairs = list(product(range(1, 4), range(1, 10)))
    best = min(a * a * b for a, b in product(range(1, 30), repeat=2) if math.comb(a + b, a) > n)
    for a, b in pairs:
        witness = {"left_cutoff": 1, "right_cutoff": 1, "cover": [], "binomial_cutoff": 19}
        witness["optimum"] = {"n": n, "column_ones": a, "row_ones": b}
        data = encode("zero-one", witness, f"zero_one_max_se = {2 * a * a * b}")
        optimal = math.comb(a + b, a) > n and a * a * b == best
        assert second.judge(data).status == first(data)["exit_status"] == (0 if optimal else 1)
