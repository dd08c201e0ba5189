"""The noise of a lifted base: Arkhipov and Kalinin's Algorithms 1 and 2, in integers.

With a base of size k, a copy of level j is made of 2k + 1 copies of level j − 1 and k steps of its
own. Its own entry q stands between the inner copies 2q + 1 and 2q + 2, and is added to both. Each
inner copy with an odd number is subtracted, and runs backwards. See (1) in proofs/lift.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ...constructions.lifting import copies_within
from ...kernel.mechanism import Lift
from .stream import BaseNoise, Draw, Draws, NoiseStream, refinement


@dataclass(frozen=True)
class _Level:
    """Among the rows of R, a copy of a level has its inner copies first, and then its own rows."""

    scales: list[Fraction]  # of its own rows
    inner_steps: int  # in one inner copy
    inner_rows: int  # in one inner copy
    own_start: int  # where its own rows start, counted from its first row


@dataclass(frozen=True)
class _Copy:
    """One copy of a level, which gives offset + sign·Lz."""

    level: int
    first_row: int
    sign: int = 1
    offset: int = 0
    backwards: bool = False


def lift_noise(lift: Lift, epsilon: Fraction, draw: Draw, done: int) -> NoiseStream:
    """The noise of each step from done + 1 on."""
    base = BaseNoise(lift.base)
    alphas = [Fraction(1), *lift.alphas]
    laplace_scale = lift.sensitivity / epsilon
    finer_by = refinement([min(alphas) * min(base.grids) * laplace_scale])
    radix = 2 * lift.base.left.height + 1

    levels: list[_Level] = []
    for height, alpha in enumerate(alphas):
        scales = [finer_by * alpha * laplace_scale * grid for grid in base.grids]
        inner_steps = radix**height // 2
        inner_rows = levels[-1].own_start + len(base.grids) if levels else 0
        inner_copies = min(radix, copies_within(inner_steps, lift.length))
        levels.append(_Level(scales, inner_steps, inner_rows, inner_rows * inner_copies))

    walk = _Walk(base, levels, draw)
    whole = _Copy(level=len(levels) - 1, first_row=0)
    return NoiseStream(walk.entries(whole, done), base.denominator * finer_by, walk.still_needed)


class _Walk:
    """Goes through the copies in the order of the steps, and draws for each as it enters it."""

    def __init__(self, base: BaseNoise, levels: list[_Level], draw: Draw) -> None:
        self._base = base
        self._levels = levels
        self._draw = draw
        self._rows_in_use = [range(0)] * len(levels)  # the own rows of each level's latest copy

    def entries(self, copy: _Copy, skip: int) -> Iterator[int]:
        """The copy's entries, without the first `skip`. A skipped inner copy gets no draws."""
        level = self._levels[copy.level]
        own = self._own_entries(copy)
        if copy.level == 0:
            ordered = own[::-1] if copy.backwards else own
            yield from ordered[skip:]
            return

        numbers = range(2 * len(own) + 1)
        for number in reversed(numbers) if copy.backwards else numbers:
            is_odd = number % 2 == 1
            offset = own[(number - 1) // 2] if number > 0 else copy.offset
            if skip < level.inner_steps:
                inner = _Copy(
                    level=copy.level - 1,
                    first_row=copy.first_row + number * level.inner_rows,
                    sign=-copy.sign if is_odd else copy.sign,
                    offset=offset,
                    backwards=copy.backwards != is_odd,
                )
                yield from self.entries(inner, max(skip, 0))
            skip -= level.inner_steps

            is_first_of_pair = number > 0 and is_odd != copy.backwards
            if is_first_of_pair:
                if skip <= 0:
                    yield offset
                skip -= 1

    def still_needed(self, draws: Draws, steps: int) -> Draws:
        return {row: draws[row] for rows in self._rows_in_use for row in rows}

    def _own_entries(self, copy: _Copy) -> list[int]:
        level = self._levels[copy.level]
        start = copy.first_row + level.own_start
        rows = range(start, start + len(level.scales))
        self._rows_in_use[copy.level] = rows
        draws = list(map(self._draw, rows, level.scales))
        return [copy.offset + copy.sign * value for value in self._base.numerators(draws)]
