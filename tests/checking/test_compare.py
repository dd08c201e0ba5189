"""`certify compare`: a ranking claims only what both certificates prove."""

import json
import re
from fractions import Fraction as F

import numpy as np
import pytest

import certify
from tests.checking.witnesses import ball, padded, toeplitz
from tests.support import run

COLUMNS = {"root": [1, 0.5, 0.375, 0.3125], "band": [1, 0.5, 0, 0], "plain": [1, 0, 0, 0]}


def true_cost(column, metric):
    right = np.array(toeplitz(column))
    rows = ((np.tri(4) @ np.linalg.inv(right)) ** 2).sum(axis=1)
    return np.linalg.norm(column) * np.sqrt(getattr(rows, metric)())


@pytest.fixture(autouse=True)
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, column in COLUMNS.items():
        ball(column, F(1, 2**30)).save(name)


def told(*paths, metric="mean"):
    result = run("compare", *paths, "--metric", metric, "--json")
    answer = json.loads(result.stdout)
    assert answer["exit_status"] == result.exit_code
    return answer


def beats(answer):
    return [(each["path"], each["beats"]) for each in answer["ranking"]]


@pytest.mark.parametrize("metric", ["mean", "max"])
def test_the_ranking_and_every_printed_figure_are_true(metric):
    certify.emit_lower_bound(length=4, noise="gaussian", metric=metric).save("floor")
    paths = "plain", "floor", "root", "band"
    answer = told(*paths, metric=metric)
    assert beats(answer) == [("root", ["band", "plain"]), ("band", ["plain"]), ("plain", [])]
    assert (answer["n"], answer["problem"]["noise"]) == (4, "gaussian")
    costs = [true_cost(column, metric) for column in COLUMNS.values()]
    for each, cost in zip(answer["ranking"], costs, strict=True):
        assert F(answer["floor"]) < F(each["lower"]) < cost < F(each["upper"])

    text = run("compare", *paths, "--metric", metric).stdout
    lower, upper, margin, excess = map(float, re.findall(r"\d+\.\d+", text.split("\nroot ")[1])[:4])
    assert lower < costs[0] < upper and "n = 4" in text
    assert 0 < 100 * (1 - costs[0] / costs[1]) - margin < 0.01
    assert 0 < excess - 100 * (costs[0] / float(answer["floor"]) - 1) < 0.01


def test_intervals_that_overlap_or_touch_are_too_close_to_call():
    ball(COLUMNS["root"], F(1, 50)).save("wide")
    assert beats(told("band", "wide")) == [("band", []), ("wide", [])]
    exact = ball([1]), ball([[1]])
    result = certify.compare(*exact, metric="max")
    assert [(each.lower, each.upper, each.beats) for each in result.ranking] == [(1, 1, ())] * 2
    assert result.table()[1][2] == "too close to call"


def test_a_one_sided_certificate_can_beat_but_is_never_beaten():
    right = np.array(toeplitz(COLUMNS["root"]))
    padded(right, right, 0).save("good")
    padded(right, right, 9).save("inflated")
    answer = told("inflated", "plain", "good")
    assert beats(answer) == [("good", ["plain"]), ("plain", []), ("inflated", [])]
    assert answer["ranking"][2]["lower"] is answer["floor"] is None
    text = run("compare", "inflated", "plain", "--metric", "mean").stdout
    assert "one-sided" in text and "padding is up to" in text and "beats" not in text


def test_both_kinds_for_counting_a_plan_and_a_floor_are_one_problem():
    floor = certify.emit_lower_bound(length=4)
    plain = ball(COLUMNS["plain"], noise="laplace")
    result = certify.compare(plain, "base-max-0004", certify.plan(4, "max"), floor, metric="max")
    assert result and [len(each.beats) for each in result.ranking] == [1, 1, 0]
    assert 2 * result.floor**2 == pytest.approx(floor.verdict.bounds["optimal_max_se"].lower)
    alone = certify.compare(floor, metric="max")
    assert (alone.ranking, alone.floor) == ((), result.floor)


@pytest.mark.parametrize(("claims", "status"), [(["mean_cost <= 1"], 1), ([], 2)])
def test_a_certificate_that_fails_is_never_ranked(tmp_path, claims, status):
    document = json.loads((tmp_path / "root").read_text()) | {"claims": claims}
    (tmp_path / "bad").write_text(json.dumps(document))
    answer = told("bad", "plain")
    assert (answer["exit_status"], beats(answer)) == (status, [("plain", [])])
    alone = run("compare", "bad", "--metric", "mean")
    assert alone.exit_code == status and "not ranked" in alone.stdout
    assert not certify.compare("bad", "plain", metric="mean")


def test_other_problems_other_lengths_and_constants_are_refused():
    ball([1, 0, 0]).save("short")
    ball(COLUMNS["root"], epochs=2).save("epochs")
    ball(COLUMNS["root"], workload=[1, 2]).save("column")
    for other in "short", "epochs", "column", "base-max-0004", "tree-binary":
        result = run("compare", "root", other, "--metric", "mean", "--json")
        assert (result.exit_code, result.stdout) == (2, "") and other in result.stderr
    with pytest.raises(certify.InputError, match="metric"):
        certify.compare("root", metric="median")
    with pytest.raises(certify.InputError, match="nothing"):
        certify.compare(metric="mean")
