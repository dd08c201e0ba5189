"""The errors w(a) of a cascade in floats, with their gradients."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..support.arrays import Floats
from .descent import Family, Pullback


class Tables(Family):
    """Cascades with m = `radix`, M = `phases`, K = `reach` and W = `width`.

    A point is the weights, before each row is divided by its sum, and then the offsets.
    """

    def __init__(self, radix: int, phases: int, reach: int, width: int) -> None:
        self.radix, self.phases, self.reach, self.width = radix, phases, reach, width
        self.scale = 2 / math.log2(radix) ** 3
        self._weight_count = radix * (2 * reach + 1)
        offset_count = phases * (2 * width + 1)
        self.bounds = np.repeat([0.0, -np.inf], [self._weight_count, offset_count]), np.inf

        # For 0 <= a < Mm, the fine step q_a differs from the hard step [i < 0] only on these i.
        indices = np.arange(-width, radix + width)
        centres, phase = np.divmod(np.arange(phases * radix)[:, None], phases)
        distances = indices - centres
        self._hard_part = ((distances < 0) * 1.0 - (indices < 0)).reshape(phases, radix, -1)
        # Where each entry of q_a lies in the flat offsets; one past their end stands for zero.
        sources = phase * (2 * width + 1) + distances + width
        sources = np.where(abs(distances) <= width, sources, offset_count)
        self._sources = sources.reshape(phases, radix, -1)

    def join(self, weights: Floats, offsets: Floats) -> Floats:
        return np.concatenate([weights.ravel(), offsets.ravel()])

    def split(self, point: Floats) -> tuple[Floats, Floats]:
        """The weights, each row summing to 1, and the offsets."""
        weights, offsets = self._parts(point)
        return weights / weights.sum(axis=1, keepdims=True), offsets

    def start(self, half_width: float) -> Floats:
        """Weights from a cos² bump `half_width` coarse cells wide each way; a linear ramp."""
        places = (np.arange(self.radix)[:, None] + 0.5) / self.radix - 0.5
        gaps = abs(places - np.arange(-self.reach, self.reach + 1)) / half_width
        weights = np.where(gaps < 1, np.cos(np.pi / 2 * gaps) ** 2, 0.0)
        offsets = np.zeros((self.phases, 2 * self.width + 1))
        offsets[:, self.width] = (np.arange(self.phases) + 0.5) / self.phases
        return self.join(weights, offsets)

    def errors(self, point: Floats, hard: bool = False) -> tuple[Floats, Pullback]:
        """w(a) = ‖q_a − Sᵀq_b‖² with b = ⌊a/m⌋, for 0 <= a < Mm. If `hard`, q_a has no offsets."""
        radix, phases, reach, width = self.radix, self.phases, self.reach, self.width
        weights, offsets = self.split(point)
        taps = 2 * reach + 1

        coarse = np.pad(offsets, ((0, 0), (2 * reach, 2 * reach)))
        coarse[:, : width + 2 * reach] += 1
        windows = sliding_window_view(coarse, taps, axis=1).reshape(-1, taps)
        # Row b is Sᵀq_b − [i < 0]. Away from the fine steps, its m values of a share one sum.
        origin = (width + reach) * radix
        near = slice(origin - width, origin + radix + width)
        spread = (windows @ weights.T).reshape(phases, -1)
        spread[:, :origin] -= 1
        fine = self._hard_part + (0.0 if hard else np.append(offsets, 0.0)[self._sources])
        residuals = fine - spread[:, None, near]
        spread[:, near] = 0
        errors = np.einsum("bpi,bpi->bp", residuals, residuals) + (spread**2).sum(axis=1)[:, None]

        def pullback(slopes: Floats) -> Floats:
            doubled = 2 * slopes.reshape(phases, radix, 1)
            by_residuals = doubled * residuals
            by_spread = doubled.sum(axis=1) * spread
            by_spread[:, near] = -by_residuals.sum(axis=1)
            by_spread = by_spread.reshape(-1, radix)

            by_offsets = np.zeros(offsets.size)
            if not hard:
                by_sources = np.bincount(self._sources.ravel(), by_residuals.ravel())
                by_offsets += by_sources[: offsets.size]
            by_windows = (by_spread @ weights).reshape(phases, -1, taps)
            for tap in range(taps):
                first = 2 * reach - tap
                by_offsets += by_windows[:, first : first + 2 * width + 1, tap].ravel()

            by_weights = by_spread.T @ windows
            by_weights -= (by_weights * weights).sum(axis=1, keepdims=True)
            row_sums = self._parts(point)[0].sum(axis=1, keepdims=True)
            return self.join(by_weights / row_sums, by_offsets)

        return errors.ravel(), pullback

    def _parts(self, point: Floats) -> tuple[Floats, Floats]:
        weights, offsets = np.split(point, [self._weight_count])
        return weights.reshape(self.radix, -1), offsets.reshape(self.phases, -1)
