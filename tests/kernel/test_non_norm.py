import json
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mpoly_ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel.errors import Rejected
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.non_norm import GOALS
from certify.kernel.polynomials import Hypothesis, prove_nonnegative, read_proof
from certify.kernel.reader import Matrix, Node
from tests.corpus import valid
from tests.kernel.comparing import assert_kernel_matches, tables
from tests.kernel.definitions import inequality, times
from tests.support import CERTIFICATES

RING = fmpq_mpoly_ctx.get(("x", "y"))
X, Y = RING.gens()
MONOMIALS = {"1": X**0, "x": X, "y": Y, "x*y": X * Y, "y*y": Y * Y}


def term(coefficient, *hypotheses, square=None):
    square = {"1": 1} if square is None else square
    return {"coefficient": coefficient, "hypotheses": list(hypotheses), "square": square}


def case(*terms, multiplier=None):
    return {"multiplier": multiplier or [term(1)], "terms": list(terms)}


def proves(proof, goal, *hypotheses):
    try:
        cases = read_proof(Node(proof, "proof", DEFAULT_LIMITS), RING, list(hypotheses))
        prove_nonnegative(goal, cases)
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("name", GOALS)
def test_goals_and_hypotheses_are_those_of_the_format(name):
    point = {x: 1000**i + i for i, x in enumerate("psgabcdm", 1)}
    goal, hypotheses = GOALS[name](fmpq(5, 7))
    at = [point[x] for x in goal.context().names()]
    values = [Fraction(str(p(*at))) for p in (goal, *(h.polynomial for h in hypotheses))]
    strict = {i for i, hypothesis in enumerate(hypotheses) if hypothesis.strict}
    assert (values[0], values[1:], strict) == inequality(name, Fraction(5, 7), **point)


def test_the_sharp_certificate_agrees_with_the_definitions():
    witness = json.loads((CERTIFICATES / "non-norm.json").read_bytes())["witness"]
    bounds = assert_kernel_matches("non-norm", witness).bounds
    assert bounds["t2_max_cost_squared"].lower == bounds["t2_max_cost_squared"].upper == 2


@settings(max_examples=15)
@given(tables(2, 3, st.integers(-4, 4)), tables(3, 2, st.integers(-4, 4)), st.integers(1, 4))
def test_costs_and_gaps_of_any_decomposition(left, right, unit):
    product, witness = times(left, right), valid("non-norm")["witness"]
    rest = [[6 * unit * (j <= i) - product[i][j] for j in (0, 1)] for i in (0, 1)]
    matrices = [
        (Matrix(product, 3 * unit), Matrix(left, 3), Matrix(right, unit)),
        (Matrix(rest, 3 * unit), Matrix([[1, 0], [0, 1]], unit), Matrix(rest, 3)),
    ]
    parts = [dict(zip(("matrix", "left", "right"), each, strict=True)) for each in matrices]
    assert assert_kernel_matches("non-norm", witness | {"parts": parts}).verified


def test_a_negative_bound_on_a_squared_cost_counts_as_zero():
    # p·(2s + p − 2g + 2D) = 2D + 2pD + (p − g)² + g²
    terms = [term(2, 1), term(2, 0, 1), term(1, square={"p": 1, "g": -1}), term(1, square={"g": 1})]
    gram = {"bound": -1, "proof": case(*terms, multiplier=[term(1, 0)])}
    verdict = assert_kernel_matches("non-norm", valid("non-norm")["witness"] | {"gram": gram})
    assert verdict.bounds["t2_mean_cost_squared"].lower == 0


polynomials = st.dictionaries(st.sampled_from(list(MONOMIALS)), st.integers(-3, 3).filter(bool))


@given(st.lists(st.tuples(st.integers(0, 3), st.lists(st.integers(0, 1), max_size=3), polynomials)))
def test_a_true_identity_passes_and_no_other_goal_does(parts):
    known, goal = [1 - X, X * Y + 2], 0 * X
    for coefficient, chosen, square in parts:
        value = sum((c * MONOMIALS[monomial] for monomial, c in square.items()), 0 * X) ** 2
        goal += coefficient * value * known[0] ** chosen.count(0) * known[1] ** chosen.count(1)
    proof = case(*(term(c, *chosen, square=square) for c, chosen, square in parts))
    hypotheses = list(map(Hypothesis, known))
    assert proves(proof, goal, *hypotheses)
    for error in (fmpq(1, 10**40), X, X**9 * Y**9):
        assert not proves(proof, goal - error, *hypotheses)


def test_each_side_of_a_split_knows_only_its_own_sign():
    proof = {"split": {"x": 1}, "nonnegative": case(term(1, 0)), "nonpositive": case(term(1, 0))}
    assert not proves(proof, X) and not proves(proof, -X)
    proof |= {"nonnegative": case(term(1, 2)), "nonpositive": case(term(1, 0), term(1, 2))}
    assert proves(proof, X, Hypothesis(2 * X), Hypothesis(Y))


def test_only_a_strict_hypothesis_may_be_cancelled():
    # xy ≥ 0 and x ≥ 0 do not give y ≥ 0, but x > 0 does.
    proof = case(term(1, 1), multiplier=[term(1, 0)])
    assert proves(proof, Y, Hypothesis(X, strict=True), Hypothesis(X * Y))
    assert not proves(proof, Y, Hypothesis(X), Hypothesis(X * Y))


def test_a_square_may_be_cancelled_only_beside_a_positive_term():
    square = term(1, square={"x": 1})
    assert not proves(case(term(1, 0), multiplier=[square]), Y, Hypothesis(X * X * Y))
    both = case(term(1, 0), multiplier=[square, term(1, square={"1": -1})])
    assert proves(both, Y, Hypothesis(X * X * Y + Y))
