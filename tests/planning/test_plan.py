"""A default plan takes about a second, so the tests share a few."""

import json
import re
from fractions import Fraction as F
from functools import cache
from itertools import product

import numpy as np
import pytest

from certify.checking.certificate import Certificate
from certify.constructions.explicit import factors_of
from certify.constructions.float_factors import float_factors
from certify.emit.factorization import emit_factorization
from certify.kernel.errors import InputError
from certify.kernel.limits import DEFAULT_LIMITS
from certify.planning import planning
from certify.planning.sources import shipped_sources, sources_of, tree_source
from tests.constructions.definitions import classical_trees, paper_construction
from tests.constructions.samples import EXACT_BASE, base_certificate, shipped, upper
from tests.counter.plans import tower_plan
from tests.planning.plans import plan, row_of
from tests.support import CERTIFICATES, run

SUMMARIES = {"max": np.max, "mean": np.mean}
REQUESTS = [*product([1, 2, 5, 17, 144], SUMMARIES), (1024, "max"), (4096, "mean")]


@cache
def base_factors():
    return [float_factors(shipped(path.stem)) for path in CERTIFICATES.glob("base-*.json")]


@pytest.mark.parametrize(
    ("n", "metric", "target"),
    [(1024, "max", 94.1), (4096, "mean", 148.8), (10**6, "max", 590.3 * 1.025)],
)
def test_errors_reach_their_targets(n, metric, target):
    assert upper(plan(n, metric).certificate, f"{metric}_se") <= target


def test_a_shipped_plan_is_what_the_planner_writes_up_to_the_rounding_of_this_machine():
    ours, theirs = plan(10**6, "max").certificate, shipped("plan-max-1e6")
    assert json.loads(ours.data)["title"] == json.loads(theirs.data)["title"]
    assert float(upper(ours, "max_se") / upper(theirs, "max_se")) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(("name", "target"), [("1e6", 562.7), ("1e9", 1712)])
def test_the_shipped_plans_for_the_mean_reach_their_targets(name, target):
    assert upper(shipped(f"plan-mean-{name}"), "mean_se") <= target * 1.025


@pytest.mark.parametrize(("n", "metric"), [(5, "max"), (4096, "mean")])
def test_the_same_request_gives_the_same_plan(n, metric):
    assert planning.plan(n, metric).certificate.data == plan(n, metric).certificate.data


def test_one_step_past_a_shipped_base_adds_under_two_percent():
    assert row_of(plan(129, "max"), "base").error > 1.02 * plan(128, "max").best.error
    assert plan(129, "max").best.error < 1.02 * plan(128, "max").best.error


@pytest.mark.parametrize(("n", "metric"), REQUESTS)
def test_no_tree_and_no_lift_of_the_paper_does_better(n, metric):
    result, summary = plan(n, metric), SUMMARIES[metric]
    error = upper(result.certificate, f"{metric}_se")
    assert result.certificate.verdict.bounds["n"].lower == n
    assert error == result.best.error == min(row.error for row in result.rows if row.error)
    for radix in range(2, min(n + 1, 128) + 1):
        for norm, squares in classical_trees(n, radix):
            assert error <= 2 * norm**2 * summary(squares) * (1 + 1e-12)
    ours = min(row.error for row in result.rows if row.family in ("base", "lift") and row.error)
    for left, right in base_factors():
        assert ours <= paper_construction(left, right, n, summary) * (1 + 1e-9)


def test_the_reference_trees_give_the_counts_of_the_papers_figure():
    plain, subtracting, averaged = classical_trees(9, 3)
    assert (plain[0], plain[1][4]) == (3, 3)  # 5 = 3 + 1 + 1
    assert (subtracting[0], subtracting[1][4]) == (3, 3)  # 5 = 9 − 3 − 1
    assert (averaged[0], averaged[1][4]) == (3, 6 / 4)  # the root, three nodes in, two out


@pytest.mark.parametrize(("n", "metric"), REQUESTS[-4:])
def test_no_wider_tree_would_help(n, metric):
    wide = [tree_source(name, radix) for name in ("averaged", "subtraction") for radix in (49, 101)]
    found = (each for tree in wide for each in tree.candidates(n, metric, DEFAULT_LIMITS))
    assert row_of(plan(n, metric), "tree").error <= min(c.errors[metric] for c in found)


def test_the_zero_one_row_is_the_optimum_and_is_never_chosen():
    assert row_of(plan(1024, "max"), "zero-one").error == 306
    assert row_of(plan(10**6, "max"), "zero-one").error == 1944
    plain = (next(classical_trees(4096, radix)) for radix in range(2, 200))
    least = min(2 * norm**2 * F(int(squares.sum()), 4096) for norm, squares in plain)
    assert row_of(plan(4096, "mean"), "zero-one").error <= least
    assert row_of(plan(1, "max"), "zero-one").certificate is None


def test_a_planned_certificate_bounds_its_own_matrices():
    for row in plan(144, "max").rows:
        if row.certificate is not None:
            assert 0.8 * row.error < factors_of(row.certificate).errors().max_se <= row.error


def test_plans_are_not_inputs():
    names = [source.name for source in shipped_sources()]
    assert len(names) > 20 and not any("plan" in name or "tree" in name for name in names)


def test_using_restricts_the_choice_even_to_a_poor_base():
    result = plan(30, "mean", using=base_certificate(EXACT_BASE))
    assert result.best.family == "lift" and result.best.error > row_of(result, "tree").error
    assert json.loads(result.certificate.data)["witness"]["base"]["n"] == 2
    assert [row.family for row in result.rows if row.error is None] == ["base", "cascade", "tower"]
    assert plan(2, "mean", using=base_certificate(EXACT_BASE)).best.family == "base"
    assert plan(30, "max", using=shipped("tree-binary")).best.family == "cascade"


def test_a_tower_is_planned_again_at_its_own_length_and_at_others():
    tower = shipped("plan-max-1e6")
    again = planning.plan(10**6, "max", using=tower)
    assert again.best.family == "tower" and again.best.error == upper(tower, "max_se")
    for n, family in ((1, "base"), (3000, "tower"), (10**6 + 9000, "tower"), (10**18, "tower")):
        result = planning.plan(n, "max", using=tower)
        assert result.best.family == family and result.certificate.verdict.bounds["n"].lower == n
    assert result.best.error < 0.6 * row_of(result, "tree").error


def test_a_tower_of_several_tables_keeps_them_all_in_its_certificate():
    row = row_of(planning.plan(120, "mean", using=tower_plan(120)), "tower")
    assert row.error <= upper(tower_plan(120), "mean_se")
    assert len(json.loads(row.certificate.data)["witness"]["tables"]) == 2
    assert factors_of(row.certificate).errors().mean_se <= row.error


@pytest.mark.parametrize("name", ["base-mean-0008", "cascade-mean"])
def test_level_weights_beat_equal_ones(name):
    (source,) = sources_of(shipped(name))
    *_, equal, tuned = source.candidates(5000, "mean", DEFAULT_LIMITS)
    assert tuned.errors["mean"] < equal.errors["mean"]


@pytest.mark.parametrize(
    ("length", "metric", "message"),
    [
        (0, "max", "at least 1"),
        (10**18 + 1, "max", "at most 10\\^18"),
        (2.5, "max", "must be a whole number"),
        (True, "max", "must be a number"),
        (5, "median", "'max' or 'mean'"),
    ],
)
def test_bad_arguments_are_refused(length, metric, message):
    with pytest.raises(InputError, match=message):
        planning.plan(length, metric)


def test_the_command_writes_a_plan_that_holds_no_epsilon(tmp_path):
    first, second = tmp_path / "one.json", tmp_path / "half.json"
    text = run("plan", "--length", "2", "--metric", "max", "-o", first).stdout
    assert "*  trees         <= 4 " in text and "lifted bases  none" in text
    options = ("--epsilon", "0.5", "--json", "-o", second)
    shown = json.loads(run("plan", "--length", "2", "--metric", "max", *options).stdout)
    assert first.read_bytes() == second.read_bytes()
    assert [claim.text for claim in Certificate.load(first).verdict.claims] == [
        "n = 2",
        "max_se <= 4",
        "mean_se <= 3",
    ]
    families, floor = shown.pop("families"), F(shown.pop("lower_bound"))
    printed = F(re.search(r"Every factorization has max_se >= ([\d.]+):", text)[1])
    assert (printed, floor) == (3, 12)
    assert "at most 1.34 times" in text and "truth" not in text
    assert shown == {
        "n": "2",
        "metric": "max",
        "epsilon": "1/2",
        "best": "tree",
        "max_se": "16",
        "mean_se": "12",
        "fresh_noise": "16",
    }
    released = ["tree", "zero-one", "base", "lift", "cascade"]
    assert [row["family"] for row in families] == [*released, "tower"]
    assert families[3] == {
        "family": "lift",
        "error": None,
        "description": "no base needs lifting at this length",
    }


@pytest.mark.parametrize(("n", "metric", "is_better"), [(4, "mean", True), (17, "max", False)])
def test_a_plan_shows_fresh_noise_and_says_when_that_is_better(n, metric, is_better):
    variances = 2 * np.tri(n).sum(axis=1) / 0.5**2
    base = CERTIFICATES / f"base-{metric}-0032.json"
    text = run("plan", "--length", n, "--metric", metric, "--epsilon", 0.5, "--using", base).stdout
    assert float(re.search(r"fresh noise +<= (\d+)", text)[1]) == SUMMARIES[metric](variances)
    assert ("the better choice here" in text) == is_better


def test_using_takes_a_certificate_for_counting_of_either_kind():
    right = np.vstack([np.eye(16), np.kron(np.eye(4), np.ones(4))])
    base, stated = (emit_factorization(right, noise=noise) for noise in (None, "laplace"))
    errors = [float(planning.plan(500, "mean", using=each).mean_se) for each in (base, stated)]
    assert stated.verdict.kind == "workload" and errors[1] == pytest.approx(errors[0], rel=1e-6)


def test_the_longest_length_can_be_planned():
    base = CERTIFICATES / "base-max-0004.json"
    shown = json.loads(
        run("plan", "--length=1e18", "--metric=max", "--using", base, "--json").stdout
    )
    assert shown["n"] == str(10**18)
    assert F(shown["max_se"]) <= 20**3 * upper(shipped("base-max-0004"), "max_se")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--within", "0"], "--within must be positive"),
        (["--within", "5", "--epsilon", "1"], "not both"),
        (["--max-per-user", "0"], "from 1 to"),
        (["--noise", "gaussian"], "Laplace noise and prefix sums only"),
        (["--epsilon", "0"], "epsilon must be positive"),
        (["--epsilon", "nan"], "not a finite number"),
        (["--using", CERTIFICATES / "zero-one.json"], "found one of kind 'zero-one'"),
        (["--using", CERTIFICATES / "plan-max-1e6.json", "--search"], "finds its own parts"),
        (["--using", CERTIFICATES / "tree-smooth.json"], "found one of kind 'smooth-tree'"),
        (["--using", CERTIFICATES / "gaussian-max-0064.json"], "with Gaussian noise"),
        (["--using", "absent.json"], "absent.json: cannot be read"),
    ],
)
def test_the_command_refuses_bad_options(options, message):
    result = run("plan", "--length", "9", "--metric", "max", *options)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_a_plan_gives_its_errors_saves_itself_and_prints_briefly(tmp_path):
    result = plan(2, "max")
    result.save(tmp_path / "plan.json")
    assert (tmp_path / "plan.json").read_bytes() == result.certificate.data
    assert (result.max_se, result.mean_se) == (4, 3)
    assert repr(result).startswith(
        "<Plan for 2 steps and the max error: max_se <= 4, mean_se <= 3;"
    )
    assert all(row.family in repr(row) and len(repr(row)) < 200 for row in result.rows)


def test_the_epsilon_for_an_error_keeps_every_printed_interval_that_close(tmp_path):
    path = tmp_path / "plan.json"
    options = ("plan", "--length", "12", "--metric", "mean", "--max-per-user", "3")
    text = run(*options, "--within", "50", "-o", path).stdout
    epsilon = re.search(r"With --epsilon ([\d.]+) --max-per-user 3, .* within 50 events", text)[1]
    shown = json.loads(run(*options, "--epsilon", epsilon, "--json").stdout)
    assert 49.9 < F(shown["within_95"]) <= 50
    assert float(shown["max_se"]) == pytest.approx(
        upper(Certificate.load(path), "max_se") * (3 / F(epsilon)) ** 2
    )

    flags = "--time t --start 2020-01-01 --every 1d --until 2020-01-13 --user u --max-per-user 3"
    counted = run(
        "count",
        *flags.split(),
        "--epsilon",
        epsilon,
        "--plan",
        path,
        "--confidence",
        "0.95",
        input="t,u\n",
    )
    rows = [line.split(",") for line in counted.stdout.splitlines()[1:]]
    assert 49 < max(F(high) - F(low) for *_, low, high in rows) / 2 <= 50


def test_the_command_keeps_its_input(tmp_path):
    path = tmp_path / "base.json"
    shipped("base-max-0004").save(path)
    result = run("plan", "--length", "9", "--metric", "max", "--using", path, "-o", path)
    assert result.exit_code == 2 and path.read_bytes() == shipped("base-max-0004").data
