"""The errors of a budgeted cascade in floats, with their gradients."""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..support.arrays import Floats
from .descent import Family, Pullback

LARGEST_BUDGET = 0.375  # |ψ| stays below 1/2, so that λ = 1 + ψ − Sᵀψ is positive
LEAST_ERROR = 1e-9  # a potential can make an error negative, and the descent takes logarithms


class BudgetedTables(Family):
    """Budgeted cascades with m = `radix`, M = `phases`, K = `reach` and W = `width`.

    A point is m² rows of weights, before each is divided by its sum; m budgets; `offset_rows` rows
    of offsets; and `potential_rows` potentials. The last two counts divide Mm.
    """

    def __init__(
        self, radix: int, phases: int, reach: int, width: int, offset_rows: int, potential_rows: int
    ) -> None:
        self.radix, self.phases, self.reach, self.width = radix, phases, reach, width
        self.scale = 2 / math.log2(radix) ** 3
        self.shapes = [
            (radix**2, 2 * reach + 1),
            (radix, 1),
            (offset_rows, 2 * width + 1),
            (potential_rows, 1),
        ]
        self._sizes = [math.prod(shape) for shape in self.shapes]
        self.bounds = (
            np.repeat([0.0, -LARGEST_BUDGET, -np.inf, -np.inf], self._sizes),
            np.repeat([np.inf, LARGEST_BUDGET, np.inf, np.inf], self._sizes),
        )

        # Write a = (gM + p)m + r. Counted from the index gm, the fine step q_a depends on p and r
        # alone, and differs from the hard step [i < 0] only on these i.
        indices = np.arange(-width, radix + width)
        positions = np.arange(phases * radix)[:, None]
        distances = indices - positions // phases
        self._hard_part = ((distances < 0) * 1.0 - (indices < 0)).reshape(phases, radix, -1)
        # Where each entry of q_a lies in the flat offsets; one past their end stands for zero.
        sources = positions % offset_rows * (2 * width + 1) + distances + width
        self._sources = np.where(abs(distances) <= width, sources, self._sizes[2])
        self._sources = self._sources.reshape(phases, radix, -1)

        # For each g, the blocks of m indices on which the two steps can differ, modulo m.
        span = width + reach
        self._blocks = (np.arange(radix)[:, None] + np.arange(-span, span + 1)) % radix
        self._origin = span * radix
        self._near = slice(self._origin - width, self._origin + radix + width)
        own_blocks = np.arange(radix**2)[:, None] // radix
        self._parents = (own_blocks + np.arange(-reach, reach + 1)) % radix

    def join(self, *tables: Floats) -> Floats:
        return np.concatenate([table.ravel() for table in tables])

    def split(self, point: Floats) -> list[Floats]:
        """The weights, each row summing to 1, the budget, the offsets and the potential."""
        weights, *others = self._parts(point)
        return [weights / weights.sum(axis=1, keepdims=True), *others]

    def from_plain(self, weights: Floats, offsets: Floats) -> Floats:
        """The point with the errors of a plain cascade: its tables repeated, and ψ = φ = 0."""
        plain = weights, np.zeros(1), offsets, np.zeros(1)
        return self.join(*map(np.resize, plain, self.shapes))

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        """w(a) + φ[a] − φ[⌊a/m⌋] for 0 <= a < Mm². Their mean is that of w."""
        radix = self.radix
        positions = self.phases * radix
        weights, budget, offsets, potential = self.split(point)
        inherited = budget.ravel()[self._parents]
        spending = 1 + np.tile(budget.ravel(), radix) - (weights * inherited).sum(axis=1)
        costs, by_costs = self._costs(weights, offsets, spending**-2)
        potentials = np.resize(potential, positions)
        errors = costs + np.tile(potentials, radix) - np.repeat(potentials, radix)

        def pullback(slopes: Floats) -> Floats:
            slopes = slopes * (errors > LEAST_ERROR)
            by_weights, by_offsets, by_prices = by_costs(slopes)
            by_spending = (-2 * by_prices / spending**3)[:, None]
            by_budget = _folded(by_spending, radix)
            by_budget -= np.bincount(self._parents.ravel(), (by_spending * weights).ravel())
            by_weights -= by_spending * inherited
            by_weights -= (by_weights * weights).sum(axis=1, keepdims=True)
            by_weights /= self._parts(point)[0].sum(axis=1, keepdims=True)
            by_potentials = _folded(slopes, positions) - slopes.reshape(-1, radix).sum(axis=1)
            by_potential = _folded(by_potentials, potential.size)
            return self.join(by_weights, by_budget, by_offsets, by_potential)

        return np.maximum(errors, LEAST_ERROR), pullback

    def _costs(
        self, weights: Floats, offsets: Floats, prices: Floats
    ) -> tuple[Floats, Callable[[Floats], tuple[Floats, Floats, Floats]]]:
        """w(a) = Σ_i prices[i]·(q_a − Sᵀq_⌊a/m⌋)(i)², and its pullback to the three arguments."""
        radix, phases, reach, width = self.radix, self.phases, self.reach, self.width
        taps = 2 * reach + 1
        near = self._near

        coarse = np.resize(offsets, (radix, phases, 2 * width + 1)).transpose(0, 2, 1)
        coarse = np.ascontiguousarray(np.pad(coarse, ((0, 0), (2 * reach, 2 * reach), (0, 0))))
        coarse[:, : width + 2 * reach] += 1
        windows = sliding_window_view(coarse, taps, axis=1)  # [g, block, p, tap]
        shares = weights.reshape(radix, radix, taps)[self._blocks]  # [g, block, i mod m, tap]
        price = prices.reshape(radix, radix)[self._blocks].reshape(radix, -1)  # [g, i]

        # Both steps less the hard step. Expanding the square leaves only matrix products.
        fine = self._hard_part + np.append(offsets, 0.0)[self._sources]  # [p, r, i]
        spread = (shares @ windows.swapaxes(2, 3)).reshape(radix, -1, phases)  # [g, i, p]
        spread[:, : self._origin] -= 1
        squares = spread**2
        near_spread = np.ascontiguousarray(spread[:, near].transpose(2, 0, 1))  # [p, g, i]
        near_price = price[:, near]
        priced = near_price * near_spread
        costs = near_price @ (fine**2).swapaxes(1, 2) - 2 * priced @ fine.swapaxes(1, 2)
        costs = costs.swapaxes(0, 1) + (price[:, None] @ squares).swapaxes(1, 2)  # [g, p, r]

        def pullback(slopes: Floats) -> tuple[Floats, Floats, Floats]:
            slopes = slopes.reshape(radix, phases, radix)
            totals = slopes.sum(axis=2)
            by_phase = slopes.swapaxes(0, 1)
            pulled = by_phase @ fine  # [p, g, i]

            by_price = (squares @ totals[:, :, None])[:, :, 0]
            by_price[:, near] += (by_phase @ fine**2 - 2 * pulled * near_spread).sum(axis=0)

            by_spread = spread * (2 * totals[:, None])
            by_spread[:, near] -= 2 * pulled.transpose(1, 2, 0)
            by_spread *= price[:, :, None]
            by_spread = by_spread.reshape(radix, -1, radix, phases)

            by_step = by_phase.swapaxes(1, 2)  # [p, r, g]
            by_fine = 2 * (by_step @ near_price * fine - by_step @ priced)
            by_offsets = np.bincount(self._sources.ravel(), by_fine.ravel())[: offsets.size]
            by_windows = shares.swapaxes(2, 3) @ by_spread  # [g, block, tap, p]
            by_coarse = np.zeros((radix, 2 * width + 1, phases))
            for tap in range(taps):
                first = 2 * reach - tap
                by_coarse += by_windows[:, first : first + 2 * width + 1, tap]
            return (
                self._by_block(by_spread @ windows).reshape(weights.shape),
                by_offsets + _folded(by_coarse.swapaxes(1, 2), offsets.size),
                self._by_block(by_price),
            )

        return costs.ravel(), pullback

    def _by_block(self, slopes: Floats) -> Floats:
        """The pullback of reading a table at `_blocks`."""
        rows = slopes.reshape(self._blocks.size, -1)
        totals = np.zeros((self.radix, rows.shape[1]))
        np.add.at(totals, self._blocks.ravel(), rows)
        return totals.ravel()

    def _parts(self, point: Floats) -> list[Floats]:
        parts = np.split(point, np.cumsum(self._sizes)[:-1])
        return [part.reshape(shape) for part, shape in zip(parts, self.shapes, strict=True)]


def _folded(slopes: Floats, period: int) -> Floats:
    """The pullback of repeating a table of `period` entries."""
    totals: Floats = slopes.reshape(-1, period).sum(axis=0)
    return totals
