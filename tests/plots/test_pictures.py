"""Trees, other problems and comparisons."""

import numpy as np
import pytest
from matplotlib.text import Text

from certify import Certificate, InputError, emit_factorization, emit_lower_bound, save_plot
from certify.plots.profile import profile_of
from certify.plots.workload import step_costs
from tests.plots.support import figure_for, lifted, texts_of, tree
from tests.report import workloads
from tests.report.workloads import EPOCHS, ONCE
from tests.support import run


def widths_by_level(certificate):
    profile = profile_of(certificate)
    widths = np.count_nonzero(profile.sums, axis=1)
    return [widths[profile.levels == level].tolist() for level in np.unique(profile.levels)]


@pytest.mark.filterwarnings("ignore:.*worse than noise")
def test_the_levels_of_a_tree_are_found_in_a_mechanism_and_in_a_shuffled_matrix():
    rows = np.vstack([np.kron(np.eye(16 // width), np.ones(width)) for width in (1, 2, 4, 8)])
    bare = emit_factorization(np.random.default_rng(0).permutation(rows))
    expected = [[2] * 8, [4] * 4, [8] * 2]
    assert widths_by_level(bare) == widths_by_level(Certificate(tree(16, 1, 1, 1, 1))) == expected


def test_each_lift_adds_a_level_of_wider_rows():
    first, second, third = widths_by_level(Certificate(lifted(364, 1, 1)))
    assert max(first) <= 4 < 9 <= min(second) <= max(second) <= 36 < 81 <= min(third)


def test_rows_that_partly_overlap_have_no_levels():
    assert profile_of(Certificate.load("base-max-0128")).levels is None


def test_no_two_rows_of_a_tree_are_drawn_over_one_another():
    axes = figure_for(Certificate(tree(16, 1, 1, 1, 1))).axes[0]
    boxes = [patch.get_path().get_extents() for patch in axes.patches]
    assert len(boxes) == 1 + 8 + 4 + 2
    assert not any(a.fully_overlaps(b) for i, a in enumerate(boxes) for b in boxes[:i])


def test_the_drawn_costs_are_those_of_the_matrices():
    right = workloads.right_factor(8)
    left = workloads.momentum(8) @ np.linalg.inv(right)
    sensitivity = max(np.linalg.norm(right[:, i] + right[:, i + 4]) for i in range(4))
    costs = step_costs(workloads.training()).values
    assert costs == pytest.approx(sensitivity * np.linalg.norm(left, axis=1), rel=1e-6)


def test_a_long_toeplitz_factor_is_drawn_without_its_matrix():
    length = 100_000  # a matrix would have 10¹⁰ entries
    figure = figure_for(workloads.toeplitz(length))
    assert figure.axes[0].lines[0].get_ydata().tolist() == [1, 1, 0]
    steps, costs = figure.axes[1].lines[0].get_data()
    assert steps[-1] > 0.99 * length and costs == pytest.approx(np.sqrt(2 * np.ceil(steps / 2)))


@pytest.mark.parametrize(
    ("makers", "problem"),
    [
        ([workloads.training], EPOCHS),
        ([workloads.floor], ONCE),
        ([workloads.ranges], "Laplace noise and up to 2 participations at least 3 apart"),
        ([workloads.toeplitz, workloads.floor], ONCE),
        ([lambda: Certificate(tree(8, 1, 1))], ""),
    ],
    ids=["both sides", "dual", "rectangular", "comparison", "tree"],
)
def test_a_picture_names_its_problem_and_fits_one_column_at_any_digits(makers, problem):
    figure = figure_for(*(make() for make in makers), digits=18)
    assert problem in " ".join(figure.get_suptitle().split())
    figure.draw_without_rendering()
    drawn, (width, height) = figure.get_tightbbox(), figure.get_size_inches()
    assert 0 <= drawn.x0 < drawn.x1 <= width <= 3.5 and 0 <= drawn.y0 < drawn.y1 <= height
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 7


def test_bounds_are_rounded_outward_to_the_digits():
    texts = texts_of(figure_for(workloads.toeplitz(), digits=2))  # √2, √8 and √5
    assert {"1.4 ≤ sensitivity ≤ 1.5", "max_cost ≤ 2.9", "mean_cost ≤ 2.3"} <= set(texts)


def test_a_comparison_plans_a_cascade_at_the_length_of_the_others(tmp_path):
    (tmp_path / "mine.json").write_bytes(tree(7, 1, 1, 1))
    output = tmp_path / "both.svg"
    result = run("plot", "tree-k-ary-17", tmp_path / "mine.json", "--digits", 2, "-o", output)
    assert result.exit_code == 0
    svg = output.read_text(encoding="utf-8")
    # With sensitivity 3, a step's variance is 18 times the ones in its binary digits.
    assert all(text in svg for text in ("mine.json, n = 7", "max_se ≤ 54 ", "mean_se ≤ 31 "))
    assert "tree-k-ary-17, n = 7" in svg


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        (
            [workloads.floor, "base-max-0004"],
            f"one is for {ONCE}, the other for prefix sums with L",
        ),
        ([workloads.floor, workloads.training], f"the other for {EPOCHS}"),
        (["base-max-0004", "zero-one"], "zero-one has no errors to compare"),
        (["base-max-0004"] * 7, "at most 6"),
    ],
)
def test_what_cannot_be_compared_is_refused(tmp_path, sources, message):
    given = [source() if callable(source) else source for source in sources]
    with pytest.raises(InputError, match=message):
        save_plot(*given, output=tmp_path / "a.png")
    assert list(tmp_path.iterdir()) == []


def test_the_path_may_be_given_by_keyword(tmp_path):
    save_plot(path="base-max-0004", output=tmp_path / "a.svg")
    assert "base-max-0004" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_the_two_kinds_of_one_matrix_are_drawn_alike_beside_a_floor():
    twins = [emit_factorization(np.eye(8)), emit_factorization(np.eye(8), noise="laplace")]
    figure = figure_for(*twins, emit_lower_bound(length=8))
    first, second = (line.get_ydata() for line in figure.axes[0].lines[:2])
    assert first == pytest.approx(second) and first[-1] == pytest.approx(16)
    caption = " ".join(figure.get_supxlabel().split())
    assert "of some factorization" in caption and "of the certificate's R, with" in caption


def test_a_ball_for_counting_is_drawn_as_planned_at_a_length():
    figure = figure_for(emit_factorization(np.eye(4), both_sides=True), length=20)
    assert "planned for the mean error at n = 20" in " ".join(figure.get_supxlabel().split())
