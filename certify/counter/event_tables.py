"""The library's way to count an event log. docs/events.md describes it."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from datetime import date, tzinfo
from fractions import Fraction
from functools import partial
from itertools import count, islice, starmap
from operator import mul
from typing import TYPE_CHECKING, Any

import narwhals
import numpy as np

from ..checking.certificate import Certificate
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import Metric
from ..support.files import StrPath
from ..support.text import quoted
from .column_names import tidy_name
from .events.tally import Tally
from .noise.stream import Draw
from .options import CounterOptions
from .releasing import Batch, release_log, stored_batch, table_header, table_of
from .running_totals import RunningTotals, as_float
from .start_or_resume import start_or_resume
from .whole_numbers import require_sequence, whole

if TYPE_CHECKING:
    from ..planning.planning import Plan

BLOCK_ROWS = 4096


def count_events(
    table: Any,
    *,
    until: str | date,
    time: str | None = None,
    start: str | date | None = None,
    every: str | None = None,
    timezone: str | tzinfo | None = None,
    time_format: str | None = None,
    column: str | Sequence[str] | None = None,
    user: str | None = None,
    max_per_user: int | None = None,
    max_per_step: int | None = None,
    epsilon: Fraction | float | str | None = None,
    length: int | float | str | None = None,
    metric: Metric | None = None,
    plan: "Plan | Certificate | StrPath | None" = None,
    confidence: Fraction | float | str | None = None,
    state: StrPath | None = None,
    resend: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
    noise: Draw | None = None,
) -> dict[str, Any]:
    """Private running totals of a table of events, for each step that has ended by `until`.

    `table` is of pandas, polars or Arrow, or any mapping from names to columns of one length. The
    keywords are the flags of `certify count`, and an existing `state` remembers all but `until`.
    Times may also be those of Python, NumPy or pandas. `noise` is for tests, as for `Counter`.

    The result maps each name in the header of `--format csv` to a column, for `pandas.DataFrame`.
    It has the steps that this call counted, after any stored ones from the step `resend` on.
    With `user`, its errors and intervals are about the capped count.

    >>> log = {"at": ["2026-01-03", "2026-01-01", "2026-01-01"], "who": ["bo", "ann", "ann"]}
    >>> totals = count_events(
    ...     log, time="at", start="2026-01-01", every="1d", until="2026-01-04",
    ...     user="who", max_per_user=1, epsilon=1e9,
    ... )
    >>> totals["total"].round().tolist()
    [1.0, 1.0, 2.0]
    """
    flags = dict(locals())  # so far, just the arguments
    del flags["table"], flags["noise"]
    options = CounterOptions.read(**flags)
    if not options.is_for_log:
        raise InputError("an event log needs time, start, every and until")
    with closing(start_or_resume(options, noise)) as run:
        stored = stored_batch(run, options.resend)
        tally = Tally(run, options.until)
        _add_rows(table, tally)
        fresh = release_log(run, tally, run.length)  # one commit, so all steps or none
        result = _arrays(run, [stored, *fresh])
        if run.file:
            run.file.mark_delivered()
        return result


def _add_rows(table: Any, tally: Tally) -> None:
    if not hasattr(table, "keys"):
        try:
            table = narwhals.from_native(table, eager_only=True).to_dict()
        except (TypeError, ValueError):
            raise InputError(
                "expected a DataFrame or a mapping, with columns of distinct names, not this"
                f" {type(table).__name__}"
            ) from None
    columns = {name: _cells_under(table, name, name == tally.rules.user) for name in tally.names}
    for done in count(0, BLOCK_ROWS):
        cells = {name: list(islice(values, BLOCK_ROWS)) for name, values in columns.items()}
        sizes = set(map(len, cells.values()))
        if len(sizes) > 1:
            raise InputError("the columns of the table differ in length")
        if sizes == {0}:
            return
        positions = range(done, done + BLOCK_ROWS)
        tally.add(cells, "the row at position", positions, partial(whole, what="the cell"))


def _cells_under(table: Any, name: str, has_ids: bool) -> Iterator[Any]:
    keys = [key for key in table.keys() if tidy_name(str(key)) == name]  # noqa: SIM118
    if len(keys) != 1:
        raise InputError(f"the table has {'more than one' if keys else 'no'} column {quoted(name)}")
    values: Iterable[Any] = narwhals.from_native(
        table[keys[0]], series_only=True, pass_through=True
    )
    require_sequence(values, f"cells under {quoted(name)}")
    is_float_array = has_ids and hasattr(values, "dtype") and np.asarray(values).dtype.kind == "f"
    # As an array, integers with a gap are floats too.
    if is_float_array and any(isinstance(cell, float | np.floating) for cell in values):
        warnings.warn(
            f"the ids under {quoted(name)} are floats, and whatever made them so may have dropped"
            " digits, which gives a person two names; read them as text",
            stacklevel=1,
        )
        values = np.asanyarray(values)  # as wide as they are: Python's own hide a float32's loss
    return iter(values)


def _arrays(run: RunningTotals, batches: list[Batch]) -> dict[str, Any]:
    steps = range(batches[0].steps.start, run.steps + 1)
    totals: list[list[float]] = [[] for _ in run.columns or [""]]
    for batch in batches:
        for column, ratios in zip(totals, batch.totals, strict=False):  # a batch may be empty
            column.extend(starmap(as_float, ratios))
    times, numbers = table_of(run, steps, totals, list(map(run.standard_error, steps)), mul)
    columns = [np.array(steps, dtype=np.int64), *times, *map(np.array, numbers)]
    return dict(zip(table_header(run), columns, strict=True))
