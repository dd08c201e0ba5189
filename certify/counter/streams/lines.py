"""Input with one line for each step: a bare whole number, or a row of a table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import not_
from typing import TypeVar

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...support.text import quoted
from .decoding import is_blank, is_garbled, lines_of
from .items import ThousandsWatch, item_in_cell, item_of
from .labels import LabelWatch
from .tables import open_table

Row = TypeVar("Row", str, list[str])
LineItems = tuple[int, tuple[int, ...]]  # the number of a line, and its item for each column

LINE_SLACK = 4096  # characters allowed on a line beyond its digits, for spaces and the like
_HEADER_CURE = "remove any title, and for a table with a header, give --column NAME or --time NAME"


def read_items(
    chunks: Iterable[bytes], limits: Limits = DEFAULT_LIMITS, *, ended: bool = False
) -> Iterator[LineItems]:
    """The number on each line, as soon as the line ends. A bad line raises InputError."""
    thousands = ThousandsWatch()
    lines = lines_of(chunks, limits.digits + LINE_SLACK, ended)
    for number, line in _before_blanks(enumerate(lines, 1), is_blank):
        try:
            item = item_of(line, limits)
        except InputError as error:
            if number == 1 and not is_garbled(line):
                error.cure = _HEADER_CURE
            raise error.at(f"line {number}") from None
        thousands.see(number, line)
        yield number, (item,)


def read_columns(
    chunks: Iterable[bytes],
    names: Sequence[str],
    limits: Limits = DEFAULT_LIMITS,
    *,
    ended: bool = False,
) -> Iterator[LineItems]:
    """The named cells of each row, as soon as the row ends. A bad row raises InputError."""
    table = open_table(chunks, names, ended)
    if table is None:
        return
    labels = LabelWatch(len(table.header), table.places)
    thousands = ThousandsWatch()
    for number, cells in _before_blanks(table.records(), not_):
        labels.see(number, cells)
        items = []
        for name, place in zip(names, table.places, strict=True):
            try:
                items.append(item_in_cell(cells[place], table.separator, limits))
            except InputError as error:
                raise error.at(f"line {number}, column {quoted(name)}") from None
            thousands.see(number, cells[place])
        yield number, tuple(items)


def _before_blanks(
    rows: Iterable[tuple[int, Row]], is_empty: Callable[[Row], bool]
) -> Iterator[tuple[int, Row]]:
    """Blank lines may end the stream. Anywhere else, skipping one would shift every later step."""
    blank = None
    for number, row in rows:
        if is_empty(row):
            blank = blank or number
        elif blank:
            raise InputError(f"line {blank}: the line is blank", cure="write 0 for an empty step")
        else:
            yield number, row
