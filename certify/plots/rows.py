"""The rows of R: as curves if they are few, level by level if they have levels, or as cells."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm
from matplotlib.patches import Polygon

from ..support.arrays import Floats
from .profile import Levels, Profile
from .style import BLUE, ORANGE, SKY, dot_size, head, whole_axis, whole_ticks

FEW_ROWS = 8
MOST_CURVES = 64
MOST_STEPPED = 128  # items; over more, the steps of a curve would not show
MOST_LEVELS = 10
STRIP = 0.78  # the share of its height that a level fills
MOST_CELLS = 512  # along each side of a picture of R


def draw_rows(axes: Axes, profile: Profile) -> None:
    rows, shown = profile.sums.shape
    if profile.levels is not None:
        _draw_levels(axes, profile, profile.levels)
        head(axes, "The rows of R, level by level", notes=["orange picks out one row of each"])
    elif rows <= max(FEW_ROWS, min(MOST_CURVES, shown // 3)):
        _draw_curves(axes, profile)
        head(axes, "The rows of R")
    else:
        weights = np.abs(profile.sums)
        centres = weights @ np.arange(shown) / weights.sum(axis=1)
        draw_cells(axes, profile.sums[np.argsort(centres)], "weight / sensitivity")
        axes.set_ylabel("rows of several items")
        head(axes, "The rows of R")
    axes.set_xlabel("item" if shown == profile.length else f"item (the first {shown:,} only)")
    whole_axis(axes, shown)


def _draw_levels(axes: Axes, profile: Profile, row_levels: Levels) -> None:
    """A strip for each level, scaled to its largest weight, with one row picked out."""
    levels = np.unique(row_levels)
    strips = [profile.sums[row_levels == level] for level in levels[:MOST_LEVELS]]
    _draw_strip(axes, 0, profile.singles[np.newaxis], ["0.75"])
    for place, rows in enumerate(strips, 1):
        colours = [SKY if i % 2 else BLUE for i in range(len(rows))]
        colours[len(rows) // 2] = ORANGE
        _draw_strip(axes, place, rows, colours)

    middles = np.arange(len(strips) + 1) + STRIP / 2
    axes.set_yticks(middles, ["items", *map(str, range(1, len(strips) + 1))], fontsize=7)
    left_out = len(levels) - len(strips)
    axes.set_ylabel(f"level, of {len(levels)}" if left_out else "level", labelpad=-6)
    axes.set_ylim(-0.1, len(strips) + 1)
    peaks = [np.abs(rows).max() for rows in (profile.singles, *strips)]
    right = axes.secondary_yaxis("right")
    right.set_ticks(middles, [f"{peak:.2g}" for peak in peaks], fontsize=7)
    right.set_ylabel("peak weight / sensitivity", fontsize=7)
    for side in (axes, right):
        side.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    right.spines["right"].set_visible(False)


def _draw_strip(axes: Axes, place: int, rows: Floats, colours: list[str]) -> None:
    lowest, highest = min(rows.min(), 0), max(rows.max(), 0)
    scale = STRIP / (highest - lowest or 1)
    zero = place - lowest * scale
    overlapping = np.count_nonzero(rows, axis=0).max() > 1
    for row, colour in zip(rows, colours, strict=True):
        items = row.nonzero()[0]
        if len(items) == 0:
            continue
        first, stop = items[0], items[-1] + 1
        edges = np.repeat(np.arange(first, stop + 1) + 0.5, 2)
        heights = zero + scale * np.concatenate([[0], np.repeat(row[first:stop], 2), [0]])
        picked = colour == ORANGE
        outline = Polygon(
            np.column_stack([edges, heights]),
            facecolor=colour,
            linewidth=0,
            alpha=0.45 if overlapping and not picked else 0.9,
            zorder=2 if picked else 1,
        )
        axes.add_artist(outline)  # add_patch would walk every vertex to find the limits


def _draw_curves(axes: Axes, profile: Profile) -> None:
    count = len(profile.singles)
    items = np.arange(1, count + 1)
    drawstyle = "steps-mid" if count <= MOST_STEPPED else "default"
    for row in profile.sums:
        width = np.abs(row).sum() / np.abs(row).max()
        colour = colormaps["viridis"](0.9 * np.log(width) / np.log(count))
        near = np.convolve(row != 0, [1, 1, 1])[1:-1] > 0  # leave out the long stretches of 0
        curve = np.where(near, row, np.nan)
        axes.plot(items, curve, color=colour, linewidth=0.7, drawstyle=drawstyle)
    axes.plot([], [], color=colormaps["viridis"](0.4), label="sums, lighter if wider")
    axes.plot(items, profile.singles, ".", color="0.45", markersize=dot_size(count), label="items")
    axes.axhline(0, color="0.8", linewidth=0.5, zorder=0)
    axes.set_ylabel("weight / sensitivity")


def draw_cells(axes: Axes, matrix: Floats, label: str) -> None:
    """A heat map. Its colours go by the square root, or a diagonal would drown the rest."""
    rows, columns = matrix.shape
    cells = _merged(_merged(matrix).T).T
    limit = np.abs(cells).max() or 1
    signed_root = (lambda x: np.sign(x) * np.sqrt(np.abs(x)), lambda x: x * np.abs(x))
    image = axes.imshow(
        cells,
        "RdBu",
        FuncNorm(signed_root, -limit, limit),
        aspect="auto",
        extent=(0.5, columns + 0.5, rows + 0.5, 0.5),
    )
    ticks = limit * np.array([-1, -0.25, 0, 0.25, 1])
    axes.figure.colorbar(image, ax=axes, label=label, pad=0.01, ticks=ticks, format="%.2g")
    axes.yaxis.set_major_locator(whole_ticks())


def _merged(cells: Floats) -> Floats:
    """At most MOST_CELLS rows. Where cells must merge, the heaviest one shows."""
    stride = math.ceil(len(cells) / MOST_CELLS)
    starts = np.arange(0, len(cells), stride)
    high, low = np.maximum.reduceat(cells, starts), np.minimum.reduceat(cells, starts)
    return np.where(high >= -low, high, low)
