"""A table with one row for each step."""

from collections.abc import Iterable, Iterator, Sequence

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...support.text import quoted
from .items import ThousandsWatch, item_in_cell
from .labels import LabelWatch
from .lines import LineItems, blank_line
from .tables import open_table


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
    first_blank = None
    for number, cells in table.records():
        if not cells:
            first_blank = first_blank or number
            continue
        if first_blank:
            raise blank_line(first_blank)
        labels.see(number, cells)
        items = []
        for name, place in zip(names, table.places, strict=True):
            try:
                items.append(item_in_cell(cells[place], table.separator, limits))
            except InputError as error:
                raise InputError(f"line {number}, column {quoted(name)}: {error}") from None
            thousands.see(number, cells[place])
        yield number, tuple(items)
