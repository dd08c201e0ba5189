"""What every reader is given, and what it gives: the numbers, and a record of what it met."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arrays import Array
from ..support.text import quoted
from .refusals import FlagNeeded

_LINES_SHOWN = 5
_NAMES_SHOWN = 12
Shape = Sequence[int]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read_matrix`. Where one is None, the file decides."""

    limits: Limits = DEFAULT_LIMITS
    array: str | None = None  # the name of the array to read
    array_flag: str = "--array"  # what messages call that choice
    header: bool | None = None  # whether a table's first row is labels
    index: bool | None = None  # whether its first column is
    triplets: bool | None = None  # whether each row is a row number, a column number and a value
    toeplitz: bool = False  # whether the file holds only the first column
    keep_column: bool = False  # with `toeplitz`: give that column, with one axis, not its matrix
    any_shape: bool = False  # whether it may hold a matrix, or one column as long as a stream
    has_flags: bool = True  # whether the user can set these options

    @property
    def side_limit(self) -> str:
        """The name of the limit on the number of rows, and of columns, that the file may hold."""
        may_be_long = self.any_shape or (self.toeplitz and self.keep_column)
        return "length" if may_be_long else "dimension"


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


def admit(shape: Shape, options: ReadOptions) -> None:
    """Refuse a shape that is no matrix or is too large. Call it before memory is spent."""
    size = shape_text(shape)
    if len(shape) == 1 and not (options.toeplitz or options.any_shape):
        raise FlagNeeded(
            f"the array has 1 axis ({size}), but a matrix has 2",
            cure="save it with the shape (rows, columns), or use --toeplitz if it is the first"
            " column of R",
        )
    if len(shape) not in (1, 2):
        raise InputError(
            f"the array has {len(shape)} axes ({size}), but a matrix has 2",
            cure="save it with the shape (rows, columns)",
        )
    if min(shape) < 1:
        raise InputError(f"the matrix is empty ({size})")
    lists_triplets = options.triplets and shape[-1] == 3
    if not lists_triplets:
        options.limits.enforce(options.side_limit, max(shape), f"a {size} matrix")
    options.limits.enforce("entries", math.prod(shape), f"a {size} matrix")


def shape_text(shape: Shape) -> str:
    """Such as 72×64. It stays short whatever a damaged file declares."""
    lengths = [str(length) if abs(length) < 10**30 else "(huge)" for length in shape[:8]]
    return "×".join(lengths) or "a single value"


def choose_array(shapes: Mapping[str, Shape], options: ReadOptions, log: Log) -> str:
    """The name of the array to read: the one asked for, the only one, or the only matrix."""
    name = _chosen(shapes, options, log)
    log.made_from(f"the array {quoted(name)}")
    if others := len(shapes) - 1:
        log.skip("other array" if others == 1 else f"{others} other arrays")
    return name


def require_no_name(options: ReadOptions) -> None:
    """For a format without names, where a name that was asked for would go unnoticed."""
    if options.array is not None:
        raise InputError(
            "it holds one matrix, without a name", cure=f"leave out {options.array_flag}"
        )


def _chosen(shapes: Mapping[str, Shape], options: ReadOptions, log: Log) -> str:
    if not shapes:
        raise InputError("it holds no arrays")
    flag = options.array_flag
    listing = _listing(shapes)
    if options.array is not None:
        if options.array in shapes:
            return options.array
        raise InputError(
            f"it has no array {quoted(options.array)}", cure=f"give {flag} one of {listing}"
        )
    if len(shapes) == 1:
        return next(iter(shapes))
    matrices = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    if len(matrices) != 1 or options.toeplitz:
        raise FlagNeeded(f"it holds several arrays: {listing}", cure=f"choose one with {flag} NAME")
    log.warn(
        f"read {quoted(matrices[0])}, the only matrix among {listing}", cure=f"{flag} NAME chooses"
    )
    return matrices[0]


def _listing(shapes: Mapping[str, Shape]) -> str:
    shown = [
        f"{quoted(name)} ({shape_text(shape)})" if shape else quoted(name)
        for name, shape in islice(shapes.items(), _NAMES_SHOWN)
    ]
    if len(shapes) > _NAMES_SHOWN:
        shown.append("...")
    return ", ".join(shown)
