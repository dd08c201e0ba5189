"""The noise of a lifted base: Arkhipov and Kalinin's Algorithms 1 and 2, in integers."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from operator import mul

from ..constructions.explicit import slacks
from ..constructions.lifting import copies_within
from ..kernel.mechanism import LiftPlan
from .noise import Draw, NoiseStream, refinement


def lift_noise(plan: LiftPlan, epsilon: Fraction, draw: Draw) -> NoiseStream:
    base, alphas = plan.base, [Fraction(1), *plan.alphas]
    left, right, k = base.left, base.right, base.left.height
    spread = base.right_norm * sum(1 / alpha for alpha in alphas) / epsilon

    # A row of the completed base, times its entry here, is a row of integers.
    gaps = slacks(base)
    grids = [Fraction(right.denominator)] * right.height + [1 / gap for gap in gaps if gap > 0]
    fine = refinement([min(alphas) * min(grids) * spread])
    scales = [[fine * alpha * spread * grid for grid in grids] for alpha in alphas]
    has_slack = [gap > 0 for gap in gaps]
    unit = left.denominator * right.denominator

    # Level j has its copies of level j − 1 first among the rows of R, and then its own rows.
    inner_lengths = [(2 * k + 1) ** level // 2 for level in range(len(alphas))]
    below, own_start = [0], [0]
    for inner in inner_lengths[1:]:
        below.append(own_start[-1] + len(grids))
        own_start.append(below[-1] * min(2 * k + 1, copies_within(inner, plan.length)))

    def base_noise(level: int, first_row: int) -> list[int]:
        """α·[L̃ | E·diag(g)⁻¹]·z. With y on the items, E·y is T·y − L̃·R̃·y, so E is not formed."""
        draws = [draw(row, scale) for row, scale in enumerate(scales[level], first_row)]
        diagonal = iter(draws[right.height :])
        items = [next(diagonal) if measured else 0 for measured in has_slack]
        dense = [u - sum(map(mul, row, items)) for row, u in zip(right.rows, draws, strict=False)]
        return [
            unit * total + sum(map(mul, row, dense))
            for row, total in zip(left.rows, accumulate(items), strict=True)
        ]

    def stream(level: int, first_row: int, sign: int, offset: int, way: int) -> Iterator[int]:
        """offset + sign·Lz for one copy of a level: forwards if `way` is 1, reversed if −1."""
        own = [offset + sign * value for value in base_noise(level, first_row + own_start[level])]
        if level == 0:
            yield from own[::way]
            return

        def copy(index: int, offset: int) -> Iterator[int]:
            turn = -1 if index % 2 else 1  # every second copy is subtracted, and runs backwards
            row = first_row + index * below[level]
            return stream(level - 1, row, turn * sign, offset, turn * way)

        if way == 1:
            yield from copy(0, offset)
        for group in range(1, k + 1)[::way]:
            yield from copy(2 * group - (way == 1), own[group - 1])
            yield own[group - 1]
            yield from copy(2 * group - (way == -1), own[group - 1])
        if way == -1:
            yield from copy(0, offset)

    return NoiseStream(stream(len(alphas) - 1, 0, 1, 0, 1), unit * fine)
