"""No figure for another problem stands in a report without that problem."""

import re

import pytest

from certify import emit_factorization, emit_lower_bound
from certify.report.rendering import render_report
from tests.report import workloads
from tests.report.support import manuscript, needs_latex, pdflatex, squeezed
from tests.report.workloads import EPOCHS, ONCE
from tests.support import run


def test_every_markdown_line_with_a_figure_names_its_problem():
    certificate = workloads.training(claims=["sensitivity <= 40", "optimal_mean_cost >= 1/2"])
    lines = render_report(certificate, format="markdown").splitlines()
    rows = [line for line in lines if line.startswith("| `certificate-1`")]
    sentences = [line for line in lines if re.search(r"at (most|least) [\d/.]+\b[. ].*`\)", line)]
    assert (len(rows), len(sentences)) == (2, 2 + 5)
    assert all(EPOCHS in line for line in rows + sentences)
    assert "is at least 1/2. (`optimal_mean_cost`)" in sentences[1]


def test_a_table_of_counting_holds_no_other_problem(tmp_path):
    text = render_report(workloads.saved(tmp_path), "base-max-0004", format="markdown")
    summary = text[text.index("## Summary") : text.index("## Statements")].split("\n\n")[1:-1]
    tables = dict(zip(summary[::2], summary[1::2], strict=True))
    names = {caption: re.findall(r"^\| `(.*?)`", rows, re.M) for caption, rows in tables.items()}
    counting = [found for caption, found in names.items() if "counting with Laplace" in caption]
    others = [found for caption, found in names.items() if "its row names" in caption]
    assert counting == [["base-max-0004"]] * 2 and len(tables) == 5  # one is a ranking
    assert others == [["ranges", "toeplitz", "training"], ["floor", "training"]]
    # The sensitivity is √2, and the rows of L have 1, 1, 2, 2, 3, 3, 4 and 4 ones.
    whose = "costs of some factorization (padding is 0% of its sensitivity)"
    assert f"| {ONCE}; {whose} | 8 | ≥ 1.41421, ≤ 1.41422 | ≤ 2.82843 | ≤ 2.23607 |" in text


def test_a_report_defines_only_the_symbols_that_it_uses():
    ours, theirs = "lower-triangular matrix of ones", "zCDP"
    for format in ("markdown", "latex"):
        counting = render_report("tree-binary", format=format)
        gaussian = render_report(workloads.floor(), format=format)
        both = render_report("tree-binary", workloads.floor(), format=format)
        assert [ours in text for text in (counting, gaussian, both)] == [True, False, True]
        assert [theirs in text for text in (counting, gaussian, both)] == [False, True, True]


@needs_latex
def test_latex_names_the_problem_in_each_row_and_sentence_and_fits_two_columns(tmp_path):
    folder = workloads.saved(tmp_path / "in")
    workloads.toeplitz(10_000).save(folder / "a-long-banded-one.json")
    assert run("report", folder, "-o", tmp_path / "results.tex").exit_code == 0
    body = r"(\certified{toeplitz}{max_cost}; \certified{training}{problem}) \input{results}"
    source = manuscript(r"\input{results}", body, "twocolumn")
    status, log, text = pdflatex(tmp_path, source)
    assert status == 0 and "Overfull" not in log and "Missing character" not in log, log
    text = squeezed(text.replace("-\n", ""))
    assert text.startswith(squeezed(f"(2.82843; {EPOCHS})"))
    assert text.count(squeezed(f"for {EPOCHS}")) == 2 + 3  # rows, and sentences
    assert squeezed(f"At n = 8, for {ONCE}, every factorization W = LR") in text
    assert text.count(workloads.ranges().verdict.problem.workload) == 1 + 2


def rivals(folder):
    """Two balls, a one-sided certificate and a floor, all for the problem ONCE at n = 8."""
    folder.mkdir()
    for name, column in (("good", [1, 0.5, 0.375]), ("plain", [1])):
        ball = emit_factorization(column, toeplitz=True, length=8, noise="gaussian")
        ball.save(folder / f"{name}.json")
    workloads.toeplitz().save(folder / "padded.json")
    workloads.floor().save(folder / "floor.json")
    return folder


def test_certificates_of_one_problem_are_ranked_in_one_table(tmp_path):
    text = render_report(rivals(tmp_path / "in"), workloads.training(), format="markdown")
    [table] = [block for block in text.split("\n\n") if "against the next" in block]
    rows = [line.split(" | ") for line in table.splitlines()]
    assert [row[0] for row in rows[2:5]] == ["| good", "| plain", "| padded"]
    assert rows[2][2].startswith("beats it") and "one-sided" in rows[3][2]
    assert rows[5][1] == "max cost" and len(rows) == 9


def test_upper_bounds_alone_are_not_ranked():
    assert "against the next" not in render_report(
        "base-max-0004", "base-mean-0004", format="latex"
    )


@needs_latex
def test_latex_ranks_them_too_and_says_whose_each_cost_is(tmp_path):
    assert run("report", rivals(tmp_path / "in"), "-o", tmp_path / "results.tex").exit_code == 0
    status, log, text = pdflatex(tmp_path, manuscript("", r"\input{results}", "twocolumn"))
    assert status == 0 and "Overfull" not in log, log
    text = squeezed(text.replace("-\n", "").replace("’", "'"))
    assert squeezed("beats it: at least") in text
    assert squeezed(f"for {ONCE}, the certificate's R, with its best L, has") in text
    assert (
        squeezed(f"for {ONCE}, some factorization (padding is 0% of its sensitivity) has") in text
    )


@pytest.mark.filterwarnings("ignore:.*worse than noise")
def test_a_manuscript_can_quote_the_upper_cost_of_a_ball_and_the_problem_of_a_floor():
    def quotable(certificate):
        latex = render_report(certificate, format="latex")
        return dict(re.findall(r"^\\certifynumber\{.*?\}\{(\w+)\}\{(.*)\}%", latex, re.M))

    ball = quotable(emit_factorization([1, 0.1], toeplitz=True, length=4, both_sides=True))
    for name in "max_cost", "mean_cost", "max_se", "mean_se":
        assert ball[name] == ball[f"{name}_upper"] != ball[f"{name}_lower"]
    assert "Laplace" in quotable(emit_lower_bound(length=8, noise="laplace"))["problem"]


def test_a_ranking_has_the_digits_of_its_report(tmp_path):
    text = render_report(rivals(tmp_path / "in"), format="markdown", digits=3)
    assert "| plain | 2.12 to 2.13 |" in text  # √4.5
    assert re.search(r"costs less than \d\.\d\d,", text)
