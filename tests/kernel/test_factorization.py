from fractions import Fraction
from math import ceil
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel import factorization, residuals
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.reader import Matrix
from certify.kernel.verdict import no_progress
from tests.corpus import judge, valid
from tests.kernel.comparing import assert_kernel_matches, assert_sharp, bases, tables
from tests.kernel.definitions import times
from tests.support import document

DENSE = (st.integers(1, 4), st.integers(2, 5))
THIN = (st.integers(8, 9), st.integers(1, 2))


@pytest.mark.parametrize("shape", [DENSE, THIN], ids=["dense", "thin"])
@settings(max_examples=25)
@given(data=st.data(), largest=st.sampled_from([6, 2**70]))
def test_bounds_are_those_of_the_completed_factors(shape, data, largest):
    witness = data.draw(bases(*shape, largest=largest if shape is DENSE else 6))
    assert assert_kernel_matches("factorization", witness).verified


@given(n=st.integers(1, 8), r=st.integers(1, 3), data=st.data())
def test_a_column_without_slack_must_be_exact(n, r, data):
    left = [[1, *row] for row in data.draw(tables(n, r - 1, st.integers(-1, 1)))]
    right = data.draw(tables(r, n, st.integers(-1, 1)))
    for i, row in enumerate(right):  # column 0 is exact, and has no slack
        row[0] = 3 * (i == 0)
    witness = {"n": n, "left": Matrix(left, 1), "right": Matrix(right, 3)}
    assert_kernel_matches("factorization", witness | {"right_norm": 1})
    left[data.draw(st.integers(0, n - 1))][0] = 2
    assert not assert_kernel_matches("factorization", witness | {"right_norm": 1}).verified


@pytest.mark.parametrize(("n", "r"), [(4, 3), (8, 2)], ids=["dense", "thin"])
def test_rounded_weights_are_sound_and_within_the_margin(n, r):
    draw = Random(n).randrange
    left = Matrix([[draw(-9, 9) for _ in range(r)] for _ in range(n)], 7)
    right = Matrix([[draw(-(2**300), 2**300) for _ in range(n)] for _ in range(r)], 2**300)
    witness = {"n": n, "right_norm": Fraction(3 * r + 1, 3), "left": left, "right": right}
    assert assert_kernel_matches("factorization", witness).verified
    assert_sharp("factorization", witness)


@pytest.mark.parametrize(
    ("slacks", "scale"),
    [
        ([2**512 - 1, 2**512 + 1], (2**1024 - 1) ** 2),
        ([2**1024, 2**1023], 2**2128),
        ([2**512 + 1, 2**512 + 3], 2**80 * (2**512 + 3) ** 2),
    ],
    ids=["just below", "at", "above"],
)
def test_weights_are_rounded_as_the_format_says_on_each_side_of_the_threshold(slacks, scale):
    budget = max(slacks)
    right = Matrix([[budget - slack for slack in slacks]], 1)
    witness = {"n": 2, "right_norm": budget, "left": Matrix([[0], [0]], 1), "right": right}
    bound = 2 * budget**2 * sum(Fraction(ceil(Fraction(scale, g * g)), scale) for g in slacks)
    verdict = judge(document("factorization", witness, f"max_se <= {bound}"))
    assert verdict.verified and verdict.bounds["max_se"].upper == bound
    claim = f"max_se <= {bound - Fraction(1, bound.denominator)}"
    assert judge(document("factorization", witness, claim)).status == "rejected"


@pytest.mark.parametrize("block", [1, 3, 7])
def test_both_routes_give_the_residuals_in_blocks_of_any_size(block, monkeypatch):
    monkeypatch.setattr(residuals, "BLOCK", block)
    draw, n, r, unit = Random(block).randrange, 7, 3, 5
    a = [[draw(-(2**65), 2**65) for _ in range(r)] for _ in range(n)]
    b, weightings = ([[draw(-9, 9) for _ in range(n)] for _ in range(rows)] for rows in (r, 2))
    errors = [
        [unit * (j <= t) - entry for j, entry in enumerate(row)]
        for t, row in enumerate(times(a, b))
    ]
    expected = [
        [sum(w * e * e for w, e in zip(weights, row, strict=True)) for row in errors]
        for weights in weightings
    ]
    assert residuals.by_product(a, b, unit, weightings, no_progress) == expected
    assert [residuals.by_expansion(a, b, unit, w, no_progress) for w in weightings] == expected


def test_an_error_in_the_last_row_of_a_second_block_is_seen():
    n = residuals.BLOCK + 1
    left, right = Matrix([[1]] * n, 1), Matrix([[1] + [0] * (n - 1)], 1)
    witness = {"n": n, "right_norm": 1, "left": left, "right": right}
    assert judge(document("factorization", witness, f"max_se <= {2 * n}")).verified
    assert not judge(document("factorization", witness, f"max_se <= {2 * n - 1}")).verified
    left.rows[-1] = [2]
    assert f"row {n - 1} of LR" in judge(document("factorization", witness, "n = 1")).problems[0]


def test_rational_roots_and_logarithms_are_exact():
    left, right = Matrix([[3, 0], [3, 4]], 7), Matrix([[28, 0], [0, 21]], 12)
    witness = {"n": 2, "right_norm": Fraction(7, 3), "left": left, "right": right}
    base = factorization.Base(left, right, witness["right_norm"])
    assert factorization.complete(base, DEFAULT_LIMITS, no_progress).exact_as_given
    claims = ("left_max_norm <= 5/7", "base_max_constant <= 50/9")
    assert judge(document("factorization", witness, *claims)).verified


def test_the_verdict_says_whether_the_factors_were_completed():
    assert judge(valid("factorization-exact")).notes == ("LR = T holds exactly as given.",)
    # In the last, only row 1 needs completing.
    partly = valid("factorization")
    partly["witness"]["left"]["rows"][0] = [4]
    for certificate in (valid("factorization"), valid("factorization-thin"), partly):
        assert judge(certificate).notes[0].startswith("LR = T holds after completion")
