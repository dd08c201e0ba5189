"""From a user's matrices and a stated problem to a certificate of kind `workload`."""

import json
import warnings
from fractions import Fraction
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

from certify import Certificate, InputError, Rejected, check, emit_factorization
from certify.emit.fitting.factor_algebra import toeplitz_quotient
from certify.emit.fitting.given_factors import Given, inverted
from tests.support import ROOT, run

SAMPLES = ROOT.parent / "shared/samples/workloads"
STEPS = np.arange(24)
LAGS = np.subtract.outer(STEPS, STEPS)
WORKLOADS = {
    "prefix": np.tri(24),
    "window:5": np.tril(LAGS < 5),
    "decay:0.9": np.tril(0.9**LAGS),
    "momentum:0.9": np.tril((1 - 0.9 ** (LAGS + 1)) / 0.1),
    "means": np.tri(24) / (STEPS[:, None] + 1),
}
pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(worse than|times smaller|one step|too few steps)"
)
ORDERS = {"laplace": 1, "gaussian": 2}


def square_root_column(n):
    return np.cumprod([1, *(1 - 1 / (2 * np.arange(1, n)))])


def toeplitz(column):
    return linalg.toeplitz(column, np.zeros(len(column)))


def intervals(n):
    return np.array([np.isin(range(n), range(*ends)) for ends in combinations(range(n + 1), 2)])


def changes(n, most, separation):
    for count in range(1, most + 1):
        for steps in combinations(range(n), count):
            if all(later - earlier >= separation for earlier, later in pairwise(steps)):
                for signs in product([1, -1], repeat=count - 1):
                    yield list(steps), np.array([1, *signs])


def exact_size(right, noise, most, separation):
    """The largest ℓ1 norm or squared ℓ2 norm over all patterns and signs, in fractions."""
    exact = np.vectorize(Fraction, otypes=[object])(right)
    images = (exact[:, steps] @ signs for steps, signs in changes(len(exact.T), most, separation))
    return max(sum(abs(image) ** ORDERS[noise]) for image in images)


def figures(certificate):
    bounds = certificate.verdict.bounds
    return [float(bounds[name].upper) for name in ("sensitivity", "max_cost", "mean_cost")]


def expected_figures(workload, right, sensitivity):
    rows = np.square(workload @ np.linalg.pinv(right)).sum(axis=1)
    return pytest.approx(sensitivity * np.sqrt([1, rows.max(), rows.mean()]), rel=1e-6)


def factors_of(certificate):
    witness = json.loads(certificate.data)["witness"]
    return witness.get("factors") or witness["ball"]


def emit(tmp_path, right, flags, **other_files):
    arguments = flags.split()
    for name, array in {"right": right, **other_files}.items():
        np.save(tmp_path / f"{name}.npy", array)
        arguments += [f"--{name}"] * (name != "right") + [tmp_path / f"{name}.npy"]
    return run("emit", "factorization", *arguments, "-o", tmp_path / "c.json")


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files of other tools are not here")
@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("dense_prefix_64", "", [1, 2.304719, 2.099869]),
        ("dense_momentum_64", "--workload momentum:0.9", [1, 14.33952, 11.43799]),
        ("dense_epochs_64", "--epochs 4", [1, 5.785730, 4.407855]),
        ("banded_128", "--participations 16 --separation 8", [4, 17.97305, 13.57092]),
        (
            "blt_200_column",
            "--toeplitz --participations 3 --separation 20",
            [3.797712, 6.358073, 5.970932],
        ),
        ("rows_normalised_128", "--separation 8", [4.358009, 24.27805, 19.47010]),
        ("hdmm_ranges_64", "--noise laplace", [1, 5.571555, 3.926398]),
    ],
)
def test_other_tools_factors_have_their_figures(tmp_path, name, flags, expected):
    files = {"workload": intervals(64)} if "hdmm" in name else {}
    result = emit(tmp_path, np.load(SAMPLES / f"{name}.npy"), f"--noise gaussian {flags}", **files)
    assert result.exit_code == 0 and "warning" not in result.stderr
    certificate = Certificate.load(tmp_path / "c.json")
    assert figures(certificate) == pytest.approx(expected, rel=1e-5)
    for bound in certificate.verdict.bounds.values():
        assert bound.lower > bound.upper * (1 - 1e-6)


@pytest.mark.parametrize("noise", ORDERS)
@pytest.mark.parametrize("name", WORKLOADS)
def test_every_form_of_one_factor_has_the_figures_of_the_definition(name, noise):
    column = square_root_column(24)
    right = toeplitz(column)
    inverse = np.linalg.inv(right)
    left = WORKLOADS[name] @ inverse
    sensitivity = np.linalg.norm(right[:, [0, 5, 10]].sum(axis=1), ORDERS[noise])
    problem = {"workload": name, "noise": noise, "participations": 3, "separation": 5}
    for certificate in (
        emit_factorization(right, **problem),
        emit_factorization(right, left, **problem),
        emit_factorization(inverse, inverse=True, **problem),
        emit_factorization(column, toeplitz=True, **problem),
        emit_factorization(column, left, toeplitz=True, **problem),
        emit_factorization(inverse[:, 0], toeplitz=True, inverse=True, **problem),
        emit_factorization(right / 3, scale=3, **problem),
    ):
        assert figures(certificate) == expected_figures(WORKLOADS[name], right, sensitivity)
        assert certificate.verdict.bounds["sensitivity"].lower > sensitivity * (1 - 1e-6)


@given(
    st.integers(1, 7),
    st.integers(1, 4),
    st.integers(1, 3),
    st.sampled_from(list(ORDERS)),
    st.sampled_from(["dense", "toeplitz", "inverse"]),
    st.integers(-200, 200),
    st.integers(0, 2**32),
)
def test_the_bounds_hold_for_the_exact_factor(n, most, separation, noise, form, exponent, seed):
    lower, size, upper = sizes(n, most, separation, noise, form, exponent, seed)
    assert lower <= size <= upper


@pytest.mark.parametrize("noise", ORDERS)
@pytest.mark.parametrize("form", ["dense", "toeplitz", "inverse"])
@pytest.mark.parametrize(("most", "separation", "seed"), [(4, 2, 355615), (3, 1, 1), (2, 3, 2)])
def test_the_search_finds_the_worst_change_of_these_factors(most, separation, seed, noise, form):
    # It is a local search, so this is no property. The first Toeplitz R is worst on fewer steps.
    lower, size, _ = sizes(7, most, separation, noise, form, 0, seed)
    assert lower >= size * Fraction("0.99999")


def sizes(n, most, separation, noise, form, exponent, seed):
    """For a random R: the certified lower bound, the worst change, and the upper bound."""
    stored = (np.random.default_rng(seed).normal(size=(n, n)) + 3 * np.eye(n)) * 10.0**exponent
    right = stored
    if form == "toeplitz":
        stored = stored[:, 0]
        right = toeplitz(stored)
    if form == "inverse":
        stored = np.tril(stored)
        right = exact_inverse(stored)
    certificate = emit_factorization(
        stored,
        toeplitz=form == "toeplitz",
        inverse=form == "inverse",
        noise=noise,
        participations=most,
        separation=separation,
    )
    bound, order = certificate.verdict.bounds["sensitivity"], ORDERS[noise]
    size = exact_size(right, noise, most, separation)
    return bound.lower**order, size, bound.upper**order


def exact_inverse(triangle):
    entries = np.vectorize(Fraction, otypes=[object])(triangle)
    rows = np.eye(len(entries), dtype=object)
    for t, row in enumerate(entries):
        rows[t] = (rows[t] - row[:t] @ rows[:t]) / row[t]
    return rows


@pytest.mark.parametrize("noise", ORDERS)
def test_both_bounds_meet_for_a_banded_factor(noise):
    bands = np.tri(200) - np.tri(200, k=-7)
    right = np.eye(200) + bands * np.random.default_rng(0).normal(size=(200, 200)) / 4
    certificate = emit_factorization(right, noise=noise, participations=20, separation=7)
    bound = certificate.verdict.bounds["sensitivity"]
    assert bound.upper / bound.lower < 1 + 1e-6


def test_epochs_find_the_worst_signs():
    right = np.random.default_rng(0).normal(size=(12, 12))
    certificate = emit_factorization(right, noise="gaussian", epochs=4)
    worst = max(exact_size(right[:, first::3], "gaussian", 4, 1) for first in range(3))
    assert float(certificate.verdict.bounds["sensitivity"].lower ** 2) == pytest.approx(worst)


@pytest.mark.parametrize("excess", [2.0**-50, -(2.0**-50)])
def test_rounding_never_decides_a_claim(tmp_path, excess):
    right = np.diag([1 + excess, 0.7])
    true, false = ("sensitivity >= 1", "sensitivity <= 1")[:: 1 if excess > 0 else -1]
    assert "exactly" in emit_factorization(right, noise="gaussian", claims=[true]).remarks[0]
    with pytest.raises(Rejected, match="leave room"):
        emit_factorization(right, noise="gaussian", claims=[false])
    with pytest.raises(Rejected, match=r"^'max_cost <= 1' .* max_cost <= [\d.]+$"):
        emit_factorization(right, noise="gaussian", claims=[true, "max_cost <= 1"])

    short = emit_factorization(right, noise="gaussian", claims=["sensitivity <= 1.001"])
    assert "rounded to 44 bits" in short.remarks[0]
    assert factors_of(short)["right"]["denominator"] <= 2**44
    assert check(short, require=[false], noise="gaussian").exit_status == 1


def test_an_inverse_decides_a_close_claim_only_if_it_is_exact():
    form = {"toeplitz": True, "inverse": True, "noise": "gaussian"}
    exact = emit_factorization([1, -1], length=900, claims=["sensitivity = 30"], **form)
    assert exact.verdict.bounds["max_cost"].upper == 30
    with pytest.raises(InputError, match=r"rounding R could decide it.*Save R itself"):
        emit_factorization([Fraction(5, 3), Fraction(-20, 9)], claims=["sensitivity <= 1"], **form)


def test_a_gram_matrix_factored_the_wrong_way_round_is_caught_with_its_steps(tmp_path):
    gram = linalg.toeplitz([1, 0.5] + [0] * 6)  # it promises the sensitivity 2 for 4 steps, 2 apart
    meant = np.linalg.cholesky(gram[::-1, ::-1]).T[::-1, ::-1]
    slipped = np.linalg.cholesky(gram)
    flags = "--noise gaussian --separation 2 --claim sensitivity<=2.000001"
    assert emit(tmp_path, meant, flags).exit_code == 0
    result = emit(tmp_path, slipped, flags)
    assert result.exit_code == 1
    assert "is false" in result.stderr and "0, 2, 4, 6" in result.stderr


@pytest.mark.parametrize("noise", ORDERS)
@pytest.mark.parametrize("size", [1, 1e-250, 1e250])
def test_a_singular_factor_serves_a_workload_of_low_rank(noise, size):
    random = np.random.default_rng(1)
    right = random.normal(size=(3, 10))
    workload = random.normal(size=(15, 3)) @ right
    for factor in (right, np.vstack([right] * 4)):
        sensitivity = np.linalg.norm(factor, ORDERS[noise], axis=0).max()
        found = figures(emit_factorization(factor, workload=workload * size, noise=noise))
        unscaled = [found[0], found[1] / size, found[2] / size]
        assert unscaled == expected_figures(workload, factor, sensitivity)


@pytest.mark.parametrize(
    ("right", "left", "max_cost"),
    [
        (np.eye(4, dtype=bool), None, 2),
        (np.tri(4), None, 4),
        (np.eye(4, dtype=int) * Fraction(1, 3), np.tri(4) * 3, 2),
        (np.eye(4) * 3, np.tri(4, dtype=int) * Fraction(1, 3), 2),
    ],
)
def test_an_exact_pair_needs_no_padding_and_no_radius(right, left, max_cost):
    certificate = emit_factorization(right, left, workload="prefix")
    assert factors_of(certificate)["radius" if left is None else "padding"] == 0
    assert certificate.verdict.bounds["max_cost"].upper == max_cost


def test_a_long_column_is_padded_and_never_becomes_a_matrix(tmp_path):
    flags = "--toeplitz --length 20000 --noise gaussian --separation 100"
    assert emit(tmp_path, np.array([4.0, 3.0]), flags).exit_code == 0
    certificate = Certificate.load(tmp_path / "c.json")
    assert factors_of(certificate)["right_column"]["rows"] == [[4, 3]]
    left = np.cumsum((-0.75) ** np.arange(20_000)) / 4
    rows = np.cumsum(left**2)
    assert figures(certificate) == pytest.approx(np.sqrt([1, rows[-1], rows.mean()]) * 5 * 200**0.5)


def test_a_full_column_past_the_size_of_any_matrix_is_read(tmp_path):
    column = square_root_column(70_000)
    assert emit(tmp_path, column, "--toeplitz --noise gaussian").exit_code == 0
    square = np.square(column).sum()  # this R is its own L
    found = figures(Certificate.load(tmp_path / "c.json"))
    assert found[:2] == pytest.approx([np.sqrt(square), square])


def test_a_long_inverse_that_neither_grows_nor_decays_is_stable():
    found = inverted(Given(np.pad([0.3, -0.3], (0, 500_000))))
    assert found.doubt < 1e-8 and np.abs(0.3 * found.right - 1).max() < 1e-9


def test_a_long_column_with_signs_finds_the_alternating_change():
    certificate = emit_factorization(
        [2, -1], toeplitz=True, length=300, noise="gaussian", epochs=300
    )
    assert certificate.verdict.bounds["sensitivity"].lower ** 2 > 4 + 299 * 9 - 1e-6


def test_the_quotient_of_columns_is_that_of_the_matrices():
    column, workload = square_root_column(777), np.random.default_rng(2).normal(size=777)
    expected = linalg.solve_triangular(toeplitz(column), workload, lower=True)
    assert toeplitz_quotient(workload, column) == pytest.approx(expected, abs=1e-12)


def test_a_column_longer_than_the_length_is_cut_with_a_warning():
    with pytest.warns(match="only the first 2 are used"):
        certificate = emit_factorization([4, 3, 9], toeplitz=True, length=2, noise="gaussian")
    assert certificate.verdict.bounds["sensitivity"].upper == 5


@pytest.mark.parametrize(
    ("pattern", "fitting"),
    [
        ({"participations": 4, "separation": 3}, 2),
        ({"participations": 5}, 4),
        ({"separation": 4}, 1),
    ],
)
def test_participations_that_do_not_fit_a_column_left_short_are_not_dropped_unseen(
    pattern, fitting
):
    keywords = {"toeplitz": True, "noise": "gaussian", **pattern}
    with pytest.warns(match=rf"too few steps \(4\) .* only {fitting}\. .* --length"):
        emit_factorization([4, 1, 0, 0], **keywords)
    with warnings.catch_warnings(action="error"):
        emit_factorization([4, 1, 0, 0], length=10, **keywords)


def test_without_a_problem_the_new_forms_give_the_old_kind():
    expected = emit_factorization(toeplitz([1, 1, 1, 1])).data
    assert emit_factorization([1, -1], toeplitz=True, inverse=True, length=4).data == expected
    assert json.loads(expected)["kind"] == "factorization"


ROOT_OF_T = toeplitz(square_root_column(32))
GAUSSIAN = "--noise gaussian"


@pytest.mark.parametrize(
    ("right", "flags", "files", "cause"),
    [
        (np.eye(4), "", {"workload": np.tri(5)}, "the workload has 5 columns"),
        (np.ones((4, 6)), "", {"workload": np.tri(4)}, "use --transpose"),
        (np.ones(3), "--toeplitz", {"workload": np.tri(5)}, "give --length 5"),
        (np.eye(4), "", {"workload": np.zeros((2, 4))}, "all zeros"),
        (np.eye(4), "--epochs 3", {}, "do not divide"),
        (np.zeros((2, 2)), GAUSSIAN, {}, "all zeros"),
        (np.diag([1, 1, 0, 1]), GAUSSIAN, {}, "rank 3 for 4 steps"),
        (np.diag([1] * 299 + [0]), GAUSSIAN, {}, "row 300 of W is no combination"),
        (np.diag([1, 1e-200]), GAUSSIAN, {}, "differ too much in size"),
        (np.ones((1, 4)), GAUSSIAN, {}, "use --toeplitz"),
        (np.eye(4), GAUSSIAN, {"left": np.ones((4, 3))}, "L must be 4×4"),
        (np.eye(4), "--workload window:2", {"left": np.tri(4)}, "LR is not W; check --workload"),
        (np.eye(4), GAUSSIAN, {"left": np.tri(4).T}, "transposed"),
        (np.eye(4), GAUSSIAN, {"left": np.zeros((4, 4))}, "nowhere near"),
        (np.ones(4), f"{GAUSSIAN} --toeplitz", {"left": np.ones(4)}, "LR is not W"),
        (np.array([0, 1]), f"{GAUSSIAN} --toeplitz", {}, "singular"),
        (np.array([1, 2]), f"{GAUSSIAN} --toeplitz --length 5000", {}, "unstable"),
        (np.array([1, 2]), f"{GAUSSIAN} --toeplitz --length 5000 --inverse", {}, "unstable"),
        (np.array([0, 1]), f"{GAUSSIAN} --toeplitz --inverse", {}, "singular"),
        (np.ones((2, 2)), f"{GAUSSIAN} --inverse", {}, "singular"),
        (linalg.hilbert(12), f"{GAUSSIAN} --inverse", {}, "unstable"),
        (np.ones((3, 2)), f"{GAUSSIAN} --inverse", {}, "square"),
        (np.eye(2), f"{GAUSSIAN} --length 4", {}, "--length needs --toeplitz"),
        (np.ones(2), f"{GAUSSIAN} --toeplitz --length 0", {}, "at least 1"),
        (np.ones(2), f"{GAUSSIAN} --toeplitz --length 1e12", {}, "limit 'length'"),
        (np.ones(2), "--workload means --toeplitz --length 1e4", {}, "not Toeplitz"),
        (ROOT_OF_T / 3, f"{GAUSSIAN} --limit unpacked_bytes=9000", {}, "the likely size"),
        (np.ones(2), "--toeplitz --length 1e5", {}, "state the problem"),
        (np.eye(64), f"{GAUSSIAN} --participations 9 --limit work=50000000", {}, "limit 'work'"),
        (np.eye(2), "--claim sensitivity<=4", {}, "state the problem"),
        (np.eye(4), "", {"left": np.tri(4) - np.tri(4, k=-2)}, "state it with --workload"),
        (np.eye(4), "", {"left": intervals(4)}, "state it with --workload"),
    ],
)
def test_unusable_input_names_its_cause(tmp_path, right, flags, files, cause):
    result = emit(tmp_path, right, flags, **files)
    assert result.exit_code == 2
    assert cause in result.stderr and "warning" not in result.stderr
    assert not (tmp_path / "c.json").exists()


@pytest.mark.parametrize("kind", ["factorization", "lower-bound"])
def test_the_workload_file_is_read_and_never_overwritten(tmp_path, kind):
    for name in "RW":
        (tmp_path / name).write_text("1 0\n0 1\n")
    factors = [tmp_path / "R"] if kind == "factorization" else []
    command = ["emit", kind, *factors, "--workload", tmp_path / "W", "-o"]
    assert run(*command, tmp_path / "W").exit_code == 2
    assert (tmp_path / "W").read_text() == "1 0\n0 1\n"
    assert run(*command, tmp_path / "c.json").exit_code == 0
    assert check(tmp_path / "c.json", workload=np.eye(2), require=["n = 2"])


@pytest.mark.parametrize("right", [ROOT_OF_T, ROOT_OF_T / np.linalg.norm(ROOT_OF_T, axis=0)])
@pytest.mark.parametrize("problem", [{}, {"epochs": 2}])
def test_a_factor_for_gaussian_noise_is_told_of_the_flags(right, problem):
    with pytest.warns() as caught:
        emit_factorization(right, **problem)
    assert ["--noise gaussian" in str(warning.message) for warning in caught] == [True]
    with warnings.catch_warnings(action="error"):
        emit_factorization(right, noise="gaussian", **problem)


@pytest.mark.parametrize(
    ("right", "noise", "advice"),
    [
        (ROOT_OF_T.T, "gaussian", "times smaller; see --transpose"),
        (np.linalg.inv(ROOT_OF_T), "gaussian", "worse than.*--inverse"),
        (ROOT_OF_T, "laplace", "worse than.*the problem's flags"),
    ],
)
def test_a_factor_that_was_probably_not_meant_warns(right, noise, advice):
    with pytest.warns(match=advice):
        emit_factorization(right, noise=noise)
