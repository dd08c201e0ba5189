"""Kind `workload`: R and the cost of each row, or for a dual alone its weights."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checking.certificate import Certificate, witness_of
from ..kernel import padding, workload
from ..kernel.dual import Dual
from ..kernel.reader import Matrix
from ..kernel.verdict import Verdict, no_progress
from ..support.arrays import Floats
from .errors import ErrorCurve, Measure, draw_errors, sample_steps
from .rows import MOST_STEPPED, draw_cells
from .style import BLUE, ORANGE, SIZE, bound_label, head, level_of, name_problem, whole_axis

COST = Measure("cost", "cost", ("max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost"))
LONGEST_NOTE = 36
TALLER = 0.7  # inches, for the problem and the floors


def workload_figure(certificate: Certificate, digits: int) -> Figure:
    witness, verdict = workload.read(witness_of(certificate)), certificate.verdict
    width, height = SIZE
    if witness.factors is None:
        assert witness.dual is not None
        figure = Figure(figsize=(width, height - 2 * TALLER), layout="constrained")
        _draw_dual(figure.subplots(), witness.dual, verdict, digits)
    else:
        figure = Figure(figsize=(width, height + TALLER), layout="constrained")
        above, below = figure.subplots(2, 1)
        _draw_right(above, witness.factors, bound_label(verdict, "sensitivity", digits))
        draw_errors(below, _costs(witness, verdict), COST, verdict, digits)
    name_problem(figure, verdict)
    return figure


def step_costs(certificate: Certificate) -> ErrorCurve:
    """The padded sensitivity times the norm of each row of the padded L."""
    return _costs(workload.read(witness_of(certificate)), certificate.verdict)


def _costs(witness: workload.Witness, verdict: Verdict) -> ErrorCurve:
    rows = witness.workload.height
    place = "step" if witness.workload.entries is None else "row"
    if witness.factors is None:
        return ErrorCurve(rows, [], np.array([]), place)
    squares, _ = padding.padded_row_squares(witness.workload, witness.factors, no_progress)
    steps, largest = sample_steps(rows), max(squares) or 1
    shares = np.sqrt([squares[t - 1] / largest for t in steps])
    return ErrorCurve(rows, steps, level_of(verdict, "max_cost") * shares, place)


def _draw_right(axes: Axes, factors: padding.Factors, sensitivity: str) -> None:
    right = _floats(factors.right)
    if factors.toeplitz:
        _draw_column(axes, right[0])
        title = "The first column of the Toeplitz R"
    else:
        draw_cells(axes, right, "entry")
        axes.set(xlabel="item", ylabel="row")
        whole_axis(axes, factors.right.width)
        title = "The matrix R"
    head(axes, title, notes=[textwrap.fill(sensitivity, LONGEST_NOTE)])


def _draw_column(axes: Axes, column: Floats) -> None:
    """Up to the zeros with which a band ends."""
    bands = max(len(np.trim_zeros(column, "b")), 1)
    shown = min(len(column), bands + 1)
    few = shown <= MOST_STEPPED
    axes.plot(np.arange(1, shown + 1), column[:shown], ".-" if few else "-", color=BLUE, lw=0.8)
    axes.axhline(0, color="0.8", linewidth=0.5, zorder=0)
    rest = f" (zero from {shown:,} to {len(column):,})" if shown < len(column) else ""
    axes.set(xlabel=f"row{rest}", ylabel="entry")
    if few:
        whole_axis(axes, shown)
    else:
        axes.set_xscale("log")


def _draw_dual(axes: Axes, dual: Dual, verdict: Verdict, digits: int) -> None:
    sides = ((dual.row_weights, "rows", ORANGE, 3), (dual.column_weights, "columns", BLUE, 1))
    for weights, label, colour, width in sides:  # where they agree, the wider line still shows
        (integers,) = weights.rows
        largest = max(map(abs, integers))
        shares = [abs(integer) / largest for integer in integers]
        places = np.arange(1, len(shares) + 1)
        marker = "." if len(shares) == 1 else ""
        axes.plot(
            places,
            shares,
            marker=marker,
            color=colour,
            linewidth=width,
            label=f"{label} of the workload",
        )
    axes.set(xlabel="row or column", ylabel="weight / largest weight", ylim=(0, 1.08))
    whole_axis(axes, max(dual.matrix.height, dual.matrix.width))
    floors = [bound_label(verdict, name, digits) for name in COST.bounded(verdict)]
    head(axes, "The weights that prove the floors", columns=1, notes=floors)


def _floats(matrix: Matrix) -> Floats:
    return np.array([np.array([x / matrix.denominator for x in row]) for row in matrix.rows])
