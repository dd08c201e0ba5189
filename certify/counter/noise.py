"""What the noise streams of lifts and of cascades have in common."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

# Given the index of a row of R and a scale, one integer of noise.
Draw = Callable[[int, Fraction], int]

# Discrete noise at scale b has a variance of about 2b² − 1/6, where the certificate assumes 2b².
LEAST_SCALE = 2**20


@dataclass(frozen=True)
class NoiseStream:
    """The entries of Lz, in order, as numerators over one denominator."""

    numerators: Iterator[int]
    denominator: int


def refinement(scales: Iterable[Fraction]) -> int:
    """A factor by which to refine every grid, so that every scale is at least LEAST_SCALE."""
    return ceil(LEAST_SCALE / min(scales))
