"""The library's way to count an event log. docs/events.md describes it."""

import os
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import date, tzinfo
from fractions import Fraction
from functools import partial
from itertools import islice, starmap
from numbers import Integral
from operator import mul
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import UUID

import numpy as np

from ..checking.certificate import Certificate, certificate_of
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import Metric, epsilon_of, require_metric, whole_length
from ..support.files import StrPath
from ..support.number_text import parse_number
from ..support.text import quoted
from .column_names import distinct_names, tidy_name
from .events.cells import BadCell, converted
from .events.rules import EventOptions, EventRules, with_clock_read
from .events.tally import Tally
from .noise.stream import Draw
from .releasing import Batch, release_log, stored_batch, table_header, table_of
from .running_totals import RunningTotals, as_float
from .start_or_resume import CounterOptions, start_or_resume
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

    `table` is a DataFrame, or any mapping from names to columns of one length. The keywords are
    the flags of `certify count`, and an existing `state` remembers all but `until`. Times may also
    be those of Python, NumPy or pandas. `noise` is for tests, as for `Counter`.

    The result maps each name in the header of `--format csv` to a column, for `pandas.DataFrame`.
    It has the steps that this call counted, after any stored ones from the step `resend` on.

    >>> log = {"at": ["2026-01-03", "2026-01-01", "2026-01-01"], "who": ["bo", "ann", "ann"]}
    >>> totals = count_events(
    ...     log, time="at", start="2026-01-01", every="1d", until="2026-01-04",
    ...     user="who", max_per_user=1, epsilon=1e9,
    ... )
    >>> totals["total"].round().tolist()
    [1.0, 1.0, 2.0]
    """
    _require_single(
        time=time, start=start, every=every, until=until, timezone=timezone,
        time_format=time_format, user=user,
    )  # fmt: skip
    until_read = with_clock_read(until)
    if metric is not None:
        require_metric(metric)
    events = EventOptions(
        time=_text(time),
        start=start,
        every=_text(every),
        until=until_read,
        timezone=_text(timezone),
        time_format=_text(time_format),
        user=_text(user),
        max_per_user=None if max_per_user is None else whole(max_per_user, "max_per_user"),
    )
    options = CounterOptions(
        epsilon=None if epsilon is None else epsilon_of(epsilon),
        saved_plan=None if plan is None else _certificate(plan, limits),
        length=None if length is None else whole_length(length),
        metric=metric,
        columns=distinct_names(_names(column)),
        events=events,
        confidence=None if confidence is None else parse_number(str(confidence)),
        resend=None if resend is None else whole(resend, "resend"),
        limits=limits,
    )
    with closing(start_or_resume(options, None if state is None else Path(state), noise)) as run:
        rules = run.settings.events
        if rules is None:
            raise InputError("an event log needs time, start, every and until")
        stored = stored_batch(run, options.resend)
        tally = Tally(run, rules, until_read)
        _add_rows(table, tally, rules)
        fresh = release_log(run, tally, run.length)  # one commit, so all steps or none
        result = _arrays(run, [stored, *fresh])
        if run.file:
            run.file.mark_delivered()
        return result


def _require_single(**keywords: object) -> None:
    """A later message would quote a column that was passed in place of its name."""
    for keyword, value in keywords.items():
        if not isinstance(value, Hashable):
            raise InputError(
                f"{keyword} takes one name or value, not a whole {type(value).__name__}"
            )


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _names(column: object) -> list[str]:
    if isinstance(column, str) or not isinstance(column, Iterable):
        return [] if column is None else [str(column)]
    if not isinstance(column, Sequence) or not all(isinstance(name, str) for name in column):
        raise InputError("column takes a name or a list of names as text, not a column's cells")
    return list(map(str, column))


def _certificate(plan: object, limits: Limits) -> Certificate:
    if isinstance(plan, str | os.PathLike):
        return Certificate.load(plan, limits=limits)
    return certificate_of(plan)


def _add_rows(table: Any, tally: Tally, rules: EventRules) -> None:
    columns = {name: _column_named(table, name) for name in tally.names}
    done = 0
    while True:
        cells = {name: list(islice(values, BLOCK_ROWS)) for name, values in columns.items()}
        sizes = set(map(len, cells.values()))
        if len(sizes) > 1:
            raise InputError("the columns of the table differ in length")
        if sizes == {0}:
            return
        try:
            read_number = partial(whole, what="the cell")
            amounts = [converted(read_number, cells[name], name) for name in tally.counted]
            if rules.user is not None:
                cells[rules.user] = converted(_person, cells[rules.user], rules.user)
            tally.add(cells, amounts)
        except BadCell as bad:
            place = f"the row at position {done + bad.index}, column {quoted(bad.column)}"
            raise InputError(f"{place}: {bad.cause}") from None
        done += BLOCK_ROWS


def _column_named(table: Any, name: str) -> Iterator[Any]:
    if not hasattr(table, "keys"):
        raise InputError(
            f"expected a DataFrame or a mapping of columns, not this {type(table).__name__}"
        )
    keys = [key for key in table.keys() if tidy_name(str(key)) == name]  # noqa: SIM118
    if len(keys) != 1:
        raise InputError(f"the table has {'more than one' if keys else 'no'} column {quoted(name)}")
    values: Iterable[Any] = table[keys[0]]
    require_sequence(values, f"cells under {quoted(name)}")
    return iter(values)


def _person(value: Any) -> str:
    """As a CSV would have it, so that a state knows a person from either."""
    if isinstance(value, str | Integral | UUID):
        return str(value)
    if not isinstance(value, float | np.floating):
        raise InputError(
            f"a person is named by text, a whole number or a UUID, not a {type(value).__name__}"
        )
    if np.isnan(value):
        return ""
    has_all_digits = np.isfinite(value) and abs(np.spacing(value)) <= 1
    if not has_all_digits or value != int(value):
        raise InputError("a float names a person only if it is whole and exact; use text")
    return str(int(value))


def _arrays(run: RunningTotals, batches: list[Batch]) -> dict[str, Any]:
    steps = range(batches[0].steps.start, run.steps + 1)
    totals: list[list[float]] = [[] for _ in run.columns or [""]]
    for batch in batches:
        for column, ratios in zip(totals, batch.totals, strict=False):  # a batch may be empty
            column.extend(starmap(as_float, ratios))
    times, numbers = table_of(run, steps, totals, list(map(run.standard_error, steps)), mul)
    columns = [np.array(steps, dtype=np.int64), *times, *map(np.array, numbers)]
    return dict(zip(table_header(run), columns, strict=True))
