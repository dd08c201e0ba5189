"""Whether a first row or column that counts 0, 1, 2, ... is pandas' labels or part of the matrix.

It is dropped silently where the file proves that it is labels, and with a warning where the file
makes that likely. Otherwise the reading stops and asks.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..reading import Log
from ..refusals import FlagNeeded

_WHOLE_FLOAT = re.compile(r"-?\d+[.,]0*(?:[eE]\+?0+)?")


def counts_from(cells: Sequence[str]) -> int | None:
    """0 or 1 if the cells are 0, 1, 2, ... or 1, 2, 3, ..., in any spelling."""
    for start in (0, 1):
        numbered = enumerate(cells, start)
        with suppress(ValueError):
            if cells and all(float(cell.replace(",", ".")) == number for number, cell in numbered):
                return start
    return None


def counts(cells: Sequence[str]) -> bool:
    return counts_from(cells) is not None


@dataclass
class Spelling:
    """How the cells beside some possible labels are written."""

    floats: bool = False
    integers: bool = False
    whole_floats: bool = False  # such as 1.0: this writer would not spell an entry 1
    largest_integer: float = 0

    @property
    def all_floats(self) -> bool:
        return self.floats and not self.integers

    @classmethod
    def of(cls, rows: Iterable[list[str]]) -> "Spelling":
        found = cls()
        for cells in rows:
            distinct = set(cells)
            sizes = [abs(float(cell)) for cell in distinct if cell.removeprefix("-").isdecimal()]
            found.integers |= bool(sizes)
            found.floats |= len(sizes) < len(distinct)
            found.whole_floats = found.whole_floats or any(map(_WHOLE_FLOAT.fullmatch, distinct))
            found.largest_integer = max([found.largest_integer, *sizes])
        return found


def are_labels(
    labels: list[str], rest: Spelling, others: int, what: str, flag: str, log: Log
) -> bool:
    """Decide about a row or column that counts, beside `others` further rows or columns.

    Messages call it `what`, and name the `flag` that settles the matter.
    """
    start = counts_from(labels) or 0
    length = len(labels)
    integers = [str(number) for number in range(start, start + length)]
    shown = ", ".join(integers if length <= 4 else [*integers[:3], "...", integers[-1]])
    spelled_unlike_entries = rest.all_floats and rest.whole_floats
    stands_out = others > 0 and 2 * rest.largest_integer <= length - 1

    # pandas writes neither 0.0, 1.0, 2.0 nor 1, 2, 3, and real matrices have both.
    plausible_start = start == 0 or (spelled_unlike_entries and length > 1)
    if labels != integers or not plausible_start:
        if stands_out and length > 3:
            log.warn(f"kept {what}, {shown}, as entries", cure=f"if these are labels, use --{flag}")
        return False
    if spelled_unlike_entries and start == 0:
        return True
    if length == 1 and others == 0:  # the file is a single 0
        return False

    # A square matrix that would stop being square is more likely whole as it stands.
    square_with_them = others + 1 == length
    square_without_them = others == length
    shape_suggests_labels = square_without_them or (stands_out and not square_with_them)
    if (length > 2 and shape_suggests_labels) or (length > 1 and rest.all_floats):
        log.warn(
            f"dropped {what}, {shown}, as labels",
            cure=f"--{flag} confirms that, and --no-{flag} keeps it",
        )
        return True
    raise FlagNeeded(
        f"{what} is {shown}, which may be pandas' labels or entries of the matrix",
        cure=f"use --{flag} to drop it or --no-{flag} to keep it",
    )
