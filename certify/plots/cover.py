"""The cover that bounds the entropy function, in kind `zero-one`."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..certificate import Certificate, witness_of
from ..kernel.zero_one import left_tail_cube, piece_cube, right_tail_cube
from .style import BLUE, GREEN, RED, SIZE, Array, bound_label, head, level_of

FLOAT_NOISE = 1e-15


def cover_figure(certificate: Certificate, digits: int) -> Figure:
    """H(r)/∛r under the bounds of docs/format.md: a level for each piece and each tail."""
    witness, verdict = witness_of(certificate), certificate.verdict
    pieces = [[end.rational() for end in piece.items(2)] for piece in witness["cover"].items()]
    left, right = witness["left_cutoff"].rational(), witness["right_cutoff"].rational()
    edges = np.array([float(left) / 30, float(left), *(float(y) for _, y in pieces), 30.0 * right])
    cubes = [left_tail_cube(left), *(piece_cube(*ends) for ends in pieces), right_tail_cube(right)]
    levels = np.cbrt([float(cube) for cube in cubes])
    kappa = level_of(verdict, "entropy_constant")
    r = np.union1d(np.geomspace(edges[0], edges[-1], 1000), np.geomspace(edges[:-1], edges[1:], 20))
    function = (np.log1p(r) + r * np.log1p(1 / r)) / np.cbrt(r)

    figure = Figure(figsize=SIZE, layout="constrained")
    above, below = figure.subplots(2, 1)
    _draw_cover(above, r, function, edges, levels)
    above.axhline(
        kappa, color="black", linestyle=":", label=bound_label(verdict, "entropy_constant", digits)
    )
    above.set(xlabel="r", xscale="log", xlim=edges[[0, -1]], ylim=(0, 1.08 * kappa))
    head(above, "H(r) = ln(1+r) + r·ln(1+1/r) ≤ κ·∛r", columns=1)

    # The pieces shrink towards the peak, so only a scale that does the same can show them all.
    peak, narrowest = r[function.argmax()], max(np.diff(edges).min(), 1e-9)
    gaps = np.maximum(kappa - function, FLOAT_NOISE)
    level_gaps = np.maximum(kappa - levels, gaps.min() / 10)  # the highest level is κ itself
    _draw_cover(below, r - peak, gaps, edges - peak, level_gaps)
    below.set_title("The same, around the peak", loc="left")
    below.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(narrowest)))
    below.set(xlabel=f"r − r₀, where r₀ ≈ {peak:.4g}", ylabel="distance below κ", yscale="log")
    below.set_xlim(*(edges[[0, -1]] - peak))
    ticks = [tick for tick in below.get_xticks() if edges[0] < tick + peak < edges[-1]]
    below.set_xticks(ticks[:: len(ticks) // 5 + 1])  # more would run into one another
    below.invert_yaxis()
    return figure


def _draw_cover(axes: Axes, r: Array, function: Array, edges: Array, levels: Array) -> None:
    axes.plot(r, function, color=BLUE, label="H(r)/∛r")
    pieces = len(levels) - 2
    label = f"cover of {pieces} piece{'s' * (pieces != 1)}"
    axes.hlines(levels[1:-1], edges[1:-2], edges[2:-1], color=RED, label=label)
    axes.hlines(levels[[0, -1]], edges[[0, -2]], edges[[1, -1]], color=GREEN, label="tails")
