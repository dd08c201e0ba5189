"""Pairs and polynomial proofs."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.standalone.support import assert_checkers_agree, encode, shipped, spell
from tests.standalone.witnesses import grids, positive, small


@settings(max_examples=8)
@given(grids(2, 3, small), grids(3, 2, small), st.integers(1, 4))
def test_non_norm_with_any_parts(first, A, B, d):
    witness = shipped("non-norm")["witness"]
    part = [[sum(x * B[i][j] for i, x in enumerate(row)) for j in (0, 1)] for row in A]
    rest = [[2 * d * (j <= t) - part[t][j] for j in (0, 1)] for t in (0, 1)]
    witness["parts"] = [
        {
            "matrix": {"denominator": d, "rows": rows},
            "left": {"denominator": d, "rows": left},
            "right": {"denominator": 1, "rows": right},
        }
        for rows, left, right in [(part, A, B), (rest, rest, [[1, 0], [0, 1]])]
    ]
    rational = ["t2_max_cost_squared", "t2_mean_cost_squared", "psi_minimum", "determinant_ratio"]
    assert_checkers_agree(first, "non-norm", witness, rational)


@given(st.lists(st.integers(-50, 50), min_size=8, max_size=8), positive)
def test_goals_and_hypotheses_are_those_of_the_format(point, beta):
    a, b, c, d, m, p, s, g = point
    at = dict(zip("abcdmpsg", point, strict=True))
    D, delta, cube = p * s - g * g, a * d - b * c, [1 + e * x for x in point[:4] for e in (-1, 1)]
    psi = c * c + d * d + (a - c) ** 2 + (b - d) ** 2 - Fraction(3, 2) * delta**2
    discs = [m - a * a - b * b, m - (a + c) ** 2 - (b + d) ** 2]

    def value(polynomial):
        return sum(x * math.prod(map(at.get, letters)) for letters, x in polynomial.items())

    for name, goal, hypotheses in [
        ("gram", 2 * s + p - 2 * g - 2 * beta * D, [p, D, 1 - p, (1 - g) ** 2 - D]),
        ("psi", psi - beta, cube),
        ("determinant", beta * m - delta**2, cube + discs),
    ]:
        terms = [term(1, i) for i in range(len(hypotheses))]
        proof = {"multiplier": [], "terms": terms}
        inequality = second.Inequality(name, {"bound": spell(beta), "proof": proof})
        assert value(inequality.goal) == goal * inequality.goal_denominator
        assert [value(factors[-1]) for _, factors, _ in inequality.cases[0][1]] == hypotheses


def term(coefficient, *hypotheses, square=None):
    square = {"1": 1} if square is None else square
    return {"coefficient": coefficient, "hypotheses": list(hypotheses), "square": square}


def vacuous(*multiplier):
    return {"multiplier": list(multiplier), "terms": []}


@pytest.mark.parametrize(
    "proof",
    [
        vacuous(),
        vacuous(term(0)),
        vacuous(term(1, square={})),
        vacuous(term(1), term(-1)),
        {"split": {}, "nonnegative": vacuous(term(1, 4)), "nonpositive": vacuous(term(1, 4))},
    ],
)
def test_a_true_identity_with_a_zero_multiplier_proves_nothing(first, proof):
    witness = shipped("non-norm")["witness"] | {"gram": {"bound": 100, "proof": proof}}
    data = encode("non-norm", witness, "t2_mean_cost_squared >= 100")
    assert second.judge(data).status == first(data)["exit_status"] == 1
