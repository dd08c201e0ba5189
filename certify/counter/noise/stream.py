"""What the noise streams of lifts and of towers have in common."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import ceil
from operator import mul

from ...constructions.completing import slacks
from ...kernel.factorization import Base

# Given the index of a row of R and a scale, one integer of noise.
Draw = Callable[[int, Fraction], int]
Draws = dict[int, int]  # by row of R

# Discrete noise at scale b has a variance of about 2b² − 1/6, where the certificate assumes 2b².
# Stored draws are in units that depend on this number: see state/records.py before changing it.
LEAST_SCALE = 2**20


@dataclass(frozen=True)
class NoiseStream:
    """The entries of Lz after some step, in order, as numerators over one denominator.

    `still_needed(draws, steps)`, once the stream has reached `steps`, picks from its draws so far
    a bounded set with which a new stream can go on from there.
    """

    numerators: Iterator[int]
    denominator: int
    still_needed: Callable[[Draws, int], Draws]


class BaseNoise:
    """The noise of one completed base, in integers."""

    def __init__(self, base: Base) -> None:
        self._left = base.left.rows
        self._right = base.right.rows
        gaps = slacks(base)
        self._has_slack = [gap > 0 for gap in gaps]
        self.denominator = base.left.denominator * base.right.denominator
        # A row of the completed R, times its entry here, is a row of integers.
        self.grids = [Fraction(base.right.denominator)] * base.right.height
        self.grids += [1 / gap for gap in gaps if gap > 0]

    def numerators(self, draws: list[int]) -> list[int]:
        """[L̃ | E·diag(g)⁻¹]·z. With y on the items, E·y is T·y − L̃·R̃·y, so E is not formed."""
        diagonal = iter(draws[len(self._right) :])
        items = [next(diagonal) if measured else 0 for measured in self._has_slack]
        dense = [u - sum(map(mul, row, items)) for row, u in zip(self._right, draws, strict=False)]
        return [
            self.denominator * total + sum(map(mul, row, dense))
            for row, total in zip(self._left, accumulate(items), strict=True)
        ]


def refinement(scales: Iterable[Fraction]) -> int:
    """A factor by which to refine every grid, so that every scale is at least LEAST_SCALE."""
    return ceil(LEAST_SCALE / min(scales))
