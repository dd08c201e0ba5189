"""The noise of a tower or a cascade: Σ_j ⟨v_j, y_j − S·y_{j−1}⟩, in integers and flat memory.

y_j is the noise on the entries of level j, S coarsens a level, and v_j is the level's soft step at
the time of the total. Section 1 of proofs/privacy.md derives the sum.
"""

from bisect import bisect
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate, chain, islice, repeat, tee
from math import lcm
from operator import mul, sub

from ...kernel.cascade import Cascade
from ...kernel.enclosures import ceil_div
from ...kernel.tower import Tower
from .stream import BaseNoise, Draw, Draws, NoiseStream, refinement


@dataclass(frozen=True)
class _Level:
    """The rows of R are the kept indices of each level in turn."""

    kept: range
    first_row: int
    grid: int  # this times S_{j−1}⋯S_0 is a matrix of integers
    scale: Fraction  # of a draw, before the grid is refined

    def row_of(self, index: int) -> int:
        return self.first_row + index - self.kept.start


def tower_noise(tower: Tower, epsilon: Fraction, draw: Draw, done: int) -> NoiseStream:
    """The noise of each step from done + 1 on."""
    tables = tower.stack
    levels = _levels(tower, epsilon)
    *lower, last = levels
    cut = tower.cut_top()
    top = None if cut is None else BaseNoise(cut)
    last_scales = [last.scale] if top is None else [last.scale * grid for grid in top.grids]
    finer_by = refinement([level.scale for level in lower] + last_scales)
    offsets_unit = lcm(*(table.offsets.denominator for table in tables))
    top_unit = 1 if top is None else top.denominator
    denominator = last.grid * offsets_unit * top_unit

    needed = _needed_indices(tower, levels, done)
    terms: list[Iterator[int]] = []
    from_below: Iterator[int] = iter(())
    for height, (level, indices) in enumerate(zip(levels, needed, strict=True)):
        # `values` is y_j, times level.grid·unit.
        if level is last and top is not None:
            unit = top_unit
            scales = [finer_by * scale for scale in last_scales]
            values = _top_values(top, draw, level.row_of(indices.start), scales)
        else:
            unit = 1
            rows = range(level.row_of(indices.start), level.row_of(indices.stop))
            values = map(draw, rows, repeat(finer_by * level.scale))
        for_above: Iterator[int] = iter(())
        if level is not last:  # each draw is made once, and used by its level and by the next
            values, for_above = tee(values)

        factor = denominator // (level.grid * unit)
        if height == 0:
            sums = islice(accumulate(values), done - indices.start, None)
            terms.append(_times(factor, sums))
        else:
            table = tables[height - 1]
            carried = _coarsened(table, from_below, needed[height - 1], indices)
            fresh = map(sub, values, _times(unit, carried))
            stride = tower.strides[height]
            terms.append(_soft_sums(table, stride, fresh, indices, factor, done + 1))
        from_below = for_above

    numerators = map(sum, zip(*terms, strict=False))
    return NoiseStream(numerators, finer_by * denominator, partial(_still_needed, tower, levels))


def _levels(tower: Tower, epsilon: Fraction) -> list[_Level]:
    laplace_scale = tower.sensitivity / epsilon
    grids = accumulate((table.weights.denominator for table in tower.stack), mul, initial=1)
    levels = []
    first_row = 0
    for kept, grid, weight in zip(tower.kept_indices(), grids, tower.level_weights, strict=True):
        levels.append(_Level(kept, first_row, grid, laplace_scale * grid / weight))
        first_row += kept.stop - kept.start  # len() fails past 2⁶³
    return levels


def _needed_indices(tower: Tower, levels: list[_Level], steps: int) -> list[range]:
    """For each level, the indices whose noise the totals after `steps` may use one by one.

    Below the last level, the noise before them cancels. On a cascade's last level, every later
    total takes the sum of that noise, and the first needed index stands in for it.
    """
    tables = tower.stack
    starts = []
    for table, stride_above in zip(tables, tower.strides[1:], strict=True):
        first_block = steps // stride_above - table.window - table.reach
        starts.append(first_block * table.radix)

    last_kept = levels[-1].kept
    if tower.top is None:
        margin = tables[-1].window + 2 * tables[-1].reach if tables else 0
        first_unsummed = min(steps // tower.strides[-1] - margin, last_kept.stop)
        starts.append(first_unsummed - 1)
    else:
        starts.append(last_kept.start)
    return [
        range(max(start, level.kept.start), level.kept.stop)
        for start, level in zip(starts, levels, strict=True)
    ]


def _still_needed(tower: Tower, levels: list[_Level], draws: Draws, steps: int) -> Draws:
    first_rows = [level.first_row for level in levels]
    first_needed_rows = [
        level.row_of(indices.start)
        for level, indices in zip(levels, _needed_indices(tower, levels, steps), strict=True)
    ]
    needed = {}
    passed = []  # on the last level
    for row, value in draws.items():
        height = bisect(first_rows, row) - 1
        if row >= first_needed_rows[height]:
            needed[row] = value
        elif height == len(levels) - 1:
            passed.append(value)
    if passed:
        needed[first_needed_rows[-1]] += sum(passed)
    return needed


def _top_values(
    top: BaseNoise, draw: Draw, first_row: int, scales: list[Fraction]
) -> Iterator[int]:
    """The noise on each entry of x_h that the top's noisy prefix sums amount to."""
    draws = [draw(row, scale) for row, scale in enumerate(scales, first_row)]
    sums = top.numerators(draws)
    yield from map(sub, sums, [0, *sums])


def _coarsened(table: Cascade, values: Iterator[int], fine: range, coarse: range) -> Iterator[int]:
    """S·values on the indices `coarse`, times the denominator of the weights."""
    radix = table.radix
    columns = reversed(range(table.weights.width))
    taps = [row[column] for column in columns for row in table.weights.rows]
    first_reached = (coarse.start - table.reach) * radix
    padded = _padded(values, fine.start - first_reached)
    window = deque(islice(padded, len(taps) - radix), maxlen=len(taps))
    for _ in coarse:
        window.extend(islice(padded, radix))
        yield sum(map(mul, taps, window))


def _soft_sums(
    table: Cascade, stride: int, values: Iterator[int], indices: range, factor: int, step: int
) -> Iterator[int]:
    """factor·⟨v, values⟩ at `step` and each later one, where v is the level's soft step."""
    phases = table.phases
    radius = table.window
    offsets = table.offsets
    factor //= offsets.denominator
    centre = min(indices.start, step // stride)
    padded = _padded(values, indices.start - (centre - radius))
    window = deque(islice(padded, offsets.width), maxlen=offsets.width)
    before = 0  # the sum of the values to the left of the centre
    while True:
        position = phases * step // stride
        while centre < position // phases:
            before += window[radius]
            window.append(next(padded))
            centre += 1
        near = sum(map(mul, offsets.rows[position % phases], window))
        value = factor * (offsets.denominator * before + near)
        next_move = ceil_div((position + 1) * stride, phases)
        for _ in range(step, next_move):
            yield value
        step = next_move


def _times(factor: int, values: Iterator[int]) -> Iterator[int]:
    return map(mul, values, repeat(factor))


def _padded(values: Iterator[int], zeros: int) -> Iterator[int]:
    """Indices that a level does not keep have no noise."""
    return chain(repeat(0, zeros), values, repeat(0))
