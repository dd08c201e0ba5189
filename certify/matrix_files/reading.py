"""What a reading gives: the numbers, and a record of what it met on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.arrays import Array
from .shapes import shape_text

_LINES_SHOWN = 5


@dataclass(frozen=True)
class Stored:
    """The numbers as a file holds them, and what it says of their meaning."""

    values: Array
    is_free_text: bool = False  # whether the file declares no shape
    triplets: bool | None = None  # whether the rows are triplets, if the format settles that
    column_names: Sequence[str] = ()
    booleans: bool = False  # whether a table spells every value True or False


@dataclass(frozen=True)
class Reading:
    """A matrix, and how it came out of its file."""

    matrix: Array  # or its first column, with `keep_column`
    guesses: tuple[InputError, ...]  # each is a warning, or a refusal where no guess may stand
    sources: tuple[str, ...]  # what the matrix was made from, the earliest first
    skipped: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.guesses))

    def transposed(self) -> "Reading":
        return replace(self, matrix=self.matrix.T, sources=(*self.sources, "the transpose"))

    def account(self) -> str:
        """What was read and what was skipped, in one line."""
        sources = "".join(f" from {source}" for source in reversed(self.sources))
        skipped = ", ".join(self.skipped) or "nothing"
        shape = len(self.matrix), self.matrix.shape[-1]  # a column stands for a square matrix
        return f"{shape_text(shape)}{sources}; skipped {skipped}"


class Log:
    """What the readers have met so far. Its warnings are shown only if the reading succeeds."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._guesses: list[InputError] = []
        self._sources: list[str] = []
        self._skipped: dict[str, list[int]] = {}  # each kind of thing, with its lines

    def warn(self, cause: str, cure: str | None = None) -> None:
        self._guesses.append(InputError(cause, cure=cure))

    def made_from(self, source: str) -> None:
        self._sources.append(source)

    def skip(self, what: str, *lines: int) -> None:
        """Record something that is no part of the matrix. `what` is a noun, such as "title"."""
        self._skipped.setdefault(what, []).extend(lines)
        self._limits.enforce("table", len(self._skipped[what]), f"the number of {what}s")

    def unskip(self, what: str, line: int) -> None:
        self._skipped[what].remove(line)
        if not self._skipped[what]:
            del self._skipped[what]

    def has_skipped(self, what: str, line: int) -> bool:
        return line in self._skipped.get(what, ())

    def reading_of(self, matrix: Array) -> Reading:
        skipped = tuple(_skipped_text(what, lines) for what, lines in self._skipped.items())
        return Reading(matrix, tuple(self._guesses), tuple(self._sources), skipped)


def _skipped_text(what: str, lines: list[int]) -> str:
    if not lines:
        return f"the {what}"
    if len(lines) == 1:
        return f"the {what} (line {lines[0]})"
    shown = ", ".join(map(str, sorted(lines)[:_LINES_SHOWN]))
    more = ", ..." if len(lines) > _LINES_SHOWN else ""
    return f"{len(lines)} {what}s (lines {shown}{more})"
