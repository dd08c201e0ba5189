"""The noise of a cascade: Σ_j ⟨v_j, z_j − S·z_{j−1}⟩, in integers and in bounded memory."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, chain, islice, repeat, tee
from operator import mul, sub

from ..kernel.cascade import Cascade
from ..kernel.mechanism import CascadePlan, kept_indices
from .noise import Draw, NoiseStream, refinement


def cascade_noise(plan: CascadePlan, epsilon: Fraction, draw: Draw) -> NoiseStream:
    tables, weights, height = plan.cascade, plan.level_weights, len(plan.level_weights) - 1
    grid = tables.weights.denominator  # grid^j · S^j is a matrix of integers
    spread = sum(weights) / epsilon
    scales = [spread * grid**level / weight for level, weight in enumerate(weights)]
    fine = refinement(scales)
    kept = kept_indices(tables, height, plan.length)

    terms: list[Iterator[int]] = []
    finer: Iterator[int] = iter(())
    first_row = 0
    for level, indices in enumerate(kept):
        rows = range(first_row, first_row + indices.stop - indices.start)
        first_row = rows.stop
        draws: Iterator[int] = map(draw, rows, repeat(fine * scales[level]))
        carried = None if level == 0 else _coarsened(tables, finer, kept[level - 1], indices)
        if level < height:  # each draw is made once, and used by its level and by the next
            draws, finer = tee(draws)
        factor = grid ** (height - level)
        if carried is None:
            terms.append(map(mul, accumulate(draws), repeat(factor * tables.offsets.denominator)))
        else:
            terms.append(_soft_sums(tables, level, map(sub, draws, carried), indices, factor))
    denominator = fine * grid**height * tables.offsets.denominator
    return NoiseStream(map(sum, zip(*terms, strict=False)), denominator)


def _coarsened(tables: Cascade, values: Iterator[int], fine: range, coarse: range) -> Iterator[int]:
    """S·values on the indices `coarse`, times the denominator of the weights."""
    m, reach = tables.radix, tables.reach
    taps = [row[k] for k in reversed(range(2 * reach + 1)) for row in tables.weights.rows]
    padded = _padded(values, fine.start - (coarse.start - reach) * m)
    window = deque(islice(padded, len(taps) - m), maxlen=len(taps))
    for _ in coarse:
        window.extend(islice(padded, m))
        yield sum(map(mul, taps, window))


def _soft_sums(
    tables: Cascade, level: int, values: Iterator[int], indices: range, factor: int
) -> Iterator[int]:
    """factor·⟨v_level, values⟩ for t = 1, 2, …, times the denominator of the offsets."""
    phases, radius, stride = tables.phases, tables.window, tables.radix**level
    centre = min(indices.start, 0)
    padded = _padded(values, indices.start - (centre - radius))
    window = deque(islice(padded, 2 * radius + 1), maxlen=2 * radius + 1)
    before, t = 0, 1  # `before` sums the values to the left of the centre
    while True:
        position = phases * t // stride
        while centre < position // phases:
            before += window[radius]
            window.append(next(padded))
            centre += 1
        near = sum(map(mul, tables.offsets.rows[position % phases], window))
        value = factor * (tables.offsets.denominator * before + near)
        moves_at = -(-(position + 1) * stride // phases)
        for _ in range(t, moves_at):
            yield value
        t = moves_at


def _padded(values: Iterator[int], zeros: int) -> Iterator[int]:
    """Indices that a level does not keep have no noise."""
    return chain(repeat(0, zeros), values, repeat(0))
