"""A table with one row for each event, in any order."""

from collections.abc import Iterable
from functools import lru_cache, partial

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.text import quoted
from ..events.cells import BadCell, converted
from ..events.tally import Tally
from .items import ThousandsWatch, item_in_cell
from .tables import open_table

BLOCK_ROWS = 8192
REMEMBERED_NUMBERS = 1024  # most cells are one of a few small numbers


def read_event_log(chunks: Iterable[bytes], tally: Tally, limits: Limits, ended: bool) -> None:
    """Add every row to the tally. A bad row raises InputError."""
    table = open_table(chunks, tally.names, ended)
    if table is None:
        # Totals cannot be taken back, so a failed export must not pass for a quiet day.
        raise InputError("the input is empty; a log with no events still needs its header")
    read_number = lru_cache(REMEMBERED_NUMBERS)(
        partial(item_in_cell, separator=table.separator, limits=limits)
    )
    thousands = ThousandsWatch()
    for numbers, cells in table.blocks(BLOCK_ROWS):
        columns = dict(zip(tally.names, cells, strict=True))
        try:
            amounts = [converted(read_number, columns[name], name) for name in tally.counted]
            tally.add(columns, amounts)
        except BadCell as bad:
            place = f"line {numbers[bad.index]}, column {quoted(bad.column)}"
            raise InputError(f"{place}: {bad.cause}") from None
        for name in tally.counted:
            thousands.see_all(numbers, columns[name])
