"""The errors of a tower at one length in floats, with their gradients."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..support.arguments import Metric
from ..support.arrays import Floats
from .base_forms import Thin
from .cascade_tables import Tables
from .descent import Family, Pullback, log_power_mean

LEAST_WEIGHT = 0.005  # survives rounding, so that each level keeps the indices planned for it
WEIGHT_UNIT = 3.0  # against the offsets: L-BFGS-B is quickest when all curvatures are alike


@dataclass(frozen=True)
class Shape:
    """`height` >= 1 levels of one radix >= 4, each with as many phases as its radix."""

    length: int
    radix: int
    height: int

    @property
    def support(self) -> Floats:
        """1 where a weight is positive: up to a block and one index from the parent's centre."""
        gaps = np.arange(self.radix)[:, None] + 0.5 - self.radix * (np.arange(-1, 2) + 0.5)
        return np.where(abs(gaps) <= self.radix + 1, 1.0, 0.0)

    @property
    def top_size(self) -> int:
        """|I_h|. With that support, each interval above level 0 starts at −1."""
        last = self.length - 1
        for _ in range(self.height):
            last = last // self.radix + int(self.support[last % self.radix, -1])
        return last + 2


class Towers(Family):
    """Towers of one shape whose levels share one table, each with the best level weights.

    A point is one of `tables`, in units of its own, and then one of `top`. The errors are those of
    level 0, of the levels between, and of the top. With as many phases as the radix, a stream
    visits the entries of each equally often, but for its last, unfinished period.
    """

    scale = 2.0  # so the constant is the squared error itself

    def __init__(self, shape: Shape, width: int, top: Thin, top_entries: int) -> None:
        radix, height = shape.radix, shape.height
        self.shape = shape
        self.top = top
        self.tables = Tables(radix, phases=radix, reach=1, width=width)
        self._positions = shape.length // radix ** (height - 1) + 1
        self._levels = [  # which errors belong to each kind of level, and how many such there are
            (slice(radix), 1),
            (slice(radix, radix + radix**2), height - 1),
            (slice(radix + radix**2, None), 1),
        ]
        support = shape.support
        offsets = np.ones((radix, 2 * width + 1))
        join = self.tables.join
        units = join(np.full(support.shape, WEIGHT_UNIT), offsets)
        self._units = units / (top.size * height) ** 0.5
        least = join(LEAST_WEIGHT * support, -offsets)
        most = join(2 * support, 2 * offsets)
        self.bounds = (
            self.join(least, np.full(top_entries, top.bounds[0])),
            self.join(most, np.full(top_entries, top.bounds[1])),
        )

    def join(self, table: Floats, top: Floats) -> Floats:
        return np.concatenate([table / self._units, top])

    def split(self, point: Floats) -> tuple[Floats, Floats]:
        return point[: self._units.size] * self._units, point[self._units.size :]

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        radix = self.shape.radix
        table, top = self.split(point)
        first, by_first = self.tables.errors(table, hard=True)
        middle, by_middle = self.tables.errors(table)
        last, by_last = self._top_errors(top, self.tables.split(table)[1])

        def pullback(slopes: Floats) -> Floats:
            on_first, on_middle, on_last = (slopes[part] for part, _ in self._levels)
            spaced = np.zeros(first.size)
            spaced[::radix] = on_first
            by_top, by_offsets = by_last(on_last)
            by_table = by_first(spaced) + by_middle(on_middle)
            by_table[-by_offsets.size :] += by_offsets.ravel()
            return np.concatenate([by_table * self._units, by_top])

        return np.concatenate([first[::radix], middle, last]), pullback

    def smoothed(self, errors: Floats, power: int) -> tuple[float, Floats]:
        """The least (Σ λ)²·Σ share/λ² is (Σ ∛share)³, so the level weights need no search."""
        roots = 0.0
        slopes = np.empty(errors.size)
        for part, count in self._levels:
            log_share, by_errors = log_power_mean(errors[part], power)
            root = count * np.exp(log_share / 3)
            roots += root
            slopes[part] = root * by_errors
        return float(3 * np.log(roots)), slopes / roots

    def constant(self, errors: Floats, metric: Metric) -> float:
        pooled = super().constant
        roots = (count * np.cbrt(pooled(errors[part], metric)) for part, count in self._levels)
        return float(sum(roots) ** 3)

    def _top_errors(
        self, top: Floats, offsets: Floats
    ) -> tuple[Floats, Callable[[Floats], tuple[Floats, Floats]]]:
        """Σ c_τ·c_σ·⟨L_τ, L_σ⟩ at each position, and its pullback to both arguments."""
        phases, width, size = self.tables.phases, self.tables.width, self.top.size
        span = 2 * width + 2
        centres = math.ceil(self._positions / phases)
        drops = np.zeros((phases, 2 * span - 1))  # c, from W + 1 before the centre; then zeros
        drops[:, 1:span] += offsets
        drops[:, : span - 1] -= offsets
        drops[:, width] += 1
        later = sliding_window_view(drops, span, axis=1)
        twice = np.where(np.arange(span) > 0, 2.0, 1.0)
        pairs = (drops[:, :span, None] * later * twice).reshape(phases, -1)  # [phase, τ, σ − τ]

        products, by_products = self.top.row_products(top, span)
        # The rows of L are zero before I_h, and the last one stands for those past its end.
        padded = np.vstack([np.zeros((width, span)), products, np.tile(products[-1], (span, 1))])
        windows = sliding_window_view(padded.ravel(), span * span)[::span][:centres].copy()

        def pullback(slopes: Floats) -> tuple[Floats, Floats]:
            slopes = np.append(slopes, np.zeros(-slopes.size % phases)).reshape(centres, phases)
            by_windows = (slopes @ pairs).reshape(centres, span, span)
            by_pairs = (slopes.T @ windows).reshape(phases, span, span) * twice
            by_padded = np.zeros(padded.shape)
            by_drops = (by_pairs * later).sum(axis=2)
            for d in range(span):
                by_padded[d : d + centres] += by_windows[:, d]
                by_drops[:, d:] += by_pairs[:, d, : span - d] * drops[:, d, None]
            by_padded[width + size - 1] += by_padded[width + size :].sum(axis=0)
            return by_products(by_padded[width : width + size]), np.diff(by_drops, axis=1)

        return (windows @ pairs.T).ravel()[: self._positions], pullback
