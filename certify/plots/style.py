"""What all pictures share. Floats only draw: every bound that is printed is the kernel's."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.verdict import Verdict
from ..support.text import clipped

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY = "#cc79a7", "#56b4e9"
LINE_STYLES = ((BLUE, "-"), (ORANGE, "--"), (GREEN, "-."), (PINK, ":"), (RED, "-"), (SKY, "--"))
SIZE = 3.4, 4.6  # inches: one column of a paper
TITLE_COLUMNS = 46
LONGEST_WORKLOAD = 24  # characters of its name or digest
MOST_ZEROS = 9  # in a bound that is written without an exponent
STYLE = {
    "font.size": 8,  # as printed: each figure is one column wide
    "axes.titlesize": 8,
    "axes.titleweight": "bold",
    "legend.fontsize": 7.5,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.0,
    "legend.labelspacing": 0.25,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.use_mathtext": True,
    "savefig.dpi": 220,
    "svg.hashsalt": "certify",
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}


def level_of(verdict: Verdict, name: str) -> float:
    """Where to draw a bound that has one side."""
    bound = verdict.bounds[name]
    return float(bound.upper or bound.lower or 0)


def bound_label(verdict: Verdict, name: str, digits: int) -> str:
    """A bound, rounded outward.

    >>> from certify import Certificate
    >>> bound_label(Certificate.load("tree-smooth-best").verdict, "max_constant", 3)
    'max_constant ≤ 0.169'
    """
    bound = verdict.bounds[name]
    lower = None if bound.lower is None else _short(rounded_down(bound.lower, digits), digits)
    upper = None if bound.upper is None else _short(rounded_up(bound.upper, digits), digits)
    if lower is None:
        return f"{name} ≤ {upper}"
    if upper is None:
        return f"{name} ≥ {lower}"
    return f"{name} = {upper}" if lower == upper else f"{lower} ≤ {name} ≤ {upper}"


def _short(number: str, digits: int) -> str:
    """The same digits, with an exponent if the number is very large or very small."""
    return number if len(number) <= digits + MOST_ZEROS else f"{Decimal(number):.{digits - 1}e}"


def name_problem(figure: Figure, verdict: Verdict, length: str = "") -> None:
    """Above all else, so that nobody takes the figures for those of another problem."""
    problem = verdict.problem
    assert problem is not None  # only verified certificates are drawn
    short = replace(problem, workload=clipped(problem.workload, LONGEST_WORKLOAD))
    title = textwrap.fill(f"For {short}{length}", TITLE_COLUMNS)
    figure.suptitle(title, x=0.01, ha="left", fontsize=8, weight="bold")


def whole_axis(axes: Axes, count: int) -> None:
    """Let the horizontal axis run over 1 … count."""
    axes.set_xlim(0.5, count + 0.5)
    axes.xaxis.set_major_locator(whole_ticks())
    axes.ticklabel_format(axis="x", scilimits=(0, 5))


def whole_ticks() -> MaxNLocator:
    return MaxNLocator(5, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)


def dot_size(points: int) -> float:
    return 4 if points <= 100 else 1.2


def head(axes: Axes, title: str, columns: int = 2, notes: Sequence[str] = ()) -> None:
    """The title, and under it any legend and notes: all above the axes, to hide no data."""
    keyed = bool(axes.get_legend_handles_labels()[0])
    for note in notes:
        axes.plot([], [], " ", label=note)
    if not keyed and not notes:
        axes.set_title(title, loc="left")
        return
    axes.legend(
        title=title,
        title_fontproperties={"weight": "bold"},
        alignment="left",
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        borderpad=0,
        handlelength=None if keyed else 0,
        handletextpad=None if keyed else 0,
        borderaxespad=0.3,
    )
