from fractions import Fraction
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.text import Text

from certify.checking.certificate import Certificate
from certify.constructions.explicit import factors_of
from certify.plots import saving
from certify.plots.families import families_figure
from certify.plots.profile import profile_of, step_variances
from tests.counter.plans import tower_plan
from tests.planning.plans import plan
from tests.plots.support import figure_for, mechanism, tree, witness
from tests.report.support import AWKWARD, copy_of
from tests.support import CERTIFICATES, run

BASE = CERTIFICATES / "base-max-0016.json"


@pytest.mark.parametrize(
    "data",
    [
        BASE.read_bytes(),
        mechanism(100, base=witness("base-max-0004"), alphas=[Fraction(2, 3), 2]),
        tree(20, 1),
        tree(37, 1, 2, Fraction(1, 3), 1),
    ],
    ids=["base", "lift", "one level", "tree"],
)
def test_a_profile_agrees_with_the_explicit_matrices(data):
    certificate = Certificate(data)
    profile, factors = profile_of(certificate), factors_of(certificate)
    left, right = factors.left().astype(float), np.abs(factors.right().astype(float))
    norm = right.sum(axis=0).max()
    errors = step_variances(certificate)
    assert errors.steps == list(range(1, factors.length + 1))
    assert errors.values == pytest.approx(2 * norm**2 * (left**2).sum(axis=1))
    assert profile.singles + np.abs(profile.sums).sum(axis=0) == pytest.approx(right.sum(0) / norm)


@pytest.mark.parametrize(
    "data",
    [
        mechanism(400, cascade=witness("cascade-mean"), level_weights=[1, 2, 3]),
        tower_plan(120).data,
    ],
    ids=["cascade", "tower"],
)
def test_the_errors_of_levels_average_to_the_certified_mean(data):
    certificate = Certificate(data)
    errors, bounds = step_variances(certificate).values, certificate.verdict.bounds
    assert errors.mean() == pytest.approx(float(bounds["mean_se"].upper))
    assert errors.max() <= bounds["max_se"].upper


def test_a_long_mechanism_is_sampled_from_end_to_end(monkeypatch):
    monkeypatch.setattr("certify.plots.errors.MOST_STEPS", 50)
    monkeypatch.setattr("certify.plots.profile.MOST_ITEMS", 40)
    certificate = Certificate(tree(2**60 - 1, *[1] * 60))
    profile, errors = profile_of(certificate), step_variances(certificate)
    assert (len(errors.steps), len(profile.singles)) == (50, 40)
    assert errors.steps[-1] > 0.98 * 2**60
    assert list(errors.values) == [2 * 60**2 * t.bit_count() for t in errors.steps]


def test_the_drawn_cover_lies_above_the_function():
    figure = figure_for(CERTIFICATES / "zero-one.json")
    r, function = figure.axes[0].lines[0].get_data()
    assert function.max() == pytest.approx(1.5811, abs=1e-4)  # as in the paper's Theorem 4.2
    pieces, tails = (each.get_segments() for each in figure.axes[0].collections)
    assert (len(pieces), len(tails)) == (len(witness("zero-one")["cover"]), 2)
    for (start, level), (stop, _) in (*pieces, *tails):
        assert function[(start <= r) & (r <= stop)].max() <= level + 1e-14


def test_the_overview_draws_each_family_where_it_applies(tmp_path, monkeypatch):
    drawn = {}

    def keep(plans):
        drawn.update(plans=plans, figure=families_figure(plans))
        return drawn["figure"]

    monkeypatch.setattr(saving, "LENGTHS", (1024, 10**6))
    monkeypatch.setattr(saving, "plan", lambda n, metric, limits: plan(n, metric))
    monkeypatch.setattr(saving, "families_figure", keep)
    assert run("plot", "--metric", "max", "-o", tmp_path / "errors.png").exit_code == 0
    assert imread(tmp_path / "errors.png").std() > 0
    lines = {line.get_label(): line.get_xydata().tolist() for line in drawn["figure"].axes[0].lines}
    assert lines["0/1 factorization"][0] == [1024, 306]
    assert len(lines["one base, truncated"]) == 1
    assert lines.pop("floor under all") == [
        [p.length, float(p.lower_bound)] for p in drawn["plans"]
    ]
    errors = [float(row.error) for row in drawn["plans"][0].rows]
    assert sorted(points[0][1] for points in lines.values()) == sorted(errors)


@pytest.mark.parametrize("name", ["base-max-0016", "zero-one", "overview"])
def test_every_label_fits_one_column_in_seven_points_or_more(name):
    with matplotlib.style.context(["default", saving.STYLE]):
        if name == "overview":
            figure = families_figure([plan(1024, "max"), plan(10**6, "max")])
        else:
            figure = figure_for(CERTIFICATES / f"{name}.json")
        figure.draw_without_rendering()
        drawn, (width, height) = figure.get_tightbbox(), figure.get_size_inches()
    assert 0 <= drawn.x0 < drawn.x1 <= width <= 3.5 and 0 <= drawn.y0 < drawn.y1 <= height
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 7


@pytest.mark.parametrize(("name", "start"), [("a.PDF", b"%PDF"), ("a.svg", b"<?xml")])
def test_the_same_input_gives_the_same_file(tmp_path, name, start):
    files = []
    for settings in ({}, {"text.usetex": True, "font.size": 30}):
        with matplotlib.rc_context(settings):
            assert run("plot", BASE, "-o", tmp_path / name).exit_code == 0
        files.append((tmp_path / name).read_bytes())
    assert files[0] == files[1] and files[0].startswith(start)


@pytest.mark.parametrize("length", [1, 64])
def test_a_cascade_is_planned_at_a_length(tmp_path, length):
    path, output = CERTIFICATES / "tree-binary.json", tmp_path / "a.svg"
    assert run("plot", path, "--length", length, "--metric", "max", "-o", output).exit_code == 0
    assert f"planned for the max error at n = {length}" in output.read_text(encoding="utf-8")


def test_a_file_name_is_drawn_as_plain_text_and_a_title_not_at_all(tmp_path):
    name = "$\\nosuch{x$ 中 --> <b>\x1b[31m\n.json"
    path = copy_of("base-max-0004", tmp_path / name, title=AWKWARD[0])
    result = run("plot", path, "-o", tmp_path / "a.svg")
    assert (result.exit_code, result.stderr) == (0, "")  # mathtext would fail, and 中 would warn
    ElementTree.parse(tmp_path / "a.svg")
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert "$\\nosuch{x$ \\u4e2d" in svg and "\\x1b[31m\\n.json" in svg and "input" not in svg


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([CERTIFICATES / "non-norm.json"], 2, "no picture for kind non-norm"),
        ([CERTIFICATES / "tree-smooth.json"], 2, "no picture for kind smooth-tree"),
        (
            [CERTIFICATES / "budgeted-cascade-mean.json", "--length", 5],
            2,
            "no mechanism for a finite",
        ),
        ([CERTIFICATES / "zero-one.json", "--length", 5], 2, "apply only to"),
        ([BASE, "--metric", "max"], 2, "apply only to"),
        ([BASE, "-o", "a.jpg"], 2, ".png, .svg or .pdf"),
        ([BASE, "--digits", 0], 2, "from 1 to 18"),
        (["--length", 5], 2, "needs a certificate"),
        (["missing.json"], 2, "cannot be read"),
        (["."], 2, "cannot be read"),
        (["huge.json"], 2, "too large to draw"),
        (["false.json"], 1, "not established"),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, monkeypatch, arguments, status, message):
    monkeypatch.chdir(tmp_path)
    copy_of("tree-binary", tmp_path / "false.json", claims=["max_constant <= 1"])
    (tmp_path / "huge.json").write_bytes(tree(4, 1, 10**400))
    result = run("plot", "-o", "a.png", *arguments)
    assert result.exit_code == status and message in result.stderr
    assert len(list(tmp_path.iterdir())) == 2
