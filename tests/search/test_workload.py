"""The search for any workload, against known optima and the definitions of the costs."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import block_diag

from certify import InputError, SearchInterrupted, search_factorization
from certify.constructions.float_factors import exported_factors
from certify.kernel.problem import Problem
from certify.search.base_forms import bump_start, scattered_start, square_start
from certify.search.dual_weights import WeightSearch
from certify.search.newton import curvature
from certify.search.queries import DenseQueries
from tests.constructions.samples import table
from tests.support import run

RANDOM = np.random.default_rng(0)
WORKLOADS = {
    "square": RANDOM.normal(size=(12, 12)),
    "tall": RANDOM.normal(size=(30, 7)),
    "wide": RANDOM.normal(size=(4, 20)),
    "low rank": RANDOM.normal(size=(16, 2)) @ RANDOM.normal(size=(2, 16)),
    "one row": np.array([[3.0, -1.0, 0.0]]),
    "sparse": 1.0 * (RANDOM.random((20, 20)) < 0.1),
    "huge": np.tri(5) * 1e200,
    "tiny": np.tri(5) * 1e-200,
}
GAPS = {"mean": Fraction(1, 10**6), "max": Fraction(1, 10**4)}


def both_sides(certificate, metric):
    bounds = certificate.verdict.bounds
    return bounds[f"optimal_{metric}_cost"].lower, bounds[f"{metric}_cost"].upper


def intervals(n):
    return np.array([[a <= j <= b for j in range(n)] for a in range(n) for b in range(a, n)]) * 1.0


@pytest.mark.parametrize(
    ("workload", "n", "metric", "squared_cost"),
    [
        ("prefix", 1, "max", 1),
        ("prefix", 2, "mean", (3 + 5**0.5) / 4),
        ("prefix", 2, "max", 4 / 3),
        ("means", 9, "max", 1),  # its first row alone costs 1, and so does R = I
        ("momentum:1", 9, "max", 81),  # no cost is below the largest entry
        ("momentum:0.9", 64, "mean", 130.8276),  # jax_privacy 2.0.0 reaches 130.8277
        ("momentum:0.9", 64, "max", 151.0496),  # the plain fixed point needs thousands of steps
    ],
)
def test_both_sides_meet_at_the_known_optimum(workload, n, metric, squared_cost):
    found = search_factorization(n, metric, workload=workload, noise="gaussian")
    floor, cost = both_sides(found, metric)
    assert float(floor) ** 2 == pytest.approx(squared_cost, rel=1e-6)
    assert float(cost) ** 2 == pytest.approx(squared_cost, rel=1e-6)
    assert 0.999999 < found.verdict.bounds["sensitivity"].upper <= 1


@pytest.mark.parametrize(
    ("n", "epochs", "metric", "optimum"),
    [
        (2, 2, "mean", 1 + 0.5**0.5),
        (64, 4, "mean", 4.407853),  # jax_privacy 2.0.0 reaches 4.407855
        (64, 4, "max", 4.815166),
    ],
)
def test_with_epochs_both_sides_meet_at_the_cost_of_a_triangular_r(n, epochs, metric, optimum):
    found = search_factorization(n, metric, noise="gaussian", epochs=epochs)
    assert list(map(float, both_sides(found, metric))) == pytest.approx([optimum] * 2, abs=1e-6)
    right = exported_factors(found).right[:n]
    assert not np.triu(right, 1).any()
    by_epoch = right.reshape(n, epochs, -1)
    changes = [np.array(signs) @ by_epoch for signs in product([-1, 1], repeat=epochs)]
    squares = np.square(np.tri(n) @ np.linalg.inv(right)).sum(axis=1)
    cost = np.linalg.norm(changes, axis=1).max() * getattr(np, metric)(squares) ** 0.5
    assert cost == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize("metric", GAPS)
@pytest.mark.parametrize("name", WORKLOADS)
@pytest.mark.filterwarnings("error")
def test_the_gap_closes_on_any_matrix_and_is_reported(name, metric):
    found = search_factorization(metric=metric, workload=WORKLOADS[name], noise="gaussian")
    floor, cost = both_sides(found, metric)
    reported = Fraction(found.remarks[0].split("1 + ")[1].split()[0])
    assert 0 <= cost / floor - 1 <= reported <= GAPS[metric]


@given(st.data(), st.integers(1, 4), st.integers(1, 4), st.sampled_from(["max", "mean"]))
@pytest.mark.filterwarnings("error")
@settings(max_examples=30)
def test_the_gap_closes_on_small_degenerate_matrices(data, height, width, metric):
    rows = data.draw(table(height, width, st.integers(-1, 2)).filter(np.any))
    epochs = data.draw(st.sampled_from([k for k in (4, 3, 2, 1) if width % k == 0]))
    found = search_factorization(width, metric, workload=rows, noise="gaussian", epochs=epochs)
    floor, cost = both_sides(found, metric)
    assert floor <= cost <= floor * (1 + GAPS[metric])


@pytest.mark.parametrize("workload", [np.tri(6), np.tri(6, k=-2), np.tri(6, k=-1).T])
def test_a_triangular_workload_gets_a_triangular_right_factor(workload):
    found = exported_factors(search_factorization(6, "max", workload=workload, noise="gaussian"))
    assert len(found.right) == (6 if workload.diagonal().all() else 12)  # six rows are padding
    assert not np.triu(found.right[:6], 1).any()
    assert found.left[:, :6] @ found.right[:6] == pytest.approx(workload, abs=1e-8)


@pytest.mark.parametrize("metric", GAPS)
def test_the_curvature_is_the_second_derivative_of_the_floor(metric):
    random = np.random.default_rng(1)
    workload = random.normal(size=(5, 4))
    svd = WeightSearch(workload, Problem("", "gaussian", 2, 2, epochs=True), metric).best
    sides = [replace(side, slacks=0 * side.slacks) for side in svd.free_sides]
    growths = [random.normal(size=side.roots.shape) for side in sides]
    growths = [growth + growth.mT for growth in growths]

    def objective(step):
        blocks = svd.columns.roots @ np.linalg.cholesky(np.eye(2) + step * growths[0])
        rows = svd.rows.roots * np.sqrt(1 + step * growths[1] if metric == "max" else 1)
        weighted = rows[:, 0] * workload[:, [0, 2, 1, 3]] @ block_diag(*blocks)
        return 2 * np.log(np.linalg.norm(weighted, "nuc"))

    second = (objective(1e-4) - 2 * objective(0) + objective(-1e-4)) / 1e-8
    products = curvature(sides, svd.values / svd.floor, growths)
    assert sum(map(np.vdot, growths, products)) == pytest.approx(-second, rel=1e-5)


@pytest.mark.parametrize("start", [bump_start, scattered_start, square_start])
def test_the_laplace_forms_have_the_errors_and_gradients_of_any_workload(start):
    random = np.random.default_rng(2)
    workload = WORKLOADS["tall"]
    family, point = start(7, random, DenseQueries(workload))
    errors, pullback = family.errors(point)
    left = workload @ np.linalg.pinv(family.right(point))
    assert errors == pytest.approx((left**2).sum(axis=1), rel=1e-3)
    slopes, direction = random.random(30), random.normal(size=point.size)
    ahead, behind = (family.errors(point + step * direction)[0] for step in (1e-7, -1e-7))
    assert pullback(slopes) @ direction == pytest.approx(slopes @ (ahead - behind) / 2e-7, rel=1e-3)


@pytest.mark.usefixtures("few_starts")
def test_with_laplace_noise_prefix_sums_cost_what_the_base_does():
    squared_error = search_factorization(17, "mean").verdict.bounds["mean_se"].upper
    found = search_factorization(17, "mean", noise="laplace")
    floor, cost = both_sides(found, "mean")
    assert float(2 * cost**2) == pytest.approx(float(squared_error), rel=1e-5)
    gaussian = both_sides(search_factorization(17, "mean", noise="gaussian"), "mean")
    assert floor == gaussian[0]
    assert "weak" in found.remarks[-1]


@pytest.mark.usefixtures("few_starts")
def test_both_sides_pins_the_error_of_the_r_that_was_found(tmp_path):
    command = ["search", "factorization", "--size", 6, "--metric", "mean", "--both-sides"]
    assert run(*command, "-o", tmp_path / "a.json", "--save-matrices").exit_code == 0
    right = np.load(tmp_path / "a.R.npy")
    error = 2 * (np.linalg.norm(right, 1) * np.linalg.norm(np.tri(6) @ np.linalg.pinv(right))) ** 2
    claims = [f"mean_se >= {error / 6 - 1e-6}", f"mean_se <= {error / 6 + 1e-6}"]
    assert run("check", tmp_path / "a.json", *(f"--require={c}" for c in claims)).exit_code == 0


@pytest.mark.usefixtures("few_starts")
def test_with_laplace_noise_intervals_beat_the_identity_and_progress_ends_at_the_cost():
    workload = np.vstack([intervals(24), np.zeros(24)])
    reports = []
    found = search_factorization(
        24, "mean", workload=workload, progress=lambda *report: reports.append(report)
    )
    cost = float(both_sides(found, "mean")[1])
    assert cost < 0.99 * np.sqrt(workload.sum() / len(workload))
    assert reports[-1] == pytest.approx((1, cost), rel=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("few_starts")
def test_with_laplace_noise_one_total_is_measured_directly():
    found = search_factorization(17, "mean", workload=np.ones((3, 17)))
    assert float(both_sides(found, "mean")[1]) == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("noise", ["gaussian", "laplace"])
def test_an_interrupted_search_certifies_its_best_so_far(noise):
    seen = []

    def progress(share, cost):
        seen.append(cost)
        if len(seen) == 2:
            raise KeyboardInterrupt

    with pytest.raises(SearchInterrupted) as caught:
        search_factorization(20, "max", workload="momentum:0.9", noise=noise, progress=progress)
    floor, cost = both_sides(caught.value.certificate, "max")
    assert floor * Fraction("1.001") < cost <= seen[-1] * 1.00001
    assert "workload" in repr(caught.value) and len(repr(caught.value)) < 600


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"size": 8, "epochs": 2}, "needs --noise gaussian and --epochs"),
        (
            {"size": 8, "noise": "gaussian", "separation": 3},
            "lower-bound --length 8 .* --separation 3",
        ),
        ({"size": 8, "epochs": 3}, "do not divide"),
        ({"size": 8, "workload": np.ones((2, 3))}, "one column for each step"),
        ({"noise": "gaussian"}, "--size"),
        ({}, "--size"),
        ({"size": 4097, "noise": "gaussian"}, "at most 4,096 columns"),
        ({"size": 10**18, "workload": "means"}, "at most 4,096 columns"),
        ({"workload": np.zeros((2, 2))}, "all zeros"),
        ({"workload": [[1e308]]}, "too large or too small"),
    ],
)
def test_what_cannot_be_searched_is_refused_with_the_cause(keywords, message):
    with pytest.raises(InputError, match=message):
        search_factorization(metric="max", **keywords)


def test_the_command_takes_its_size_from_the_file_and_saves_the_factors(tmp_path):
    np.save(source := tmp_path / "w.npy", WORKLOADS["wide"])
    problem = ["--workload", source, "--noise", "gaussian"]
    command = ["search", "factorization", "--metric", "max", *problem, "-o"]
    result = run(*command, tmp_path / "a.json", "--save-matrices")
    assert result.exit_code == 0 and "Certified gap: the max cost" in result.stdout
    left, right = np.load(tmp_path / "a.L.npy"), np.load(tmp_path / "a.R.npy")
    assert left @ right == pytest.approx(WORKLOADS["wide"], abs=1e-13)
    cost = np.linalg.norm(left, axis=1).max() * np.linalg.norm(right, axis=0).max()
    for claim in (f"max_cost <= {cost + 1e-6}", f"optimal_max_cost >= {cost - 1e-6}"):
        assert run("check", tmp_path / "a.json", *problem, "--require", claim).exit_code == 0

    refused = run(*command, source)
    assert refused.exit_code == 2 and "overwrite" in refused.stderr
    assert (np.load(source) == WORKLOADS["wide"]).all()
