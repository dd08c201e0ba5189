"""Options and reading in one object, as `certify emit factorization` takes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..kernel.limits import DEFAULT_LIMITS, Limits
from .options import ReadOptions
from .reading import Array, Reading

__all__ = ["Array", "Request"]


@dataclass
class Request:
    limits: Limits = DEFAULT_LIMITS
    array: str | None = None
    array_flag: str = "--array"
    header: bool | None = None
    index: bool | None = None
    triplets: bool | None = None
    toeplitz: bool = False
    notes: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)

    def options(self) -> ReadOptions:
        names = ("limits", "array", "array_flag", "header", "index", "triplets", "toeplitz")
        return ReadOptions(**{name: getattr(self, name) for name in names})

    def record(self, reading: Reading) -> Array:
        self._reading = reading
        self.notes = list(reading.warnings)
        return reading.matrix

    def account(self, shape: Sequence[int]) -> str:
        return (self._reading.transposed() if self.sources else self._reading).account()
