"""The rows that hold a matrix, and their numbers. Tables, brackets and LaTeX all end here."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...kernel.errors import InputError
from ...support.text import quoted
from ..reading import Log, ReadOptions, Stored, admit
from ..refusals import abridged
from ..values import require_finite
from .cells import ELLIPSIS, parse_cells
from .lines import Row
from .surroundings import rows_among

# Room for titles and labels beside a matrix of the largest size.
_LABEL_LINES = 100
_LABEL_CELLS = 3  # in one line
_CELLS_AT_ONCE = 10_000
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}")
_BOOLEAN = re.compile(r"(?i)true|false")


@dataclass(frozen=True)
class Body:
    """Some rows of a table, without their first `left` cells and their empty last `right`."""

    rows: Sequence[Row]
    left: int = 0
    right: int = 0

    def cells(self, row: Row) -> list[str]:
        cells = row.cells()
        for _ in range(self.right):
            if not cells or cells[-1]:
                break
            cells.pop()
        return cells[self.left :] if self.left else cells

    def first_row(self) -> list[str]:
        return self.cells(self.rows[0])

    def first_column(self) -> list[str]:
        return [first_of(self.cells(row)) for row in self.rows]

    def without_row(self) -> "Body":
        return replace(self, rows=self.rows[1:])

    def without_column(self) -> "Body":
        return replace(self, left=self.left + 1)

    def place(self, row: int, column: int) -> str:
        """A cell's place for a message, from its indices."""
        return f"row {row + 1}, column {column + 1} (line {self.rows[row].line})"


def first_of(cells: Sequence[str]) -> str:
    return cells[0] if cells else ""


def within_limits(rows: Iterable[Row], options: ReadOptions) -> list[Row]:
    """The rows, refused as soon as they pass a limit, and before any is split in full."""
    limits = options.limits
    side_limit = options.side_limit
    longest_side = getattr(limits, side_limit)
    most_cells = longest_side + _LABEL_CELLS
    spare_entries = 4 * longest_side  # for labels on every side
    kept = []
    entries = 0
    for row in rows:
        kept.append(row)
        if not options.triplets:
            limits.enforce(side_limit, len(kept) - _LABEL_LINES, "the number of its rows")
        separator = None if row.separator == " " else row.separator
        cells = len(row.text.split(separator, most_cells))
        limits.enforce(side_limit, cells - _LABEL_CELLS, f"the number of cells in line {row.line}")
        entries += cells
        limits.enforce("entries", entries - spare_entries, "the number of its cells")
    return kept


def read_rows(
    rows: Iterable[Row], comments: Iterable[Row], options: ReadOptions, log: Log
) -> Stored:
    """The numbers in rows that have no labels. `comments` are those that stand among them."""
    kept = within_limits(rows, options)
    width = len(kept[0].cells()) if kept else 0
    kept += rows_among(comments, width, log)
    kept.sort(key=lambda row: row.line)
    return read_body(Body(kept), options, log)


def read_body(body: Body, options: ReadOptions, log: Log) -> Stored:
    """The numbers in rows that are all data."""
    if not body.rows:
        raise InputError("it holds no numbers")
    height = len(body.rows)
    width = len(body.first_row())
    admit((height, width), options)
    decimal_commas = _has_decimal_commas(body)
    matrix = np.empty((height, width))
    rows_at_once = 1 + _CELLS_AT_ONCE // width
    for start in range(0, height, rows_at_once):
        stop = min(start + rows_at_once, height)
        cells = _cells_in(body, range(start, stop), width)
        if decimal_commas:
            cells = [cell.replace(",", ".") if cell.count(",") == 1 else cell for cell in cells]
        values = parse_cells(cells, partial(_place, body, start, width), options.limits)
        if values.dtype == object:
            matrix = matrix.astype(object, copy=False)
        matrix[start:stop] = values.reshape(-1, width)
    require_finite(matrix, [row.line for row in body.rows])
    return Stored(matrix, is_free_text=True, booleans=_holds_only_booleans(body, options, log))


def _cells_in(body: Body, numbers: range, width: int) -> list[str]:
    """The cells of some rows, in one list."""
    cells = []
    for number in numbers:
        row = body.cells(body.rows[number])
        if len(row) != width:
            raise _ragged(body, number)
        cells += row
    return cells


def _place(body: Body, first_row: int, width: int, position: int) -> str:
    rows_down, column = divmod(position, width)
    return body.place(first_row + rows_down, column)


def _ragged(body: Body, number: int) -> InputError:
    first, row = body.rows[0], body.rows[number]
    for other in (first, row):
        if any(map(ELLIPSIS.fullmatch, other.cells())):
            return abridged().at(f"line {other.line}")
    count = len(body.cells(row))
    cells = "1 cell" if count == 1 else f"{count} cells"
    return InputError(
        f"row {number + 1} (line {row.line}) has {cells}, but row 1 (line {first.line}) has"
        f" {len(body.first_row())}",
        cure="write every row in full, zeros too, and begin any other line with '# '",
    )


def _holds_only_booleans(body: Body, options: ReadOptions, log: Log) -> bool:
    """True and False are 1 and 0, but among numbers they may be a formula's stray result."""
    found = next((row for row in body.rows if _has_boolean(body, row)), None)
    if found is None:
        return False
    first_value = 2 if options.triplets else 0
    values = (cell for row in body.rows for cell in body.cells(row)[first_value:])
    if all(map(_BOOLEAN.fullmatch, values)):
        return True
    log.warn(f"read True or False among numbers as 1 or 0, in line {found.line}")
    return False


def _has_boolean(body: Body, row: Row) -> bool:
    worth_splitting = any(letter in row.text for letter in "uUlL")  # no number has these
    return worth_splitting and any(map(_BOOLEAN.fullmatch, body.cells(row)))


def _has_decimal_commas(body: Body) -> bool:
    """Whether cells hold commas, all of which are safe to read as decimal marks."""
    with_commas = _cells_with_commas(body)
    first = next(with_commas, None)
    if first is None:
        return False
    row, cell = first
    for other in body.rows:
        if "." in other.text and "." in "".join(body.cells(other)):
            raise InputError(
                f"it mixes commas ({quoted(cell)} in line {row.line}) and points (line"
                f" {other.line}) in its numbers",
                cure="use one decimal mark and no thousands separators",
            )
    if row.separator == ";":  # spreadsheets choose it where the comma marks decimals
        return True
    later_cells = (later for _, later in with_commas)
    if _MAYBE_THOUSANDS.fullmatch(cell) and all(map(_MAYBE_THOUSANDS.fullmatch, later_cells)):
        raise InputError(
            f"the comma in {quoted(cell)} (line {row.line}) may mark decimals or thousands",
            cure="write decimal points and no thousands separators",
        )
    return True


def _cells_with_commas(body: Body) -> Iterator[tuple[Row, str]]:
    for row in body.rows:
        # Where commas separate the cells, only a quoted cell can hold one.
        sign = '"' if row.separator == "," else ","
        if sign in row.text:
            yield from ((row, cell) for cell in body.cells(row) if "," in cell)
