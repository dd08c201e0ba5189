"""R alone gets a ball: both sides of its costs, for the very matrix that the user holds."""

import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, special

import certify
from certify import InputError, Limits, check, emit_factorization
from certify.checking.stated_problem import StatedProblem
from certify.emit.writing import certificate_for
from certify.kernel.reader import Matrix
from tests.emit.test_workload import (
    ORDERS,
    emit,
    factors_of,
    square_root_column,
    toeplitz,
)
from tests.support import run

pytestmark = pytest.mark.filterwarnings("ignore:.*(worse than|times smaller|one step|looks made)")
TWICE = np.vstack([np.eye(2), np.eye(2)])
FORMS = st.sampled_from(["square", "tall", "column", "inverse", "inverse column"])


def random_factor(form, n, seed):
    """What is stored, the keywords that say so, and R in floats."""
    random = np.random.default_rng(seed)
    stored = random.normal(size=(n + 3 * (form == "tall"), n)) / 3
    stored[:n] += 2 * np.eye(n)
    keywords = {"toeplitz": "column" in form, "inverse": "inverse" in form}
    stored = stored[:, 0] if keywords["toeplitz"] else stored
    right = toeplitz(stored) if keywords["toeplitz"] else stored
    return stored, keywords, np.linalg.inv(right) if keywords["inverse"] else right


def width(certificate, name="mean_cost"):
    bound = certificate.verdict.bounds[name]
    return float(bound.upper / bound.lower - 1)


def radius_of(certificate):
    return Fraction(factors_of(certificate)["radius"])


@given(FORMS, st.integers(2, 9), st.sampled_from(list(ORDERS)), st.integers(0, 2**32))
def test_the_ball_holds_the_given_file_and_its_costs(form, n, noise, seed):
    stored, keywords, right = random_factor(form, n, seed)
    certificate = emit_factorization(stored, noise=noise, **keywords)
    assert check(certificate, right=stored, inverse=keywords["inverse"])
    assert check(certificate, right=right * (1 + 2.0**-52))

    rows = np.square(np.tri(n) @ np.linalg.pinv(right)).sum(axis=1)
    sensitivity = np.linalg.norm(right, ORDERS[noise], axis=0).max()
    for name, square in (("max_cost", rows.max()), ("mean_cost", rows.mean())):
        bound = certificate.verdict.bounds[name]
        assert bound.lower <= sensitivity * np.sqrt(square) <= bound.upper
        assert width(certificate, name) < 1e-9
        stated = {claim.relation for claim in certificate.verdict.claims if claim.name == name}
        assert stated == {"<=", ">="}


@given(FORMS, st.integers(2, 9), st.booleans(), st.integers(0, 2**32))
def test_the_two_kinds_agree_on_every_error_and_cost(form, n, with_left, seed):
    stored, keywords, right = random_factor(form, n, seed)
    left = np.tri(n) @ np.linalg.pinv(right) if with_left else None
    if with_left and keywords["toeplitz"]:
        left = left[:, 0]
    base = emit_factorization(stored, left, **keywords)
    twin = emit_factorization(stored, left, noise="laplace", **keywords)
    assert (base.verdict.kind, twin.verdict.kind) == ("factorization", "workload")
    errors = certify.factors_of(twin).errors()
    for name in ("max_se", "mean_se", "max_cost", "mean_cost"):
        upper = twin.verdict.bounds[name].upper
        assert float(base.verdict.bounds[name].upper) == pytest.approx(float(upper), rel=1e-4)
        if name.endswith("_se"):  # factors carry over as they are, and a ball is rounded anew
            assert 1 - 1e-4 < getattr(errors, name) / upper <= (1 if with_left else 1 + 1e-4)


def test_a_base_needs_factors_for_counting():
    with pytest.raises(InputError, match="is for prefix sums with Gaussian noise"):
        certify.factors_of(emit_factorization(np.eye(2), noise="gaussian"))
    dual = dict.fromkeys(["matrix", "row_weights", "column_weights"], Matrix([[1]], 1))
    floor = certificate_for("workload", StatedProblem().witness_fields(1) | {"dual": dual})
    with pytest.raises(InputError, match="a floor alone"):
        certify.factors_of(floor)


def test_the_radius_covers_another_way_to_compute_the_matrix():
    steps = np.arange(300)
    certificate = emit_factorization(square_root_column(300), toeplitz=True, noise="gaussian")
    assert check(certificate, right=special.binom(2 * steps, steps) / 4.0**steps)
    assert check(certificate, right=linalg.sqrtm(np.tri(300)).real)
    assert max(map(abs, factors_of(certificate)["inverse_column"]["rows"][0])) < 2**53


@pytest.mark.parametrize("entry", [3, 0.375, Fraction(1, 3), np.float32(1e-3)])
def test_a_factor_that_is_stored_exactly_has_no_radius(entry):
    certificate = emit_factorization([[1, 0], [entry, 1]], both_sides=True)
    assert radius_of(certificate) == 0 and "exactly" in certificate.remarks[0]
    assert check(certificate, right=[[1, 0], [entry, 1]])


def test_a_wider_radius_covers_single_precision(tmp_path):
    right = toeplitz(square_root_column(20)) / 3
    assert not check(emit_factorization(right, both_sides=True), right=right.astype(np.float32))
    assert emit(tmp_path, right, "--radius 1e-7").exit_code == 0
    assert check(tmp_path / "c.json", right=right.astype(np.float32))
    assert radius_of(emit_factorization(right, radius=1e-7)) == Fraction(1, 10**7)


def test_the_largest_radius_is_named_and_works(tmp_path):
    refused = emit(tmp_path, np.eye(4) / 3, "--radius 1 --scale 5")
    assert refused.exit_code == 2
    assert emit(tmp_path, np.eye(4) / 3, f"--scale 5 --radius {refused.stderr.split()[-1]}").stdout


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [({"radius": -1}, "negative"), ({"radius": 0, "left": np.tri(2)}, "L was given")],
)
def test_a_radius_that_cannot_be_had_is_refused(keywords, cause):
    with pytest.raises(InputError, match=cause):
        emit_factorization(np.eye(2), **keywords)


@pytest.mark.parametrize(("condition", "is_rounded"), [(1e5, True), (1e9, False)])
def test_an_ill_conditioned_factor_gets_more_bits(condition, is_rounded):
    u, _, v = np.linalg.svd(np.random.default_rng(1).normal(size=(30, 30)))
    right = u * np.geomspace(1, 1 / condition, 30) @ v
    certificate = emit_factorization(right, noise="gaussian")
    assert width(certificate) < 1e-6 and check(certificate, right=right)
    assert (radius_of(certificate) > 0) == is_rounded


def test_an_ill_conditioned_inverse_is_told_why_its_intervals_are_wide():
    certificate = emit_factorization(linalg.hilbert(6), inverse=True, noise="gaussian")
    assert width(certificate) > 1e-6 and "Save R itself" in certificate.remarks[1]
    assert check(certificate, right=linalg.hilbert(6), inverse=True)


@pytest.mark.parametrize("left", [None, [1 / 0.7, 0.7 / 0.7**2]])
def test_a_scaled_factor_is_called_so(left):
    right, scale = [0.7, 0.0], Fraction(1, 10)
    certificate = emit_factorization(right, left, toeplitz=True, noise="gaussian", scale=scale)
    assert "0.1 times your R" in certificate.remarks[0]
    assert bool(check(certificate, right=[0.07, 0])) == (left is None)
    assert not check(certificate, right=right)


@pytest.mark.parametrize(
    ("right", "keywords", "kind", "reason"),
    [
        (np.eye(2), {}, "factorization", "--both-sides"),
        (np.eye(2), {"left": np.tri(2), "both_sides": True}, "factorization", "L was given"),
        (np.eye(2), {"left": np.tri(2), "noise": "gaussian"}, "workload", "L was given"),
        ([[1, 1]], {"workload": [[2, 2]]}, "workload", "lacks full column rank"),
        # Here L is exact, but S holds 1/√2.
        (TWICE, {"noise": "laplace", "claims": ["max_se <= 8"]}, "workload", "'max_se <= 8'"),
        (TWICE, {"both_sides": True, "claims": ["max_se <= 8"]}, "factorization", "'max_se <= 8'"),
    ],
)
def test_a_one_sided_certificate_says_why(right, keywords, kind, reason):
    certificate = emit_factorization(right, **keywords)
    assert certificate.verdict.kind == kind and certificate.verdict.bounds["max_cost"].lower is None
    assert "one-sided" in certificate.remarks[-1] and reason in certificate.remarks[-1]


@pytest.mark.parametrize("workload", [np.diag([1, 1e-6]), [[1, 1e-6]]])
def test_a_singular_factor_that_gives_only_most_of_the_workload_is_told_so(workload):
    with pytest.warns(match=rf"no L gives LR = W: .* row {len(workload)} "):
        emit_factorization(np.diag([1, 0]), workload=workload, noise="gaussian")


@pytest.mark.parametrize(
    ("inverse", "pattern"),
    [
        ([1, 0, -0.9], {"epochs": 6}),
        ([1, 0, -0.9], {"separation": 9}),
        ([1, -0.3, -0.1, -0.55], {"participations": 3, "separation": 8}),
        ([1, 0.9], {"epochs": 20}),
    ],
)
def test_a_column_has_the_sensitivity_of_its_matrix(inverse, pattern):
    keywords = {"inverse": True, "noise": "gaussian", **pattern}
    column = emit_factorization(inverse, toeplitz=True, length=60, **keywords)
    matrix = emit_factorization(toeplitz(np.pad(inverse, (0, 60 - len(inverse)))), **keywords)
    own, general = (each.verdict.bounds["sensitivity"] for each in (column, matrix))
    assert own.upper < general.upper * Fraction("1.000000001")
    assert own.lower > general.lower * Fraction("0.999999999")


def test_a_long_column_finds_signs_that_neither_agree_nor_alternate():
    column = np.zeros(6000)
    column[[0, 2000]] = 1, -0.5  # so steps 2,000 apart should differ in sign
    certificate = emit_factorization(column, toeplitz=True, noise="gaussian", epochs=6)
    bound = certificate.verdict.bounds["sensitivity"]
    assert float(bound.lower) == float(bound.upper) == pytest.approx(np.sqrt(2 + 4 * 1.5**2))


def test_the_programme_is_left_out_where_it_cannot_help_or_costs_too_much():
    keywords = {"toeplitz": True, "noise": "gaussian", "separation": 49, "length": 300}
    assert "sensitivity" not in factors_of(emit_factorization(square_root_column(99), **keywords))
    limited = emit_factorization([1, 0, -0.9], inverse=True, limits=Limits(work=10**8), **keywords)
    assert "sensitivity" not in factors_of(limited)
    assert "too high" in limited.remarks[1] and "--limit work" in limited.remarks[1]


def test_a_toeplitz_workload_stays_a_column_and_is_padded_with_a_warning(tmp_path):
    (tmp_path / "w.txt").write_text("4\n3\n")
    flags = f"--toeplitz --length 70000 --noise gaussian --workload toeplitz:{tmp_path / 'w.txt'}"
    result = emit(tmp_path, np.ones(1), flags)
    assert "padded with zeros from 2 to 70,000" in result.stderr and "max_cost = 5" in result.stdout
    overwriting = [tmp_path / "right.npy", *flags.split(), "-o", tmp_path / "w.txt"]
    assert run("emit", "factorization", *overwriting).exit_code == 2
    with warnings.catch_warnings(action="error"):
        emit_factorization([1, 0], toeplitz=True, workload=[4, 3], noise="gaussian")
    with pytest.raises(InputError, match="give --length 3"):
        emit_factorization([1, 0], toeplitz=True, workload=[4, 3, 2])


def test_a_ball_past_a_limit_gives_way_to_the_one_sided_witness_even_with_claims(monkeypatch):
    def refuse(*arguments):
        raise certify.InputError("the work is past its limit")

    monkeypatch.setattr("certify.kernel.estimates.admit_ball", refuse)
    found = certify.emit_factorization(np.eye(4), noise="gaussian", claims=["max_cost <= 2"])
    assert found.verdict.whose_costs.startswith("some factorization")
    assert any("past its limit" in remark for remark in found.remarks)
