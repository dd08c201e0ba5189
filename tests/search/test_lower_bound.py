"""Floors, against known figures and the costs of factorizations by their definition."""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify import (
    InputError,
    Limits,
    Rejected,
    SearchInterrupted,
    emit_lower_bound,
    search_factorization,
)
from certify.search import workload_floor
from certify.search.descent import ladder
from certify.search.lower_bound import LONGEST_FOR_A_DUAL
from certify.search.thresholds import Thresholds
from certify.search.tournament import Round
from tests.constructions.samples import shipped, table, upper
from tests.corpus import judge
from tests.search.test_workload import WORKLOADS, intervals
from tests.support import CERTIFICATES, run

METRICS = ("mean", "max")


@cache
def searched(n):
    return emit_lower_bound(length=n, search=True)


def floor_of(certificate, name="mean_cost"):
    return certificate.verdict.bounds[f"optimal_{name}"].lower


def quick_search(**keywords):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workload_floor, "ROUNDS", [Round(1, ladder([30, 800], 15))])
        return emit_lower_bound(search=True, **keywords)


@pytest.mark.parametrize(
    ("n", "figure"), [(1, 2), (2, 3), (16, 6.12), (1024, 45.37), (10**6, 291.6), (10**18, 6869)]
)
def test_the_closed_form_reaches_its_figure_in_both_checkers_and_no_further(n, figure):
    certificate = emit_lower_bound(length=n)
    floor = floor_of(certificate, "mean_se")
    assert float(floor) == pytest.approx(figure, rel=1e-3)
    assert floor == floor_of(certificate, "max_se")
    document = json.loads(certificate.data)
    for excess, status in ((0, "verified"), (Fraction(1, 10**60), "rejected")):
        claim = f"optimal_mean_se >= {floor + excess}"
        assert judge(document | {"claims": [claim]}).status == status


def test_without_a_length_it_proves_the_constants_alone():
    certificate = emit_lower_bound(claims=["optimal_mean_constant >= 0.02999"], title="A floor")
    assert judge(certificate.data).title == "A floor"
    assert set(certificate.verdict.bounds) == {"optimal_max_constant", "optimal_mean_constant"}


@pytest.mark.parametrize("n", [2, 4, 12, LONGEST_FOR_A_DUAL + 1, 100])
def test_counting_as_a_stated_problem_gets_the_higher_of_the_closed_form_and_a_dual(n):
    rivals = emit_lower_bound(length=n), emit_lower_bound(length=n, noise="gaussian")
    assert floor_of(emit_lower_bound(length=n, noise="laplace")) == max(map(floor_of, rivals))


@pytest.mark.parametrize(("n", "least"), [(1, 2), (2, 3), (16, 11), (64, 22)])
def test_the_search_reaches_its_figure_in_both_checkers(n, least):
    assert floor_of(searched(n), "mean_se") >= least
    assert judge(searched(n).data).status == "verified"


def test_the_search_reaches_its_figure_on_a_tall_workload():
    assert floor_of(emit_lower_bound(workload=intervals(32), search=True)) >= 2.82


def test_the_shipped_floors_are_what_their_commands_write(tmp_path):
    assert run("emit", "lower-bound", "--length", "1e6", "-o", tmp_path / "a.json").exit_code == 0
    assert (tmp_path / "a.json").read_bytes() == shipped("lower-bound").data
    assert float(floor_of(shipped("lower-bound-0064")) / floor_of(searched(64))) == pytest.approx(
        1, abs=0.005
    )


@pytest.mark.parametrize(("name", "metric"), list(zip(WORKLOADS, METRICS * 4, strict=True)))
@pytest.mark.filterwarnings("error")
def test_a_search_is_never_below_the_floor_without_it(name, metric):
    problem = {"workload": WORKLOADS[name], "metric": metric}
    plain, found = emit_lower_bound(**problem), quick_search(**problem)
    for cost in ("mean_cost", "max_cost"):
        assert floor_of(found, cost) >= floor_of(plain, cost)


def test_an_interrupted_search_keeps_the_floor_that_it_showed():
    seen = []

    def progress(share, floor):
        seen.append(floor)
        if len(seen) == 25:
            raise KeyboardInterrupt

    with pytest.raises(SearchInterrupted) as caught:
        emit_lower_bound(length=16, search=True, progress=progress)
    assert seen[-1] <= floor_of(caught.value.certificate) <= 1.01 * seen[-1]
    assert floor_of(emit_lower_bound(length=16)) < seen[-1] < floor_of(searched(16))


def test_the_gradient_of_thresholds_is_that_of_their_objective():
    random = np.random.default_rng(0)
    family = Thresholds(WORKLOADS["wide"], random.random(20))
    point, direction = random.normal(scale=0.1, size=(2, family.start.size))
    errors, pullback = family.errors(point)
    ahead, behind = (family.errors(point + step * direction)[0] for step in (1e-6, -1e-6))
    rise = family.smoothed(ahead, 30)[0] - family.smoothed(behind, 30)[0]
    slope = pullback(family.smoothed(errors, 30)[1]) @ direction
    assert slope == pytest.approx(rise / 2e-6, rel=1e-5)


@pytest.mark.parametrize(
    ("keywords", "tight"),
    [
        ({}, "mean"),
        ({"metric": "max"}, "max"),
        ({"claims": ["optimal_max_cost >= 1.1547"]}, "max"),
    ],
)
def test_a_dual_is_tight_for_its_metric(keywords, tight):
    floor = emit_lower_bound(length=2, noise="gaussian", **keywords)
    optimum = {"mean": (3 + 5**0.5) / 4, "max": 4 / 3}[tight]
    assert set(floor.verdict.bounds) == {"n", "optimal_max_cost", "optimal_mean_cost"}
    assert float(floor_of(floor, f"{tight}_cost")) ** 2 == pytest.approx(optimum)
    assert json.loads(floor.data)["version"] == 3 and len(floor.remarks) == 1


@pytest.mark.parametrize(
    ("n", "most", "apart", "figure"), [(128, 16, 8, 12.673027), (200, 3, 20, 4.693696)]
)
def test_the_floor_for_a_separation_reaches_its_figure(n, most, apart, figure):
    floor = emit_lower_bound(length=n, noise="gaussian", participations=most, separation=apart)
    assert float(floor_of(floor)) == pytest.approx(figure, abs=1e-6)
    assert "not tight" in floor.remarks[-1]


@pytest.mark.parametrize(
    ("keywords", "remark"), [({}, "weak"), ({"epochs": 2}, "that of one participation")]
)
def test_a_floor_for_laplace_noise_says_when_it_is_weak(keywords, remark):
    assert remark in emit_lower_bound(workload=np.tri(4), **keywords).remarks[-1]


def costs_by_definition(workload, right, noise, patterns):
    """With changes of one dimension, which can only make a cost lower, and so the test harder."""
    changes = (
        right[:, pattern] @ signs
        for pattern in patterns
        for signs in product([-1, 1], repeat=len(pattern))
    )
    sensitivity = max(np.linalg.norm(change, 1 if noise == "laplace" else 2) for change in changes)
    squares = np.square(workload @ np.linalg.pinv(right)).sum(axis=1)
    return {metric: sensitivity * getattr(np, metric)(squares) ** 0.5 for metric in METRICS}


@given(st.data(), st.integers(1, 5), st.integers(1, 3), st.sampled_from(["laplace", "gaussian"]))
@settings(max_examples=25)
def test_no_floor_exceeds_the_cost_of_a_random_or_an_optimised_factorization(data, n, most, noise):
    workload = np.array(data.draw(table(4, n, st.integers(-2, 2)).filter(np.any)), dtype=float)
    apart, metric = data.draw(st.integers(1, 3)), data.draw(st.sampled_from(METRICS))
    subsets = (steps for k in range(most) for steps in combinations(range(n), k + 1))
    patterns = [list(steps) for steps in subsets if (np.diff(steps) >= apart).all()]
    find = quick_search if noise == "laplace" else emit_lower_bound
    floor = find(
        workload=workload, noise=noise, participations=most, separation=apart, metric=metric
    )
    extra = np.array(data.draw(table(2, n, st.integers(-2, 2))), dtype=float)
    _, values, vectors = np.linalg.svd(workload, full_matrices=False)
    balanced = np.sqrt(values * (values > 1e-9))[:, None] * vectors
    for right in (np.eye(n), workload, balanced, np.vstack([np.eye(n), extra / 4])):
        for name, cost in costs_by_definition(workload, right, noise, patterns).items():
            assert floor_of(floor, f"{name}_cost") <= cost * (1 + 1e-9)


@pytest.mark.parametrize("workload", ["window:3", "momentum:0.9", "means"])
@pytest.mark.usefixtures("few_starts")
def test_no_searched_floor_exceeds_the_cost_of_a_searched_factorization(workload):
    floor = emit_lower_bound(length=4, workload=workload, search=True)
    cost = upper(search_factorization(4, "mean", workload=workload), "mean_cost")
    assert 0.8 * cost < floor_of(floor) <= cost


def test_no_floor_exceeds_the_error_of_a_shipped_factorization():
    paths = [path for name in ("base-*-00*", "plan-mean-1e6*") for path in CERTIFICATES.glob(name)]
    for certificate in (shipped(path.stem) for path in paths):
        n = int(upper(certificate, "n"))
        floor = searched(n) if n <= 64 else emit_lower_bound(length=n)
        assert 0.5 < floor_of(floor, "mean_se") / upper(certificate, "mean_se") <= 1


def test_a_first_column_is_the_same_workload_as_its_name(tmp_path):
    (column := tmp_path / "column.txt").write_text("1\n1\n1\n")
    for find, keywords in (
        (emit_lower_bound, {"length": 8, "search": True}),
        (emit_lower_bound, {"length": 8, "noise": "gaussian", "separation": 3}),
        (search_factorization, {"size": 8, "metric": "mean", "noise": "gaussian", "epochs": 2}),
    ):
        named, read = (find(workload=w, **keywords) for w in ("window:3", f"toeplitz:{column}"))
        assert floor_of(named) == floor_of(read)
    for command in (["emit", "lower-bound", "--length"], ["search", "factorization", "--size"]):
        refused = run(*command, 8, "--metric=max", f"--workload=toeplitz:{column}", "-o", column)
        assert refused.exit_code == 2 and column.read_text() == "1\n1\n1\n"


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"length": 0}, InputError, "at least 1"),
        ({"length": 2.5}, InputError, "a whole number"),
        ({"claims": ["optimal_mean_se >= 2"]}, InputError, "needs a length"),
        ({"search": True}, InputError, "needs a length"),
        ({"noise": "gaussian"}, InputError, "--length"),
        ({"noise": "gaussian", "length": 4097}, InputError, "at most 4,096 columns"),
        ({"search": True, "length": 10**6}, InputError, "at most 4,096 columns"),
        ({"search": True, "length": 999, "limits": Limits(work=10**9)}, InputError, "'work'"),
        ({"noise": "gaussian", "length": 4, "search": True}, InputError, "for Laplace noise"),
        ({"noise": "gaussian", "length": 4, "metric": "median"}, InputError, "'max' or 'mean'"),
        ({"length": 4, "metric": "max"}, InputError, "goes with a problem"),
        ({"claims": ["optimal_mean_constant >= 0.03"]}, Rejected, "proves only"),
        ({"length": 5, "claims": ["optimal_max_se <= 99"]}, Rejected, "proves only"),
    ],
)
def test_what_cannot_be_proved_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        emit_lower_bound(**arguments)
