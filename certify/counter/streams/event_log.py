"""A table with one row for each event, in any order."""

from collections.abc import Iterable
from functools import lru_cache, partial

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ..events.tally import Tally
from ..options import CounterOptions
from ..running_totals import RunningTotals
from .items import ThousandsWatch, item_in_cell
from .tables import open_table

BLOCK_CHARACTERS = 2**18
REMEMBERED_NUMBERS = 1024  # most cells are one of a few small numbers


def read_event_log(chunks: Iterable[bytes], run: RunningTotals, options: CounterOptions) -> Tally:
    """The tally of every row. A bad row raises InputError."""
    tally = Tally(run, options.until)
    try:
        _add_rows(chunks, tally, options.limits, ended=options.state is not None)
    except InputError as error:
        note = "this run has counted nothing"
        if run.file and run.steps == 0:
            note += f". {run.file.path} keeps its flags: correct them, or delete it to drop one"
        raise InputError(str(error), cure=note) from None
    return tally


def _add_rows(chunks: Iterable[bytes], tally: Tally, limits: Limits, ended: bool) -> None:
    table = open_table(chunks, tally.names, ended)
    if table is None:
        # Totals cannot be taken back, so a failed export must not pass for a quiet day.
        raise InputError("the input is empty", cure="a log with no events still needs its header")
    read_number = lru_cache(REMEMBERED_NUMBERS)(
        partial(item_in_cell, separator=table.separator, limits=limits)
    )
    thousands = ThousandsWatch()
    for numbers, cells in table.blocks(BLOCK_CHARACTERS):
        columns = dict(zip(tally.names, cells, strict=True))
        tally.add(columns, "line", numbers, read_number)
        for name in tally.counted:
            thousands.see_all(numbers, columns[name])
