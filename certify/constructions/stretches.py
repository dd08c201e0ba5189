"""Exact vectors that are zero outside one stretch of the stream."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from ..support.rationals import over_one_denominator


@dataclass(frozen=True, slots=True)
class Stretch:
    """The entry at index start + i is scale · integers[i]."""

    start: int
    integers: tuple[int, ...]
    scale: Fraction

    @classmethod
    def of(cls, entries: list[Fraction]) -> Self:
        integers, unit = over_one_denominator(entries)
        return cls(0, tuple(integers), Fraction(1, unit)).trimmed()

    @property
    def stop(self) -> int:
        return self.start + len(self.integers)

    def dense(self, length: int) -> list[int]:
        """The integers at all `length` indices."""
        return [0] * self.start + list(self.integers) + [0] * (length - self.stop)

    def trimmed(self) -> Self:
        """The same vector, with no zeros stored at either end."""
        used = [i for i, integer in enumerate(self.integers) if integer]
        first, stop = (used[0], used[-1] + 1) if used else (0, 0)
        return replace(self, start=self.start + first, integers=self.integers[first:stop])

    def times(self, factor: Fraction | int) -> Self:
        return replace(self, scale=self.scale * factor)

    def shifted(self, offset: int) -> Self:
        return replace(self, start=self.start + offset)

    def mirrored(self, length: int) -> Self:
        """The same vector of `length` entries, backwards."""
        return replace(self, start=length - self.stop, integers=self.integers[::-1])

    def cut(self, length: int) -> Self:
        """The first `length` entries."""
        if self.stop <= length:
            return self
        start = min(self.start, length)
        return replace(self, start=start, integers=self.integers[: length - start])

    def stretched(self, width: int, length: int) -> Self:
        """Each entry `width` times over, as far as `length`."""
        indices = range(self.start * width, min(self.stop * width, length))
        integers = tuple(self.integers[i // width - self.start] for i in indices)
        return replace(self, start=min(indices.start, length), integers=integers)
