"""Telling a table's margins, titles, header and index from its matrix, in that order.

Words are labels. So is a row or column that counts 0, 1, 2, ... where the corner of the table
shows it: both count, and the corner is empty, missing or a name. A row that counts under a row of
names is data. Where nothing else shows it, `counting_labels.py` decides.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import mode

from ...kernel.errors import InputError
from ...support.text import TOTAL_LABEL, quoted
from ..reading import Log, ReadOptions
from .body import Body, first_of
from .cells import is_word
from .counting_labels import Spelling, are_labels, counts, counts_from
from .lines import Row

_INDEX_NAME = re.compile(r"(?i)|#|index|idx|id|row|step|Unnamed: \d+")
_UNNAMED = "Unnamed: "  # pandas' name for an index that it has read back as a column
_NUMBERED_NAME = re.compile(r"(?P<stem>\D*+)(?P<number>[0-9]{1,9})")
_STARTS_LIKE_A_NUMBER = re.compile(r'"*[-+.0-9]')


@dataclass(frozen=True)
class _Table:
    """A table without its margins and titles."""

    body: Body
    width: int  # the number of cells in a row, with any index
    first_column: list[str]  # kept, because finding it splits every row
    titles: list[Row]
    names: list[str]  # of its columns, if the last title gives them

    def below_header(self) -> "_Table":
        """With its first row as the last title."""
        return _Table(
            self.body.without_row(),
            self.width,
            self.first_column[1:],
            [*self.titles, self.body.rows[0]],
            self.body.first_row(),
        )

    def names_every_column(self) -> bool:
        """Where spaces separate the cells, any title can pass for a row of names."""
        return len(self.names) == self.width and self.body.rows[0].separator != " "


def find_body(rows: Sequence[Row], options: ReadOptions, log: Log) -> tuple[Body, list[str]]:
    """The part of a table that is its matrix, and the names of its columns if it has any."""
    table = _below_titles(_without_margins(rows, log), options, log)
    has_header = _has_header(table, options, log)
    if has_header:
        table = table.below_header()
    for title in table.titles:
        is_header = table.names and title is table.titles[-1]
        log.skip("header" if is_header else "title", title.line)
    if not table.body.rows:
        raise InputError("it holds a header but no numbers")

    has_index = _has_index(table, options, log)
    body = _without_index(table, log) if has_index else table.body
    columns = table.width - 1 if has_index else table.width
    if columns == 1 and not has_header and not options.header:
        _doubt_name_of_column(table, log)
    _warn_of_totals(table, log)
    names = table.names[-len(body.cells(body.rows[-1])) :]
    _warn_of_column_order(names, table, log)
    if options.triplets and table.width > 2 and len(body.first_row()) == 2:
        body = _with_count_in_size_line(body)
    return body, names


def _without_margins(rows: Sequence[Row], log: Log) -> Body:
    """Leave out blank rows, and the columns at either side that are empty in every row."""
    filled_rows = [row for row in rows if not row.is_blank()]
    if not filled_rows:
        raise InputError("it holds no numbers")
    left, right = _margins(filled_rows)
    if left or right:
        side = "start" if left else "end"
        log.skip(f"empty column at the {side}")
        if rows[0].separator != "\t":  # tabs indent, and MATLAB ends each row with one
            log.warn(f"ignored the empty cell at the {side} of every row")
    return Body(filled_rows, left, right)


def _margins(rows: Sequence[Row]) -> tuple[int, int]:
    """How many cells are empty at the start of every row, and how many at the end."""
    left = right = None
    for row in reversed(rows):
        cells = row.cells()
        filled = [position for position, cell in enumerate(cells) if cell]
        if not filled:
            continue
        before = filled[0]
        after = len(cells) - 1 - filled[-1]
        left = before if left is None else min(left, before)
        if right is None:
            right = after
        elif len(filled) > 1:  # a title of one cell need not be padded
            right = min(right, after)
        if left == 0 and right == 0:
            break
    return left or 0, right or 0


def _below_titles(body: Body, options: ReadOptions, log: Log) -> _Table:
    """Part the leading lines of words from the rest."""
    width = _usual_width(body)
    count = _count_titles(body, width, log)
    titles = list(body.rows[:count])
    body = replace(body, rows=body.rows[count:])
    names = body.cells(titles[-1]) if titles and options.header is not False else []
    one_for_each_column = len(names) in (width, width - 1)  # an index need not have a name
    if not one_for_each_column or not all(map(is_word, names[1:])):
        names = []
    return _Table(body, width, body.first_column(), titles, names)


def _usual_width(body: Body) -> int:
    last_rows = [body.cells(row) for row in reversed(body.rows[-5:])]
    widths = [len(cells) for cells in last_rows if not all(map(is_word, cells))]
    return mode(widths) if widths else 0


def _count_titles(body: Body, width: int, log: Log) -> int:
    for count, row in enumerate(body.rows):
        filled = [cell for cell in body.cells(row) if cell]
        values = sum(not is_word(cell) for cell in filled)
        # Between spaces, any sentence may have as many cells as a row.
        enough_values = width / 2 if row.separator == " " else 1
        has_shape_of_row = len(filled) == width and values >= enough_values
        if 2 * values > len(filled) or has_shape_of_row or _is_row_by_itself(row, width):
            return count
        if values or any(map(_STARTS_LIKE_A_NUMBER.match, filled)):
            log.warn(f"skipped line {row.line}, {quoted(row.text)}, as a title")
    raise InputError(f"it holds no rows of numbers; it begins {quoted(body.rows[0].text)}")


def _is_row_by_itself(row: Row, width: int) -> bool:
    """Whether it is a row of numbers, though perhaps with another separator than the rest."""
    cells = Row.alone(row.line, row.text).filled()
    return len(cells) == width and not any(map(is_word, cells))


def _has_header(table: _Table, options: ReadOptions, log: Log) -> bool:
    """Whether the first row under the titles is a header."""
    if options.header is None:
        return _looks_like_header(table, options, log)
    if not options.header:
        return False
    if not table.names:
        return True
    # The flag may mean the names that were found already.
    top = table.body.first_row()
    return (counts(top) or counts(top[1:])) and not table.names_every_column()


def _looks_like_header(table: _Table, options: ReadOptions, log: Log) -> bool:
    body = table.body
    line = body.rows[0].line
    top = body.first_row()
    below = table.first_column[1:]
    words_below = bool(below) and all(map(is_word, below))
    lacks_corner = len(top) == table.width - 1
    if lacks_corner and counts(top):
        if log.has_skipped("comment", line):  # the corner may have been a #
            _doubt_corner(body, log)
        return words_below or counts_from(below) == counts_from(top)
    if _corner_shows_labels(table, words_below, log):
        return True

    if options.index or (words_below and is_word(first_of(top))):
        body = body.without_column()
        top = top[1:]
    if not counts(top):
        return False
    rest = Spelling.of(map(body.cells, body.rows[1:]))
    integers_above_floats = rest.all_floats and top[0].isdecimal()
    if table.names_every_column() and not integers_above_floats:
        return False
    return are_labels(top, rest, len(below), f"its first row (line {line})", "header", log)


def _corner_shows_labels(table: _Table, words_below: bool, log: Log) -> bool:
    """Whether the first row is the name of an index, and then labels that count."""
    top = table.body.first_row()
    corner = first_of(top)
    below = table.first_column[1:]
    labels = [cell for cell in top[1:] if not cell.startswith(_UNNAMED)]
    if not below or not counts(labels):
        return False
    names_an_index = _INDEX_NAME.fullmatch(corner) is not None
    shuffled_index = len(labels) > 2 and len(set(below)) == len(below)
    if names_an_index and (words_below or shuffled_index):
        return True
    both_count = counts_from(below) == counts_from(labels)
    if both_count and not corner:
        return True
    if both_count and is_word(corner):
        if not (names_an_index and corner.isalpha()):
            _doubt_corner(table.body, log)
        return True
    return False


def _has_index(table: _Table, options: ReadOptions, log: Log) -> bool:
    """Whether the first column is an index."""
    if options.index is not None:
        return options.index
    fewest_columns = 3 if options.triplets else 1
    return table.width > fewest_columns and _looks_like_index(table, log)


def _looks_like_index(table: _Table, log: Log) -> bool:
    column, names = table.first_column, table.names
    if all(map(is_word, column)):
        if len(column) == 1 and not names:
            _doubt_corner(table.body, log)
        # Numbers in a spelling that cannot be read deserve a message instead.
        return not any(cell[0] in "+-.0123456789[(" for cell in column)
    counting = counts(column)
    if counting and len(names) == table.width - 1:
        return True
    if len(names) == table.width:
        corner = names[0]
        if not corner or (counting and _INDEX_NAME.fullmatch(corner)):
            return True
        stems = {name.rstrip("0123456789") for name in names}
        if len(stems) == 1:  # 0, 1, 2 or V1, V2, V3: it is named as the other columns are
            return False
        if is_word(corner) and counts(names[1:]):
            return True
    if not counting:
        return False
    rest = Spelling.of(table.body.cells(row)[1:] for row in table.body.rows)
    return are_labels(column, rest, table.width - 1, "its first column", "index", log)


def _without_index(table: _Table, log: Log) -> Body:
    log.skip("index column")
    body = table.body.without_column()
    # Each time pandas reads its own file and saves it again, one more index appears.
    for name in table.names[1:10]:
        if name.startswith(_UNNAMED) and counts_from(body.first_column()) == 0:
            body = body.without_column()
    return body


def _doubt_corner(body: Body, log: Log) -> None:
    """A single cell in the corner of a table may be a damaged entry."""
    log.warn(
        f"took {quoted(body.first_row()[0])} in line {body.rows[0].line} for a label",
        cure="--header and --index say which row and column are labels",
    )


def _doubt_name_of_column(table: _Table, log: Log) -> None:
    """Above a single column, a name and a damaged entry look alike."""
    has_empty_corner = "" in table.names
    if table.titles and not has_empty_corner:
        title = table.titles[-1]
        log.warn(
            f"skipped line {title.line}, {quoted(title.text)}, as the name of its only column",
            cure="--header confirms that",
        )


def _warn_of_totals(table: _Table, log: Log) -> None:
    """A last row or column of totals is kept, since the root of a tree is such a row."""

    def warn_if_total(what: str, label: str, row: Row) -> None:
        if TOTAL_LABEL.fullmatch(label):
            log.warn(
                f"kept the last {what}, {quoted(label)} in line {row.line}, as entries",
                cure="remove it if it only adds up the others",
            )

    warn_if_total("row", table.first_column[-1], table.body.rows[-1])
    if table.names:
        warn_if_total("column", table.names[-1], table.titles[-1])


def _warn_of_column_order(names: list[str], table: _Table, log: Log) -> None:
    """Sorting by name puts x10 before x2, and each column is one step of the stream."""
    matches = [match for match in map(_NUMBERED_NAME.fullmatch, names) if match]
    one_stem = len({match["stem"] for match in matches}) == 1
    if len(matches) < len(names) or not one_stem:
        return
    for left, right in pairwise(matches):
        if int(left["number"]) > int(right["number"]):
            log.warn(
                f"its header (line {table.titles[-1].line}) has {quoted(left[0])} before"
                f" {quoted(right[0])}; the columns were read as they stand, not by their names"
            )
            return


def _with_count_in_size_line(body: Body) -> Body:
    """Above triplets, a line of only the numbers of rows and columns becomes a full size line."""
    size, *triplets = body.rows
    counted = replace(size, text=f"{size.text}{size.separator}{len(triplets)}")
    return replace(body, rows=[counted, *triplets])
