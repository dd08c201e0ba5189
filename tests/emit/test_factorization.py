"""From a user's matrices to a certificate."""

import json
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, sparse

from certify.checking.certificate import Certificate
from certify.emit.factorization import emit_factorization
from certify.kernel.errors import InputError
from tests.support import CERTIFICATES, ROOT, run

SAMPLES = ROOT.parent / "shared/samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text()) if SAMPLES.is_dir() else {}
pytestmark = pytest.mark.filterwarnings("ignore:.*worse than noise")
random_factors = pytest.mark.filterwarnings("ignore:.*(times smaller|one step)")


def true_errors(right):
    left = np.tri(right.shape[1]) @ np.linalg.pinv(right)
    squares = 2 * (left**2).sum(axis=1) * np.abs(right).sum(axis=0).max() ** 2
    return {"max_se": squares.max(), "mean_se": squares.mean()}


def assert_tight(certificate, errors):
    for name in ("max_se", "mean_se"):
        assert 1 - 1e-6 <= certificate.verdict.bounds[name].upper / errors[name] <= 1.0001


def square_root_of_t(n):
    column = np.cumprod([1, *(1 - 1 / (2 * np.arange(1, n)))])
    return linalg.toeplitz(column, np.zeros(n))


def good_pair(n=12):
    right = np.eye(n) + np.random.default_rng(0).normal(size=(n, n)) / 10
    return np.tri(n) @ np.linalg.inv(right), right


def emit(tmp_path, right, left=None, *flags):
    np.save(tmp_path / "R.npy", right)
    if left is not None:
        np.save(tmp_path / "L.npy", left)
        flags = ("--left", tmp_path / "L.npy", *flags)
    return run("emit", "factorization", tmp_path / "R.npy", *flags, "-o", tmp_path / "c.json")


@pytest.mark.skipif(not EXPECTED, reason="the sample files of other tools are not here")
@pytest.mark.parametrize("name", EXPECTED or [None])
def test_other_tools_files_are_certified_tightly(tmp_path, name):
    command = ["emit", "factorization", SAMPLES / name, "-o", tmp_path / "c.json"]
    assert run(*command).exit_code == 0
    assert_tight(Certificate.load(tmp_path / "c.json"), EXPECTED[name])
    for metric in ("max_se", "mean_se"):
        claim = f"{metric} <= {0.99 * EXPECTED[name][metric]}"
        assert run(*command, "--claim", claim).exit_code == 1


@random_factors
@given(st.integers(1, 12), st.integers(0, 20), st.integers(-300, 300), st.integers(0, 2**32))
def test_any_shape_at_any_scale_is_tight(n, extra_rows, exponent, seed):
    right = np.random.default_rng(seed).normal(size=(n + extra_rows, n))
    certificate = emit_factorization(right * 10.0**exponent)
    assert_tight(certificate, true_errors(right))
    norm = certificate.verdict.bounds["right_norm"].upper / Fraction(10) ** exponent
    assert float(norm) == pytest.approx(np.abs(right).sum(axis=0).max(), rel=1e-4)


@random_factors
@given(st.integers(2, 40), st.floats(0.01, 3000), st.booleans(), st.integers(0, 2**32))
def test_a_diagonal_part_is_left_out_only_if_completion_rebuilds_it(n, height, normalised, seed):
    dense = height * np.random.default_rng(seed).random((1 + n // 5, n))
    right = np.vstack([np.eye(n), dense])
    if normalised:
        right /= right.sum(axis=0)
    certificate = emit_factorization(sparse.csr_array(right))
    assert_tight(certificate, true_errors(right))
    if height < 3:
        stored = len(json.loads(certificate.data)["witness"]["right"]["rows"])
        assert stored == (len(dense) if normalised else len(right))


@pytest.mark.parametrize("normalised_in", [np.float64, np.float32])
def test_a_thin_factor_keeps_its_form_in_single_precision(normalised_in):
    base = json.loads((CERTIFICATES / "base-mean-1024.json").read_text())["witness"]["right"]
    dense = np.array(base["rows"]) / base["denominator"]
    right = np.vstack([np.diag(1 - dense.sum(axis=0)), dense])
    single = right.astype(normalised_in)
    single = (single / single.sum(axis=0)).astype(np.float32)
    from_single, from_double = emit_factorization(single), emit_factorization(right)
    assert len(from_single.data) < 1.001 * len(from_double.data) < 600_000
    for name in ("max_se", "mean_se"):
        ratio = from_single.verdict.bounds[name].upper / from_double.verdict.bounds[name].upper
        assert abs(ratio - 1) < 1e-6


@random_factors
@pytest.mark.parametrize("condition", [1e3, 1e6, 1e9])
def test_an_ill_conditioned_factor_is_tight(condition):
    u, _, v = np.linalg.svd(np.random.default_rng(1).normal(size=(30, 30)))
    right = u * np.geomspace(1, 1 / condition, 30) @ v
    assert_tight(emit_factorization(right), true_errors(right))


@pytest.mark.parametrize(
    ("left", "right", "max_se"),
    [
        (np.tri(3, dtype=int), np.eye(3, dtype=bool), 6),
        (np.tri(3) * 0.2, np.eye(3) * 5, 6),
        (
            [[Fraction(1, 3), 0], [Fraction(1, 3), Fraction(1, 7)]],
            [[3, 0], [0, 7]],
            Fraction(116, 9),
        ),
        ([[Fraction(1, 10**30 + 1)]], [[10**30 + 1]], 2),
        ([[1, 0], [0, 1]], [[1, 0], [1, 1]], 8),
        (None, np.eye(5), 10),
    ],
)
def test_an_exact_pair_loses_nothing(left, right, max_se):
    verdict = emit_factorization(right, left).verdict
    assert verdict.bounds["max_se"].upper == max_se
    assert verdict.notes == ("LR = T holds exactly as given.",)


def test_a_given_left_factor_is_kept_and_its_cost_is_printed(tmp_path):
    left, right = good_pair()
    result = emit(tmp_path, right.astype(np.float32), left.astype(np.float32))
    assert "residual T − LR is" in result.stdout
    assert "after completion" in result.stdout
    percent = float(result.stdout.split("completion added ")[1].split("%")[0])
    bounds, errors = Certificate.load(tmp_path / "c.json").verdict.bounds, true_errors(right)
    loss = max(bounds[name].upper / errors[name] for name in errors) - 1
    assert percent == pytest.approx(100 * loss, rel=0.1)


def test_scale_moves_the_norms_and_leaves_the_errors():
    _, right = good_pair()
    certificate = emit_factorization(right / np.abs(right).sum(axis=0).max(), scale=Fraction("3.8"))
    assert float(certificate.verdict.bounds["right_norm"].upper) == pytest.approx(3.8, rel=1e-4)
    assert_tight(certificate, true_errors(right))


LEFT, RIGHT = good_pair()
TALL = np.vstack([RIGHT, np.ones(12)])
TALL_LEFT = np.tri(12) @ np.linalg.pinv(TALL)


@pytest.mark.parametrize(
    ("right", "left", "cause"),
    [
        (np.ones((4, 3)), None, "rank-deficient: to working precision column 2 depends"),
        (np.diag([1, 0, 1]), None, "rank-deficient: column 2 is zero"),
        (np.zeros((2, 2)), None, "rank-deficient"),
        (np.ones((3, 3)), np.eye(3), "rank-deficient"),
        (np.diag([1, np.nan]), None, "row 2, column 2"),
        (np.diag([1, 1e-200]), None, "differ too much in size"),
        (TALL.T, None, "use --transpose"),
        (TALL_LEFT, TALL, "swapped"),
        (TALL, TALL_LEFT.T, "save L.T"),
        (RIGHT, LEFT[:5], "L must be 12×12"),
        (LEFT, RIGHT, "swapped"),
        (RIGHT.T, LEFT.T, "use --transpose"),
        (RIGHT.T, LEFT, "R alone is stored transposed"),
        (RIGHT[:, ::-1], LEFT[::-1], "upper-triangular"),
        (RIGHT, LEFT.round(2), "too imprecise"),
        (RIGHT, LEFT * 2, "more than the 1% allowed"),
        (RIGHT, LEFT * 0, "nowhere near"),
    ],
)
def test_unusable_factors_name_the_cause_and_leave_the_old_file(tmp_path, right, left, cause):
    (tmp_path / "c.json").write_text("old")
    result = emit(tmp_path, right, left)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert (tmp_path / "c.json").read_text() == "old"


@pytest.mark.parametrize(
    "right", [[[1, 2], [3]], [1, 2], [[]], [[1j]], [["1"]], [[None]], [[float("inf")]]]
)
def test_the_library_refuses_what_is_no_real_matrix(right):
    with pytest.raises(InputError):
        emit_factorization(right)


def test_transpose_reads_a_factor_that_is_stored_the_other_way(tmp_path):
    assert emit(tmp_path, TALL.T, TALL_LEFT.T, "--transpose").exit_code == 0
    assert_tight(Certificate.load(tmp_path / "c.json"), true_errors(TALL))


def test_a_square_factor_warns_only_when_its_transpose_is_much_better(tmp_path):
    assert "--transpose" not in emit(tmp_path, square_root_of_t(32)).stderr
    result = emit(tmp_path, square_root_of_t(32).T)
    assert (result.exit_code, "--transpose" in result.stderr) == (0, True)


def test_the_input_is_never_overwritten(tmp_path):
    (tmp_path / "R.txt").write_text("1 0\n0 1\n")
    assert run("emit", "factorization", tmp_path / "R.txt", "-o", tmp_path / "R.txt").exit_code == 2
    assert (tmp_path / "R.txt").read_text() == "1 0\n0 1\n"


def emit_text(tmp_path, text, *flags):
    (tmp_path / "R.txt").write_text(text)
    return run("emit", "factorization", tmp_path / "R.txt", *flags, "-o", tmp_path / "c.json")


@pytest.mark.parametrize(
    ("text", "flags", "account"),
    [
        ("1 0\n0 1", [], "2×2; skipped nothing"),
        ("1 0 0\n0 1 0", ["--transpose"], "3×2 from the transpose; skipped nothing"),
        (
            "Ours\n# a\n,x,y\nu,1,0 # b\nv,0,1\n,,",
            [],
            "2×2; skipped 2 comments (lines 2, 4), the title (line 1), the header (line 3),"
            " the index column, the empty row (line 6)",
        ),
        (
            "2 2 2\n1 1 1\n2 2 1",
            ["--triplets"],
            "2×2 from 2 triplets counted from 1; skipped the size line",
        ),
    ],
)
def test_the_command_says_what_it_read_and_skipped(tmp_path, text, flags, account):
    result = emit_text(tmp_path, text, *flags)
    assert result.stderr == f"certify: {tmp_path / 'R.txt'}: read R as {account}\n"
    assert result.exit_code == 0 and "skipped" not in result.stdout


def test_it_says_so_before_a_refusal_too(tmp_path):
    assert "read R as 2×2; skipped the header" in emit_text(tmp_path, "a,b\n1,1\n1,1").stderr


def test_an_inverse_is_not_called_r(tmp_path):
    assert "read R⁻¹ as 2×2" in emit_text(tmp_path, "1,0\n-1,1", "--inverse").stderr


def test_only_a_result_worse_than_plain_noise_in_both_errors_warns():
    warnings.simplefilter("error")
    with pytest.warns(match="worse than noise on each item alone.*misread"):
        emit_factorization(np.diag([1, 1, 1, 0.9]))
    emit_factorization(np.eye(7) / 3)
    right = np.vstack([np.eye(16), np.full(16, 0.3)])
    errors = true_errors(right)
    assert errors["max_se"] < 32 and errors["mean_se"] > 17.05
    emit_factorization(right)


@pytest.mark.parametrize(("separator", "status"), [("\n", 0), (",", 2)])
def test_a_lone_column_or_row_points_to_toeplitz(tmp_path, separator, status):
    right = square_root_of_t(5)
    text = separator.join(map(str, right[:, 0]))
    result = emit_text(tmp_path, text)
    assert result.exit_code == status and "use --toeplitz" in result.stderr
    np.savetxt(tmp_path / "L.txt", right)
    for flags in (
        [],
        ["--transpose"],
        ["--left", tmp_path / "R.txt"],
        ["--left", tmp_path / "L.txt"],
    ):
        assert emit_text(tmp_path, text, "--toeplitz", *flags).exit_code == 0
        assert_tight(Certificate.load(tmp_path / "c.json"), true_errors(right))


def test_masked_entries_are_refused():
    masked = np.ma.masked_equal([[1, 7], [0, 1]], 7)
    for factors in ([masked], [list(masked)], [np.eye(2), masked]):
        with pytest.raises(InputError, match=r"masked.*filled\(0\)"):
            emit_factorization(*factors)
    assert emit_factorization(np.ma.array(np.eye(2))).verdict.bounds["max_se"].upper == 4
