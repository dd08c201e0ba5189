"""The rows of R."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from .profile import Array, Profile
from .style import dot_size, head, whole_ticks

MOST_CURVES = 250
MOST_CELLS = 512  # along each side of a picture of R


def draw_rows(axes: Axes, profile: Profile) -> None:
    rows, shown = profile.sums.shape
    part = "" if shown == profile.length else f", first {shown:,} steps"
    if rows <= max(8, min(MOST_CURVES, shown // 3)):
        _draw_curves(axes, profile)
    else:
        _draw_cells(axes, profile)
    axes.set_xlabel("item")
    head(axes, f"The rows of R{part}")


def _draw_curves(axes: Axes, profile: Profile) -> None:
    items = np.arange(1, len(profile.singles) + 1)
    drawstyle = "steps-mid" if len(items) <= 128 else "default"
    for row in profile.sums:
        width = np.abs(row).sum() / np.abs(row).max()
        colour = colormaps["viridis"](0.9 * np.log(width) / np.log(len(items)))
        near = np.convolve(row != 0, [1, 1, 1])[1:-1] > 0  # leave out the long stretches of 0
        axes.plot(
            items, np.where(near, row, np.nan), color=colour, linewidth=0.7, drawstyle=drawstyle
        )
    axes.plot([], [], color=colormaps["viridis"](0.4), label="sums, lighter if wider")
    axes.plot(
        items, profile.singles, ".", color="0.45", markersize=dot_size(len(items)), label="items"
    )
    axes.axhline(0, color="0.8", linewidth=0.5, zorder=0)
    axes.set(ylabel="weight / sensitivity", xlim=(0.5, len(items) + 0.5))
    axes.xaxis.set_major_locator(whole_ticks())


def _draw_cells(axes: Axes, profile: Profile) -> None:
    """Rows in the order of their centres. Where cells must merge, the heaviest one shows."""
    rows, items = profile.sums.shape
    weights = np.abs(profile.sums)
    cells = profile.sums[np.argsort(weights @ np.arange(items) / weights.sum(axis=1))]
    cells = _merged(_merged(cells).T).T
    limit, extent = np.abs(cells).max(), (0.5, items + 0.5, rows + 0.5, 0.5)
    image = axes.imshow(cells, "RdBu", vmin=-limit, vmax=limit, aspect="auto", extent=extent)
    axes.figure.colorbar(image, ax=axes, label="weight / sensitivity", pad=0.01)
    axes.set_ylabel("rows of several items")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(whole_ticks())


def _merged(cells: Array) -> Array:
    starts = np.arange(0, len(cells), -(-len(cells) // MOST_CELLS))
    high, low = np.maximum.reduceat(cells, starts), np.minimum.reduceat(cells, starts)
    return np.where(high >= -low, high, low)
