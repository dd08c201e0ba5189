"""The one way out for totals. Printing and arrays only consume what it gives."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from fractions import Fraction
from itertools import repeat
from operator import add, sub
from typing import NamedTuple, TypeVar

from ..planning.confidence import standard_errors_for
from .events.tally import Tally
from .running_totals import RunningTotals
from .state.records import EventCheckpoint

Number = TypeVar("Number", bound=float)


class Batch(NamedTuple):
    """Totals that any state already holds. Whoever takes them marks them as delivered."""

    steps: range
    totals: Sequence[Iterable[tuple[int, int]]]  # by column, each as a numerator and a denominator


def stored_batch(run: RunningTotals, resend: int | None) -> Batch:
    """The totals that go out again: from the step `resend` on, or else those not delivered."""
    rows = []
    if run.file:
        rows = run.file.totals_from(run.file.delivered() + 1 if resend is None else resend)
    totals = [map(Fraction.as_integer_ratio, column) for column in zip(*rows, strict=True)]
    return Batch(range(run.steps - len(rows) + 1, run.steps + 1), totals)


def release(
    run: RunningTotals, items: Sequence[Sequence[int]], events: EventCheckpoint | None = None
) -> Batch:
    """Count these items of each column, and store their totals in one commit."""
    first_step = run.steps + 1
    numerators = run.advance(items, events, delivered=False)
    totals = [zip(column, repeat(run.denominator)) for column in numerators]
    return Batch(range(first_step, run.steps + 1), totals)


def release_log(run: RunningTotals, tally: Tally, size: int) -> Iterator[Batch]:
    """The steps that are due, `size` at a time. None is counted before it is asked for."""
    return (release(run, items, events) for items, events in tally.batches(size))


def table_header(run: RunningTotals) -> list[str]:
    suffixes = [f"_{name}" for name in run.columns] if len(run.columns) > 1 else [""]
    names = ["step", "time"] if run.settings.events else ["step"]
    names += [f"total{suffix}" for suffix in suffixes]
    names.append("standard_error")
    if run.settings.layout.confidence is not None:
        names += [f"{end}{suffix}" for suffix in suffixes for end in ("low", "high")]
    return names


def table_of(
    run: RunningTotals,
    steps: range,
    totals: list[list[Number]],
    errors: list[Number],
    radius_of: Callable[[Number, Fraction], Number],
) -> tuple[list[list[datetime]], list[list[Number]]]:
    """The columns under `table_header` that follow the step: the times, if any, and the numbers.

    `radius_of(error, k)` is k standard errors, as the caller rounds them.
    """
    rules = run.settings.events
    times = [list(map(rules.calendar.start_of, steps))] if rules else []
    numbers: list[list[Number]] = [*totals, errors]
    if (confidence := run.settings.layout.confidence) is not None:
        radii = list(map(radius_of, errors, repeat(standard_errors_for(confidence))))
        for column in totals:
            numbers += [list(map(sub, column, radii)), list(map(add, column, radii))]
    return times, numbers
