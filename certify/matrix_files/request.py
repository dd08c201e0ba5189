"""What the caller asked for, what the reading met, and the checks that every format shares."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from numpy.typing import NDArray

from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..text import quoted

Array = NDArray[Any]
Shape = Sequence[int]


@dataclass
class Request:
    limits: Limits = DEFAULT_LIMITS
    array: str | None = None
    array_flag: str = "--array"
    header: bool | None = None
    index: bool | None = None
    triplets: bool | None = None
    toeplitz: bool = False

    # The readers fill in the rest.
    notes: list[str] = field(default_factory=list)  # become warnings if the reading succeeds
    sources: list[str] = field(default_factory=list)  # what the matrix was made from
    skipped: dict[str, list[int]] = field(default_factory=dict)  # each thing, with its lines
    names: list[str] = field(default_factory=list)  # of a table's columns
    booleans: bool = False  # whether a table's entries are all True or False

    def skip(self, what: str, *lines: int) -> None:
        self.skipped.setdefault(what, []).extend(lines)
        self.limits.enforce("table", len(self.skipped[what]), f"the number of {what}s")

    def account(self, shape: Shape) -> str:
        """What was read and what was skipped, in one line."""
        skipped = []
        for what, lines in self.skipped.items():
            shown = ", ".join(map(str, sorted(lines)[:5])) + (", ..." if len(lines) > 5 else "")
            if len(lines) > 1:
                skipped.append(f"{len(lines)} {what}s (lines {shown})")
            else:
                skipped.append(f"the {what} (line {shown})" if lines else f"the {what}")
        sources = "".join(f" from {source}" for source in reversed(self.sources))
        return f"{_size(shape)}{sources}; skipped {', '.join(skipped) or 'nothing'}"

    def admit(self, shape: Shape) -> None:
        """Refuse a declared shape that is no matrix or is too large, before memory is spent."""
        if len(shape) == 1 and not self.toeplitz:
            raise InputError(
                f"the array has 1 axis ({_size(shape)}), but a matrix has 2; save it with the "
                "shape (rows, columns), or use --toeplitz if it is the first column of R"
            )
        if len(shape) not in (1, 2):
            raise InputError(
                f"the array has {len(shape)} axes ({_size(shape)}), but a matrix has 2; "
                "save it with the shape (rows, columns)"
            )
        if min(shape) < 1:
            raise InputError(f"the matrix is empty ({_size(shape)})")
        if not (self.triplets and shape[-1] == 3):
            self.limits.enforce("dimension", max(shape), f"a {_size(shape)} matrix")
        self.limits.enforce("entries", math.prod(shape), f"a {_size(shape)} matrix")

    def choose(self, shapes: Mapping[str, Shape]) -> str:
        """The name of the array to read, out of those that a file holds."""
        name = self._chosen(shapes)
        self.sources.append(f"the array {quoted(name)}")
        if others := len(shapes) - 1:
            self.skip("other array" if others == 1 else f"{others} other arrays")
        return name

    def _chosen(self, shapes: Mapping[str, Shape]) -> str:
        if not shapes:
            raise InputError("it holds no arrays")
        listing = ", ".join(
            f"{quoted(name)} ({_size(shape)})" if shape else quoted(name)
            for name, shape in islice(shapes.items(), 12)
        ) + (", ..." if len(shapes) > 12 else "")
        if self.array is not None:
            if self.array not in shapes:
                raise InputError(
                    f"it has no array {quoted(self.array)}; give {self.array_flag} one of {listing}"
                )
            return self.array
        if len(shapes) == 1:
            return next(iter(shapes))
        matrices = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
        if len(matrices) != 1 or self.toeplitz:
            raise InputError(
                f"it holds several arrays: {listing}; choose one with {self.array_flag} NAME"
            )
        self.notes.append(
            f"read {quoted(matrices[0])}, the only matrix among {listing}; "
            f"{self.array_flag} NAME chooses"
        )
        return matrices[0]

    def require_no_name(self) -> None:
        if self.array is not None:
            raise InputError(f"it holds one matrix, without a name; leave out {self.array_flag}")


def damaged(kind: str, detail: str = "") -> InputError:
    because = f" ({detail})" if detail else ""
    return InputError(f"the {kind} file is damaged or cut short{because}; save or copy it again")


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Libraries fail on damaged bytes with exceptions of many undocumented types."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise damaged(kind) from error


def _size(shape: Shape) -> str:
    lengths = [str(length) if abs(length) < 10**30 else "(huge)" for length in shape[:8]]
    return "×".join(lengths) or "a single value"
