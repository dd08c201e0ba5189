"""The ball, against its formulas and against the true costs of the matrices that it holds."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certify.emit.writing import spelled
from certify.kernel.quantities import statement
from certify.kernel.reader import Matrix
from tests.corpus import edited, places
from tests.kernel import workload_definitions as brute
from tests.kernel.comparing import assert_kernel_matches, assert_sharp
from tests.standalone.witnesses import participations
from tests.support import document, verdict_of

WORKLOADS = [
    {"name": "prefix"},
    {"name": "window", "parameter": 2},
    {"name": "momentum", "parameter": Fraction(2, 3)},
    {"name": "toeplitz", "column": Matrix([[3]], 2)},
]
SLACK = 1e-9  # for the floats of the brute force


def rounded(values, bits):
    return Matrix(np.rint(np.atleast_2d(values) * 2**bits).astype(int).tolist(), 2**bits)


@st.composite
def balls(draw):
    """Coarse inverses and wide radii, so that every allowance of the rule matters."""
    n, shape = draw(st.integers(1, 4)), draw(st.sampled_from(["toeplitz", "square", "tall"]))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    participation, steps = draw(participations(n))
    bits = draw(st.sampled_from([4, 6, 30]))
    ball = {
        "radius": draw(st.sampled_from([0, Fraction(1, 1000), Fraction(1, 50), Fraction(1, 9)])),
        "change": Matrix([[draw(st.sampled_from([1, -1])) * (j in steps) for j in range(n)]], 1),
    }
    workload = draw(st.sampled_from(WORKLOADS))
    if shape == "toeplitz":
        column = np.append(1, np.rint(random.normal(size=n - 1) * 3) / 8)
        inverse = np.linalg.inv(np.array(brute.toeplitz(column), dtype=float))
        ball |= {"right_column": rounded(column, 3), "inverse_column": rounded(inverse[:, 0], bits)}
        ball |= draw(st.sampled_from([{}, {"sensitivity": "programme"}]))
    else:
        height = n + 2 * (shape == "tall")
        right = np.eye(height, n) + np.rint(random.normal(size=(height, n)) * 2) / 8
        square = right if shape == "square" else np.linalg.qr(right).R
        ball |= {"right": rounded(right, 3), "inverse": rounded(np.linalg.pinv(square), bits)}
        entries = rounded(random.normal(size=(3, n)), 2)
        workload = draw(st.sampled_from([workload, {"name": "matrix", "entries": entries}]))
    noise = draw(st.sampled_from(["laplace", "gaussian"]))
    return {"n": n, "workload": workload, "noise": noise, "ball": ball} | participation


def bounds_of(witness):
    return verdict_of(document("workload", witness, "n >= 1")).bounds


def edge_matrices(witness, random):
    """Corners of the ball: at random, and those that most stretch or shrink a direction of R."""
    centre = np.array(brute.factors(witness)[1], dtype=float)
    u, _, v = np.linalg.svd(centre, full_matrices=False)
    signs = [np.sign(centre), np.sign(np.outer(u[:, -1], v[-1])), np.ones_like(centre)]
    signs += list(random.choice([-1, 1], size=(2, *centre.shape)))
    radius = float(Fraction(witness["ball"]["radius"]))
    return [centre + way * radius * sign for sign, way in product(signs, (1, -1))]


def sensitivity_range(witness, right):
    """The true sensitivity lies between that over signs and that over absolute products."""
    power = 0.5 if witness["noise"] == "gaussian" else 1
    sizes = (brute.worst_signed_size(witness, right), brute.worst_absolute_size(witness, right))
    return [float(size) ** power for size in sizes]


def assert_true_of_the_ball(witness, bounds, random):
    workload = np.array(brute.true_workload(witness), dtype=float)
    for right in edge_matrices(witness, random):
        least, most = sensitivity_range(witness, right.tolist())
        assert bounds["sensitivity"].lower <= least + SLACK
        assert bounds["sensitivity"].upper >= most - SLACK
        inverse = np.linalg.pinv(right)
        best = workload @ inverse
        other = best + random.normal(size=best.shape) @ (np.eye(len(right)) - right @ inverse)
        assert np.allclose(best @ right, workload) and np.allclose(other @ right, workload)
        for name, overall in (("max_cost", np.max), ("mean_cost", np.mean)):
            norms = [np.sqrt(overall(np.sum(left**2, axis=1))) for left in (best, other)]
            assert bounds[name].lower <= least * min(norms) + SLACK
            assert bounds[name].upper >= most * norms[0] - SLACK


@settings(max_examples=80)
@given(balls())
def test_the_bounds_are_those_of_the_formulas(witness):
    assert_kernel_matches("workload", witness)


@settings(max_examples=8)
@given(balls())
def test_no_claim_past_a_bound_is_established(witness):
    assert_sharp("workload", witness)


@settings(max_examples=60)
@given(balls(), st.integers(0, 2**32))
def test_the_bounds_hold_on_the_edge_of_the_ball_and_for_other_left_factors(witness, seed):
    bounds = bounds_of(witness)
    assume(bounds)
    assert_true_of_the_ball(spelled(witness), bounds, np.random.default_rng(seed))


@settings(max_examples=60)
@given(balls(), st.data())
def test_no_edit_of_a_ball_moves_a_bound_past_the_true_value(witness, data):
    witness = spelled(witness)
    numbers = [place for place in places(witness["ball"]) if isinstance(place[1], int)]
    path, number = data.draw(st.sampled_from(numbers))
    new = data.draw(st.sampled_from([0, -number, 2 * number, number + 1, number * 7 // 8]))
    witness = edited(witness, ("ball", *path), new)
    if bounds := bounds_of(witness):
        assert_true_of_the_ball(witness, bounds, np.random.default_rng(0))


def identity(n, **ball):
    one = Matrix([[1]], 1)
    ball = {"radius": 0, "change": one, "right_column": one, "inverse_column": one} | ball
    return {"n": n, "workload": {"name": "prefix"}, "noise": "laplace", "ball": ball}


def test_an_exact_inverse_and_no_radius_give_exact_errors():
    assert verdict_of(document("workload", identity(3), "max_se = 6", "mean_se = 4"))


@pytest.mark.parametrize(
    ("radius", "inverse", "holds"),
    [(Fraction(99, 200), 1, True), (Fraction(1, 2), 1, False), (0, 2, False), (0, 0, False)],
)
def test_a_ball_that_may_hold_a_singular_matrix_is_rejected(radius, inverse, holds):
    witness = identity(2, radius=radius, inverse_column=Matrix([[inverse]], 1))
    assert bool(bounds_of(witness)) == holds


def test_a_sentence_names_the_length_and_a_radius_that_is_not_too_large():
    verdict = verdict_of(document("workload", identity(3, radius=Fraction(2, 300)), "n = 3"))
    for name in ("sensitivity", "mean_cost", "max_se"):
        sentence = statement(name, verdict.bounds, problem=verdict.problem)
        assert "n = 3" in sentence and "every R within 0.00666 of" in sentence
