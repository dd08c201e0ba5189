"""The cover that bounds the entropy function, in kind `zero-one`."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checking.certificate import Certificate, witness_of
from ..kernel.reader import Node
from ..kernel.zero_one import left_tail_cube, piece_cube, right_tail_cube
from ..support.arrays import Floats
from .style import BLUE, GREEN, RED, SIZE, bound_label, head, level_of

FLOAT_NOISE = 1e-15
TAIL = 30  # each tail is drawn this many times as far out as its cut-off


@dataclass(frozen=True)
class Cover:
    """A function, and a level above it between each two edges. The outer levels are the tails."""

    r: Floats
    function: Floats
    edges: Floats
    levels: Floats


def cover_figure(certificate: Certificate, digits: int) -> Figure:
    """H(r)/∛r under the bounds of docs/format.md: a level for each piece and each tail."""
    cover = _cover_of(witness_of(certificate))
    kappa = level_of(certificate.verdict, "entropy_constant")
    label = bound_label(certificate.verdict, "entropy_constant", digits)

    figure = Figure(figsize=SIZE, layout="constrained")
    above, below = figure.subplots(2, 1)
    _draw_cover(above, cover)
    above.axhline(kappa, color="black", linestyle=":", label=label)
    above.set(xlabel="r", xscale="log", xlim=cover.edges[[0, -1]], ylim=(0, 1.08 * kappa))
    head(above, "H(r) = ln(1+r) + r·ln(1+1/r) ≤ κ·∛r", columns=1)
    _draw_peak(below, cover, kappa)
    return figure


def _cover_of(witness: Node) -> Cover:
    pieces = [[end.rational() for end in piece.items(2)] for piece in witness["cover"].items()]
    left, right = witness["left_cutoff"].rational(), witness["right_cutoff"].rational()
    ends = [left / TAIL, left, *(stop for _, stop in pieces), right * TAIL]
    edges = np.array([float(end) for end in ends])
    cubes = [
        left_tail_cube(left),
        *(piece_cube(*piece) for piece in pieces),
        right_tail_cube(right),
    ]
    throughout = np.geomspace(edges[0], edges[-1], 1000)
    within_pieces = np.geomspace(edges[:-1], edges[1:], 20)
    r = np.union1d(throughout, within_pieces)
    function = (np.log1p(r) + r * np.log1p(1 / r)) / np.cbrt(r)
    return Cover(r, function, edges, np.cbrt([float(cube) for cube in cubes]))


def _draw_peak(axes: Axes, cover: Cover, kappa: float) -> None:
    """The pieces shrink towards the peak, so only a scale that does the same can show them all."""
    peak = cover.r[cover.function.argmax()]
    edges = cover.edges - peak
    gaps = np.maximum(kappa - cover.function, FLOAT_NOISE)
    level_gaps = np.maximum(kappa - cover.levels, gaps.min() / 10)  # the highest level is κ itself
    _draw_cover(axes, Cover(cover.r - peak, gaps, edges, level_gaps))
    axes.set_title("The same, around the peak", loc="left")
    narrowest = max(np.diff(edges).min(), 1e-9)
    axes.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(narrowest)))
    axes.set(xlabel=f"r − r₀, where r₀ ≈ {peak:.4g}", ylabel="distance below κ", yscale="log")
    axes.set_xlim(edges[0], edges[-1])
    ticks = [tick for tick in axes.get_xticks() if edges[0] < tick < edges[-1]]
    axes.set_xticks(ticks[:: len(ticks) // 5 + 1])  # more would run into one another
    axes.invert_yaxis()


def _draw_cover(axes: Axes, cover: Cover) -> None:
    edges, levels = cover.edges, cover.levels
    axes.plot(cover.r, cover.function, color=BLUE, label="H(r)/∛r")
    pieces = len(levels) - 2
    label = f"cover of {pieces} piece{'s' * (pieces != 1)}"
    axes.hlines(levels[1:-1], edges[1:-2], edges[2:-1], color=RED, label=label)
    axes.hlines(levels[[0, -1]], edges[[0, -2]], edges[[1, -1]], color=GREEN, label="tails")
