"""Kind `workload`: R, and the cost of each row."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checking.certificate import Certificate, witness_of
from ..kernel import ball, padding, workload
from ..kernel.sensitivity import RightFactor
from ..kernel.verdict import Verdict, no_progress
from ..support.arrays import Floats
from .errors import VARIANCE, ErrorCurve, draw_errors, measure_of, sample_steps
from .rows import MOST_STEPPED, draw_cells
from .style import BLUE, SIZE, bound_label, head, level_of, name_problem, whole_axis

LONGEST_NOTE = 36
TALLER = 0.7  # inches, for the problem and the floors


def workload_figure(certificate: Certificate, digits: int) -> Figure:
    witness, verdict = workload.read(witness_of(certificate)), certificate.verdict
    factor = witness.factors or witness.ball
    assert factor is not None  # a floor alone is drawn as bars
    figure = Figure(figsize=(SIZE[0], SIZE[1] + TALLER), layout="constrained")
    above, below = figure.subplots(2, 1)
    _draw_right(above, factor, bound_label(verdict, "sensitivity", digits))
    draw_errors(below, _costs(witness, verdict), verdict, digits)
    name_problem(figure, verdict, f", at n = {verdict.length:,}")
    return figure


def step_costs(certificate: Certificate) -> ErrorCurve:
    """The certified cost of each row of L, or for counting its error."""
    return _costs(workload.read(witness_of(certificate)), certificate.verdict)


def _costs(witness: workload.Witness, verdict: Verdict) -> ErrorCurve:
    target = witness.workload
    if witness.factors is not None:
        squares, _ = padding.padded_row_squares(target, witness.factors, no_progress)
    else:
        assert witness.ball is not None
        squares = ball.image_row_squares(target, witness.ball, no_progress)
    steps, largest = sample_steps(target.height), max(squares) or 1
    shares = np.array([squares[t - 1] / largest for t in steps])
    if measure_of(verdict) is VARIANCE:
        values = level_of(verdict, "max_se") * shares
    else:
        values = level_of(verdict, "max_cost") * np.sqrt(shares)
    return ErrorCurve(target.height, steps, values, "row" if target.name == "matrix" else "step")


def _draw_right(axes: Axes, factors: RightFactor, sensitivity: str) -> None:
    unit = factors.right.denominator
    right = np.array([np.array([entry / unit for entry in row]) for row in factors.right.rows])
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
