"""Telling a table's titles, header and index from its matrix.

The hard case is pandas, whose labels 0, 1, 2, ... are numbers too. They are dropped silently
where the file proves that they are labels, and with a warning where it makes that likely.
Otherwise the reading stops and asks.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import mode

from ..kernel.errors import InputError
from ..text import TOTAL_LABEL, quoted
from .cells import is_word
from .lines import Row
from .request import Request

_INDEX_NAME = re.compile(r"(?i)|#|index|idx|id|row|step|Unnamed: \d+")
_STARTS_LIKE_A_NUMBER = re.compile(r'"*[-+.0-9]')
_WHOLE_FLOAT = re.compile(r"-?\d+[.,]0*(?:[eE]\+?0+)?")


@dataclass(frozen=True)
class Body:
    """Some rows of a table, without their first `left` cells and their empty last `right`."""

    rows: Sequence[Row]
    left: int = 0
    right: int = 0

    def cells(self, row: Row) -> list[str]:
        cells = row.cells()
        end = len(cells)
        while end > len(cells) - self.right and end and not cells[end - 1]:
            end -= 1
        return cells[self.left : end]

    def first_column(self) -> list[str]:
        return ["".join(self.cells(row)[:1]) for row in self.rows]

    def without_row(self) -> "Body":
        return replace(self, rows=self.rows[1:])

    def without_column(self) -> "Body":
        return replace(self, left=self.left + 1)


def find_body(rows: Sequence[Row], request: Request) -> Body:
    """The part of a table that is its matrix."""
    body = _without_margins([row for row in rows if not row.is_blank()])
    if not body.rows:
        raise InputError("it holds no numbers")
    if body.left or body.right:
        side = "start" if body.left else "end"
        request.skip(f"empty column at the {side}")
        if rows[0].separator != "\t":  # tabs indent, and MATLAB ends each row with one
            request.notes.append(f"ignored the empty cell at the {side} of every row")
    last_rows = [body.cells(row) for row in reversed(body.rows[-5:])]
    width = mode([len(cells) for cells in last_rows if not all(map(is_word, cells))] or [0])
    body, titles = _without_titles(body, width, request)
    top, column = body.cells(body.rows[0]), body.first_column()
    names = body.cells(titles[-1]) if titles and request.header is not False else []
    if len(names) not in (width, width - 1) or not all(map(is_word, names[1:])):
        names = []
    # Where spaces separate the cells, a title can pass for a row of names.
    named = len(names) == width and rows[0].separator != " "
    if request.header is None:
        has_header = _is_header(body, column[1:], named, width, request)
    else:
        counting = _counts_from(top) is not None or _counts_from(top[1:]) is not None
        has_header = request.header and (not names or (counting and not named))
    if has_header:
        titles.append(body.rows[0])
        body, names, column = body.without_row(), top, column[1:]
    for row in titles:
        request.skip("header" if names and row is titles[-1] else "title", row.line)
    if not body.rows:
        raise InputError("it holds a header but no numbers")
    has_index = request.index
    if has_index is None:
        has_index = width > (3 if request.triplets else 1)
        has_index = has_index and _is_index(body, column, names, width, request)
    if has_index:
        request.skip("index column")
        body = body.without_column()
        # Each time pandas reads its own file and saves it again, one more index appears.
        for name in names[1:10]:
            if name.startswith("Unnamed: ") and _counts_from(body.first_column()) == 0:
                body = body.without_column()
    if titles and width - has_index == 1 and not (has_header or request.header or "" in names):
        request.notes.append(  # above one column, a name and a damaged entry look alike
            f"skipped line {titles[-1].line}, {quoted(titles[-1].text)}, as the name of its only "
            "column; --header confirms that"
        )
    request.names = names[-len(body.cells(body.rows[-1])) :]
    for label, what, line in (
        (column[-1], "row", body.rows[-1].line),
        ("".join(names[-1:]), "column", titles[-1].line if titles else 0),
    ):
        if TOTAL_LABEL.fullmatch(label):  # kept, since the root of a tree is such a row
            request.notes.append(
                f"kept the last {what}, {quoted(label)} in line {line}, as entries; remove it if "
                "it only adds up the others"
            )
    if request.triplets and len(body.cells(body.rows[0])) == 2 < width:  # a size without a count
        first, *others = body.rows
        counted = replace(first, text=f"{first.text}{first.separator}{len(others)}")
        body = replace(body, rows=[counted, *others])
    return body


def _without_margins(rows: Sequence[Row]) -> Body:
    """Leave out the columns at either side that are empty in every row."""
    left = right = None
    for row in reversed(rows):
        cells = row.cells()
        filled = [position for position, cell in enumerate(cells) if cell]
        if filled:
            after = len(cells) - 1 - filled[-1]
            left = filled[0] if left is None else min(left, filled[0])
            right = after if right is None else min(right, after) if len(filled) > 1 else right
        if left == right == 0:
            break
    return Body(rows, left or 0, right or 0)


def _without_titles(body: Body, width: int, request: Request) -> tuple[Body, list[Row]]:
    """Part the leading lines of words from the rest."""
    for count, row in enumerate(body.rows):
        filled = [cell for cell in body.cells(row) if cell]
        values = len(filled) - sum(map(is_word, filled))
        # Between spaces, any sentence may have as many cells as a row.
        enough = 1 if row.separator != " " else width / 2
        own = Row.alone(row.line, row.text).filled()
        if (
            2 * values > len(filled)
            or (len(filled) == width and values >= enough)
            or (len(own) == width and not any(map(is_word, own)))
        ):
            return replace(body, rows=body.rows[count:]), list(body.rows[:count])
        if values or any(map(_STARTS_LIKE_A_NUMBER.match, filled)):
            request.notes.append(f"skipped line {row.line}, {quoted(row.text)}, as a title")
    raise InputError(f"it holds no rows of numbers; it begins {quoted(body.rows[0].text)}")


def _is_header(body: Body, below: list[str], named: bool, width: int, request: Request) -> bool:
    """Whether the first row is a header. `below` is the rest of the first column."""
    top = body.cells(body.rows[0])
    corner = "".join(top[:1])
    labelled = bool(below) and all(map(is_word, below))
    if len(top) == width - 1 and _counts_from(top) is not None:  # no cell above the index
        if body.rows[0].line in request.skipped.get("comment", ()):  # or that cell was a #
            _doubt_label(body, request)
        return labelled or _counts_from(below) == _counts_from(top)
    labels = [cell for cell in top[1:] if not cell.startswith("Unnamed: ")]
    start = _counts_from(labels)
    if start is not None and below:
        distinct = len(set(below)) == len(below)
        if _INDEX_NAME.fullmatch(corner) and (labelled or (distinct and len(labels) > 2)):
            return True
        if (not corner or is_word(corner)) and _counts_from(below) == start:
            if corner and not (corner.isalpha() and _INDEX_NAME.fullmatch(corner)):
                _doubt_label(body, request)
            return True
    if request.index or (labelled and is_word(corner)):
        body, top = body.without_column(), top[1:]
    if _counts_from(top) is None:
        return False
    rest = _Spelling.of(map(body.cells, body.rows[1:]))
    if named and not (rest.all_floats and top[0].isdecimal()):
        return False
    what = f"its first row (line {body.rows[0].line})"
    return _are_labels(top, rest, len(below), what, "header", request)


def _is_index(
    body: Body, column: list[str], names: list[str], width: int, request: Request
) -> bool:
    """Whether the first column is an index. `names` is the header, if there is one."""
    if all(map(is_word, column)):
        if len(column) == 1 and not names:
            _doubt_label(body, request)
        # Numbers in a spelling that cannot be read deserve a message instead.
        return not any(cell[0] in "+-.0123456789[(" for cell in column)
    counting = _counts_from(column) is not None
    if len(names) == width - 1 and counting:
        return True
    if len(names) == width:
        if not names[0] or (counting and _INDEX_NAME.fullmatch(names[0])):
            return True
        if len({name.rstrip("0123456789") for name in names}) == 1:  # 0, 1, 2 or V1, V2, V3
            return False
        if is_word(names[0]) and _counts_from(names[1:]) is not None:
            return True
    if not counting:
        return False
    rest = _Spelling.of(body.cells(row)[1:] for row in body.rows)
    return _are_labels(column, rest, width - 1, "its first column", "index", request)


def _doubt_label(body: Body, request: Request) -> None:
    """A single cell in the corner of a table may be a damaged entry."""
    row = body.rows[0]
    request.notes.append(
        f"took {quoted(body.cells(row)[0])} in line {row.line} for a label; "
        "--header and --index say which row and column are labels"
    )


def _counts_from(cells: Sequence[str]) -> int | None:
    """0 or 1 if the cells are 0, 1, 2, ... or 1, 2, 3, ..., in any spelling."""
    for start in (0, 1):
        numbered = enumerate(cells, start)
        with suppress(ValueError):
            if cells and all(float(cell.replace(",", ".")) == number for number, cell in numbered):
                return start
    return None


@dataclass
class _Spelling:
    """How the cells beside some possible labels are written."""

    floats: bool = False
    integers: bool = False
    whole_floats: bool = False  # such as 1.0: this writer would not spell an entry 1
    largest_integer: float = 0

    @property
    def all_floats(self) -> bool:
        return self.floats and not self.integers

    @classmethod
    def of(cls, rows: Iterable[list[str]]) -> "_Spelling":
        found = cls()
        for cells in rows:
            distinct = set(cells)
            integers = [cell for cell in distinct if cell.removeprefix("-").isdecimal()]
            found.integers |= bool(integers)
            found.floats |= len(integers) < len(distinct)
            found.whole_floats = found.whole_floats or any(map(_WHOLE_FLOAT.fullmatch, distinct))
            found.largest_integer = max([found.largest_integer, *map(abs, map(float, integers))])
        return found


def _are_labels(
    labels: list[str], rest: _Spelling, others: int, what: str, flag: str, request: Request
) -> bool:
    """Decide about a row or column that counts, beside `others` further rows or columns."""
    start, length = _counts_from(labels) or 0, len(labels)
    numbers = [str(number) for number in range(start, start + length)]
    shown = ", ".join(numbers if length <= 4 else [*numbers[:3], "...", numbers[-1]])
    proved = rest.all_floats and rest.whole_floats
    stands_out = others > 0 and 2 * rest.largest_integer <= length - 1
    # pandas writes neither 0.0, 1.0, 2.0 nor 1, 2, 3, and real matrices have both.
    if labels != numbers or (start == 1 and not (proved and length > 1)):
        if stands_out and length > 3:
            request.notes.append(
                f"kept {what}, {shown}, as entries; if these are labels, use --{flag}"
            )
        return False
    if proved and start == 0:
        return True
    if length == 1 and others == 0:
        return False
    # A square matrix that would stop being square is more likely whole as it stands.
    likely = length > 2 and others + 1 != length and (stands_out or others == length)
    if proved or likely or (rest.all_floats and length > 1):
        request.notes.append(
            f"dropped {what}, {shown}, as labels; --{flag} confirms that, and --no-{flag} keeps it"
        )
        return True
    raise InputError(
        f"{what} is {shown}, which may be pandas' labels or entries of the matrix; "
        f"use --{flag} to drop it or --no-{flag} to keep it"
    )
