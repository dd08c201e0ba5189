"""`certify export matrices`: the files hold the factors that the certificate is about."""

import re
from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg

import certify
from certify.emit.writing import certificate_for
from certify.kernel.errors import InputError
from certify.kernel.factorization import Base
from certify.support.rationals import exact_matrix
from tests.constructions.samples import (
    EXACT_BASE,
    MIXED_BASE,
    OVERLAPPING,
    base_certificate,
    cascade_plan,
    lift_plan,
    upper,
)
from tests.support import CERTIFICATES, ROOT, run

pytestmark = pytest.mark.filterwarnings("ignore:.*(worse than|times smaller)")
TOWER = ROOT / "tests" / "corpus" / "version-2" / "mechanism-tower.json"
THIRD = Fraction(1, 3)
# In floats 49·(1/49) is not 1, and this slack would magnify the difference past 10¹³.
TINY_SLACK = Base(
    exact_matrix([[49]]), exact_matrix([[Fraction(1, 49)]]), Fraction(1, 49) + Fraction(1, 10**30)
)


def export(certificate, tmp_path, *arguments):
    certificate.save(tmp_path / "a.json")
    return run("export", "matrices", tmp_path / "a.json", "-o", tmp_path / "out", *arguments)


def factors_in(tmp_path):
    return np.load(tmp_path / "out" / "L.npy"), np.load(tmp_path / "out" / "R.npy")


def workload_certificate(workload, **factors):
    fields = {"padding": Fraction(1, 2), "change": exact_matrix([[1]])}
    fields |= {name: exact_matrix(rows) for name, rows in factors.items()}
    witness = {"n": 3, "workload": workload, "noise": "gaussian", "factors": fields}
    return certificate_for("workload", witness)


@pytest.mark.parametrize(
    ("make", "note"),
    [
        (lambda: base_certificate(MIXED_BASE), "The rows R[2:4] are completion.\n"),
        (lambda: base_certificate(EXACT_BASE), "No row of R is completion.\n"),
        (lambda: base_certificate(TINY_SLACK), "The rows R[1:2] are completion.\n"),
        (lambda: lift_plan(MIXED_BASE, [2], 24), "each later block of 4 rows.\n"),
        (lambda: cascade_plan(OVERLAPPING, [1, 2], 9), "No row of R is completion.\n"),
        (lambda: certify.Certificate.load(TOWER), "are completion.\n"),
    ],
)
def test_the_factors_of_counting_have_the_certified_errors(tmp_path, make, note):
    certificate = make()
    result = export(certificate, tmp_path)
    assert result.exit_code == 0 and result.stdout.endswith(note)
    left, right = factors_in(tmp_path)
    assert left @ right == pytest.approx(np.tri(len(left)), abs=1e-12)
    exact = certify.factors_of(certificate)
    assert (left == exact.left().astype(float)).all()
    assert (right == exact.right().astype(float)).all()
    error = 2 * (left**2).sum(axis=1).max() * abs(right).sum(axis=0).max() ** 2
    assert error <= upper(certificate, "max_se") * (1 + 1e-12)


def test_the_rows_named_in_a_lift_are_those_that_hold_a_slack(tmp_path):
    result = export(lift_plan(MIXED_BASE, [1], 24), tmp_path)
    named = re.search(r"R\[(\d+):(\d+)\].* block of (\d+)", result.stdout)
    first, stop, block = map(int, named.groups())
    _, right = factors_in(tmp_path)
    slacks = [2 / 3, 3 / 2]
    for rows in right.reshape(-1, block, 24):
        assert [set(row) - {0} for row in rows[first:stop]] == [{slack} for slack in slacks]


@pytest.mark.parametrize(
    ("workload", "factors", "wanted"),
    [
        (
            {"name": "matrix", "entries": exact_matrix([[1, THIRD, 0], [2, 0, -1]])},
            {"left": [[1], [2]], "right": [[1, 0, THIRD]]},
            [[1, 1 / 3, 0], [2, 0, -1]],
        ),
        (
            {"name": "decay", "parameter": THIRD},
            {"left_column": [[1, THIRD]], "right_column": [[1, -1]]},
            [[1, 0, 0], [1 / 3, 1, 0], [1 / 9, 1 / 3, 1]],
        ),
    ],
)
def test_padded_factors_give_the_workload_at_the_certified_cost(
    tmp_path, workload, factors, wanted
):
    certificate = workload_certificate(workload, **factors)
    result = export(certificate, tmp_path)
    left, right = factors_in(tmp_path)
    assert f"R[{len(right) - 3}:{len(right)}] are padding" in result.stdout
    assert (right[-3:] == np.eye(3) / 2).all()
    assert left @ right == pytest.approx(np.array(wanted), abs=1e-14)
    cost = np.linalg.norm(left, axis=1).max() * np.linalg.norm(right, axis=0).max()
    assert cost == pytest.approx(float(upper(certificate, "max_cost")), rel=1e-12)


@pytest.mark.parametrize(
    ("right", "toeplitz", "exact_file"),
    [
        ([[1, 0], [0.3, 0.7]], False, "R.npy"),
        ([[1, 0], [0.3, 0.7], [1, 1]], False, "R.npy"),
        ([1, 0.3], True, "R.npy"),
        ([[1, 0], [THIRD, 1]], False, "R.txt"),
        ([1, THIRD], True, "R.txt"),
    ],
)
def test_a_ball_gives_an_r_that_lies_in_it_and_the_best_l(tmp_path, right, toeplitz, exact_file):
    keywords = {"toeplitz": toeplitz, "workload": "decay:0.5", "noise": "gaussian"}
    certificate = certify.emit_factorization(right, **keywords)
    assert exact_file in export(certificate, tmp_path).stdout
    assert (
        run("check", tmp_path / "a.json", "--right", tmp_path / "out" / exact_file).exit_code == 0
    )
    left, found = factors_in(tmp_path)
    assert found == pytest.approx(np.array(right, dtype=float))
    if toeplitz:
        left, found = (linalg.toeplitz(column, [0, 0]) for column in (left, found))
    assert left == pytest.approx([[1, 0], [0.5, 1]] @ np.linalg.pinv(found))


@pytest.mark.parametrize(
    ("left", "note"), [([1, -1], "No row of R is padding"), ([1, -1, 1e-9], "padding g = ")]
)
def test_columns_that_are_too_long_for_matrices_are_written_as_columns(tmp_path, left, note):
    certificate = certify.emit_factorization(
        np.ones(9),
        np.pad(left, (0, 9 - len(left))),
        toeplitz=True,
        workload="window:1",
        claims=["n = 9"],
    )
    assert note in export(certificate, tmp_path, "--limit", "entries=80").stdout
    assert [factor.shape for factor in factors_in(tmp_path)] == [(9,), (9,)]


def past_floats():
    return base_certificate(
        Base(exact_matrix([[Fraction(1, 10**400)]]), exact_matrix([[10**400]]), Fraction(10**400))
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: certify.emit_tree("binary"), "certify plan --using"),
        (certify.emit_lower_bound, "holds no factors"),
        (lambda: certify.emit_lower_bound(length=2, noise="gaussian"), "a floor alone"),
        (lambda: certify.Certificate.load(CERTIFICATES / "plan-max-1e6.json"), "limit 'entries'"),
        (past_floats, "float64"),
    ],
)
def test_what_has_no_factors_in_floats_is_refused_and_nothing_is_made(tmp_path, make, message):
    result = export(make(), tmp_path)
    assert result.exit_code == 2 and message in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_failure_to_write_one_file_leaves_the_other_as_it_was(tmp_path):
    (tmp_path / "out" / "R.npy").mkdir(parents=True)
    (tmp_path / "out" / "L.npy").write_text("older")
    assert export(base_certificate(EXACT_BASE), tmp_path).exit_code == 2
    assert (tmp_path / "out" / "L.npy").read_text() == "older"


def test_a_failure_to_write_leaves_no_new_folder(tmp_path, monkeypatch):
    def fail(contents):
        raise InputError("the disk is full")

    monkeypatch.setattr("certify.cli.export.write_atomically", fail)
    assert export(base_certificate(EXACT_BASE), tmp_path).exit_code == 2
    assert not (tmp_path / "out").exists()


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "out").write_text("older")
    result = export(base_certificate(EXACT_BASE), tmp_path)
    assert result.exit_code == 2 and "not a folder" in result.stderr


def test_factors_and_their_errors_print_a_short_summary():
    factors = certify.factors_of(base_certificate(EXACT_BASE))
    assert repr(factors) == "<Factorization of length 2, inner dimension 2>"
    assert repr(factors.errors()) == "<Errors right_norm ≈ 1, max_se ≈ 4, mean_se ≈ 3>"
    weights = [Fraction(10**20 + level, 10**20) for level in range(26)]
    assert len(repr(certify.lift_errors(factors, weights, 10**18))) < 100
