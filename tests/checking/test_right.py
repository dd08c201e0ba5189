"""`--right`: the reader's own matrix must lie in the certificate's ball."""

import json
from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
from certify.checking.right_file import inverse_distance
from tests.checking.witnesses import ball, exact, padded, toeplitz
from tests.coq.support import needs_coq
from tests.support import run

RADIUS = F(1, 1024)
COLUMN = [1, F(1, 2), F(3, 8), 0]
SQUARE = toeplitz(COLUMN)
TALL = [*SQUARE, [1, 1, 0, 0]]
BALLS = {"column": ball(COLUMN, RADIUS), "square": ball(SQUARE, RADIUS), "tall": ball(TALL, RADIUS)}
HAIR = F(1, 10**40)  # which no float can see


def objections(name, right, **keywords):
    result = certify.check(BALLS[name], right=right, **keywords)
    found = " ".join(result.objections(result.files[0]))
    assert result.exit_status == (1 if found else 0)
    return found


def moved(matrix, place, amount):
    changed = np.array(matrix, object)
    changed[place] += amount
    return changed


def inverse_of(matrix):
    rows = sympy.Matrix(np.array(matrix, object).tolist()).inv().tolist()
    return np.array([[F(entry.p, entry.q) for entry in row] for row in rows], object)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("name", "right"), [("column", SQUARE), ("square", SQUARE), ("tall", TALL)]
)
def test_each_entry_may_reach_the_edge_and_no_further(name, right, sign):
    for row, column in np.ndindex(np.shape(right)):
        assert not objections(name, moved(right, (row, column), sign * RADIUS))
        outside = moved(right, (row, column), sign * (RADIUS + HAIR))
        assert f"row {row + 1}, column {column + 1} " in objections(name, outside)


@pytest.mark.parametrize("name", ["column", "square"])
def test_a_column_is_a_toeplitz_matrix_padded_with_zeros(name):
    for same in (COLUMN, COLUMN[:3], [COLUMN], np.array(COLUMN, np.float32)[:, None]):
        assert not objections(name, same)
    assert "row 3, column 1 " in objections(name, COLUMN[:2])
    assert "row 4, column 1 " in objections(name, [1, 0.4, 0.3, 0.2])
    assert "5×5 matrix, and R is 4×4" in objections(name, [*COLUMN, 0])


def test_other_shapes_and_the_transpose_are_mismatches():
    assert "5×4 matrix, and R is 4×4" in objections("square", TALL)
    assert "4×4 matrix, and R is 5×4" in objections("tall", COLUMN)
    assert "not square" in objections("tall", TALL, inverse=True)
    assert "row 1, column 2 " in objections("column", np.transpose(SQUARE))
    assert objections("square", np.array([[np.int64(1)] * 4] * 4, object))


@pytest.mark.parametrize("name", ["column", "square"])
@pytest.mark.parametrize("as_column", [True, False])
def test_an_inverse_is_inside_outside_or_not_established(name, as_column):
    def answer(share):
        inverse = inverse_of(toeplitz(moved(COLUMN, 3, share * RADIUS)))
        return objections(name, inverse[:, 0] if as_column else inverse, inverse=True)

    assert not answer(0) and not answer(F(99, 100))
    assert "is not in the ball: its entry in row 4, column 1 " in answer(F(101, 100))
    for doubtful in answer(1), answer(1 + HAIR), answer(5000):
        assert "not established" in doubtful and "not in the ball" not in doubtful


def test_a_singular_inverse_is_never_accepted():
    assert "not established" in objections("square", np.zeros((4, 4)), inverse=True)
    assert "not established" in objections("column", [0, 1], inverse=True)


@settings(max_examples=40)
@given(st.booleans(), st.lists(st.integers(-9, 9), min_size=18, max_size=18), st.integers(12, 900))
def test_the_distance_of_an_inverse_encloses_the_true_one(is_toeplitz, entries, scale):
    own, shift = np.array(entries, object).reshape(2, 3, 3)
    centre = own + 30 * np.eye(3, dtype=int)
    right = centre + shift * F(30, scale)
    if is_toeplitz:
        centre, right = (np.array(toeplitz(each[:, 0]), object) for each in (centre, right))
    if sympy.Matrix(right.tolist()).det() == 0:
        return
    held = [exact(each[:, 0] if is_toeplitz else each) for each in (centre, inverse_of(right))]
    found = inverse_distance(*held, is_toeplitz, certify.Limits())
    assert found is not None or scale < 100
    if found is not None:
        gaps = abs(right - centre)
        assert found.least <= gaps[found.place] and gaps.max() <= found.most


def test_a_decimal_is_its_nearest_float_and_a_fraction_is_exact(tmp_path):
    (tmp_path / "decimal.txt").write_text("1\n0.1\n")
    (tmp_path / "fraction.txt").write_text("1\n1/10\n")
    for name, entry in ("decimal.txt", 0.1), ("fraction.txt", F(1, 10)):
        certificate = ball(np.array([1, entry], object))
        held = {path.name for path in tmp_path.iterdir() if certify.check(certificate, right=path)}
        assert held == {name}


def test_a_one_sided_certificate_never_meets_it():
    for certificate in padded(np.eye(4), np.tri(4), 0), "base-max-0004", "tree-binary":
        result = certify.check(certificate, right=np.eye(4))
        assert result.exit_status == 1 and "one-sided" in repr(result)


def test_one_certificate_must_hold_the_matrix_and_meet_the_rest():
    cheap, own = BALLS["column"], ball([1, 0, 0, 0])
    question = {"noise": "gaussian", "require": ["n = 4", "max_cost <= 1.9"]}
    assert certify.check(cheap, own, **question) and certify.check(cheap, own, right=np.eye(4))
    assert not certify.check(cheap, own, right=np.eye(4), **question)
    assert not certify.check(own, right=np.eye(4), require=["n = 4"])  # that asks about counting


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    BALLS["column"].save("c.json")
    np.save("R.npy", np.array(COLUMN, float))
    np.save("other.npy", np.eye(4))


def test_the_command_names_what_it_read_and_what_it_trusts(saved):
    met = run("check", "c.json", "--right", "R.npy")
    assert met.exit_code == 0
    for words in "n = 4", "within 0.000976", "R.npy was read as 1×4", "proofs/right.md":
        assert words in met.stdout.partition("Requirements met")[2]
    missed = run("check", "c.json", "--right", "other.npy", "--json")
    told = json.loads(missed.stdout)
    assert missed.exit_code == 1 and told["established_by"] == []
    assert "row 2, column 1" in told["certificates"][0]["objections"][0]
    assert "holds" not in " ".join(told["certificates"][0]["remarks"])


@pytest.mark.parametrize("command", ["check", "prove"])
def test_a_guess_or_a_slip_is_status_2(saved, command):
    np.savetxt("guess.csv", [np.arange(4), *np.eye(4)], "%d", ",")
    slips = {"--right guess.csv": "guess", "--right no.npy": "no such", "--inverse": "--right"}
    for flags, cause in slips.items():
        result = run(command, "c.json", *flags.split())
        assert (result.exit_code, result.stdout) == (2, "") and cause in result.stderr


def test_the_theorems_cannot_overwrite_a_matrix(saved):
    for flags in ["--right", "R.npy"], ["--workload", "toeplitz:R.npy"]:
        result = run("prove", "c.json", *flags, "-o", "R.npy")
        assert result.exit_code == 2 and "own input" in result.stderr


@needs_coq
def test_prove_says_that_python_compared_the_matrix():
    result = certify.prove(BALLS["column"], ball([1, 0, 0, 0]), right=COLUMN)
    own, other = result.proofs
    assert result and other and result.established_by == (own,)
    assert "Python compared" in own.notes[-1] and "not in the ball" in other.objections[0]
    assert result.to_json()["certificates"][0]["n"] == 4


@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize("as_column", [False, True])
def test_the_text_from_which_a_ball_was_emitted_lies_in_it(tmp_path, as_column, inverse):
    column = [1, -0.2, 0.1, 0.3]
    path, output = tmp_path / "given.csv", tmp_path / "c.json"
    np.savetxt(path, column if as_column else toeplitz(column), "%s", ",")
    held = ["--inverse"] if inverse else []
    form = ["--toeplitz", "--length", 40] if as_column else []
    assert (
        run("emit", "factorization", path, "--both-sides", *held, *form, "-o", output).exit_code
        == 0
    )
    assert run("check", output, "--right", path, *held).exit_code == 0
    assert run("check", output, "--right", path, *([] if inverse else ["--inverse"])).exit_code == 1


@pytest.mark.parametrize("other", [0.5, -1])
def test_a_long_integer_in_a_list_is_not_rounded_into_the_ball(other):
    """NumPy would make floats of both lists."""
    certificate = ball(np.array([2**63, other], object))
    for form in (lambda first: [first, other]), (lambda first: [[first, 0], [other, first]]):
        assert certify.check(certificate, right=form(2**63))
        assert not certify.check(certificate, right=form(2**63 + 1))


def test_nor_is_one_in_a_table_of_mixed_columns():
    certificate = ball(np.array([2**53, 0], object))
    for first, met in (2**53, True), (2**53 + 1, False):
        for library in (pd, pl):
            frame = library.DataFrame({"a": [first, 0], "b": [0.0, 2.0**53]})
            assert bool(certify.check(certificate, right=frame)) is met
