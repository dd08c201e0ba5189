"""What all pictures share. Floats only draw: every bound that is printed is the kernel's."""

from decimal import Decimal
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..kernel.bounds import rounded_up
from ..kernel.verdict import Verdict

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY = "#cc79a7", "#56b4e9"
SIZE = 3.4, 4.6  # inches: one column of a paper
DIGITS = 6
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
    "savefig.dpi": 220,
    "svg.hashsalt": "certify",
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}


def bound_label(verdict: Verdict, name: str) -> str:
    number = rounded_up(verdict.bounds[name].upper or Fraction(0), DIGITS)
    if len(number) > 15:  # the same digits, with an exponent
        number = f"{Decimal(number):.{DIGITS - 1}e}"
    return f"{name} ≤ {number}"


def whole_ticks() -> MaxNLocator:
    return MaxNLocator(5, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)


def dot_size(points: int) -> float:
    return 4 if points <= 100 else 1.2


def head(axes: Axes, title: str, columns: int = 2) -> None:
    """The title, and under it any legend: both above the axes, so that they hide no data."""
    if not axes.get_legend_handles_labels()[0]:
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
        borderaxespad=0.3,
    )
