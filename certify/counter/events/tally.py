"""All the events of one run, added up by step before any total goes out."""

import secrets
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from itertools import compress
from typing import Any

import numpy as np

from ..running_totals import RunningTotals
from ..state.records import EventCheckpoint
from .calendar import microseconds_of
from .due_steps import DueSteps
from .people import People, Rows
from .rules import EventRules, steps_due
from .times import times_of

SALT_BYTES = 16


class Tally:
    """`add` takes the log in blocks of rows, and then `batches` gives the items of the steps."""

    def __init__(self, run: RunningTotals, rules: EventRules, until: object) -> None:
        self.counted = run.columns  # none if each row counts 1
        self.names = [rules.time, *self.counted, *([] if rules.user is None else [rules.user])]
        self._rules = rules
        earlier = run.file.event_checkpoint() if run.file else None
        last = max(run.steps, steps_due(rules.calendar, until))
        counted_until = earlier.counted_until if earlier else None
        self._due = DueSteps(rules.calendar, run.steps, last, counted_until)
        self._sums: list[Counter[int]] = [Counter() for _ in range(max(len(self.counted), 1))]

        self._salt = earlier.salt if earlier else secrets.token_bytes(SALT_BYTES)
        self._people = None
        if rules.max_per_user is not None:
            used = earlier.used if earlier else {}
            self._people = People(rules.max_per_user, len(self._sums), self._salt, used)
        self._warn(last)

    def add(self, cells: Mapping[str, Sequence[Any]], amounts: Sequence[Sequence[int]]) -> None:
        """Takes a block's cells by name, and the numbers in its counted ones. Raises BadCell."""
        rules = self._rules
        times = times_of(cells[rules.time], rules.time_format, rules.time)
        instants = self._due.instants_of(times, rules.time)
        is_due = self._due.hold(instants)
        if self._people is None or rules.user is None:
            steps = self._due.steps_of(instants[is_due]).tolist()
            if not amounts:
                self._sums[0].update(steps)
            for sums, column in zip(self._sums, amounts, strict=False):
                for step, amount in zip(steps, compress(column, is_due), strict=True):
                    sums[step] += amount
        else:
            people = self._people.numbers_of(cells[rules.user], rules.user)
            ones = np.ones((len(people), 1), dtype=np.int64)
            rows = Rows(people, instants, self._people.capped(amounts) if amounts else ones)
            self._people.add(rows.at(is_due))

    def batches(self, size: int) -> Iterator[tuple[list[list[int]], EventCheckpoint]]:
        """The items of each column for `size` steps at a time, and what a state keeps with them."""
        due = self._due.steps
        batches = (due[start : start + size] for start in range(0, len(due), size))
        if self._people is None:
            for batch in batches:
                items = [[sums[step] for step in batch] for sums in self._sums]
                yield items, self._checkpoint(batch, {})
            return

        kept = self._people.kept()
        kept = kept.at(np.argsort(kept.instants))
        steps = self._due.steps_of(kept.instants)
        for batch in batches:
            chosen = slice(*np.searchsorted(steps, [batch.start, batch.stop]))
            rows = kept.at(chosen)
            table = np.zeros((len(batch), len(self._sums)), dtype=np.int64)
            np.add.at(table, steps[chosen] - batch.start, rows.amounts)
            yield table.T.tolist(), self._checkpoint(batch, self._people.used_after(rows))

    def _checkpoint(self, batch: range, used: dict[str, int]) -> EventCheckpoint:
        return EventCheckpoint(self._due.counted_until(batch[-1]), self._salt, used)

    def _warn(self, last: int) -> None:
        """None of these depends on the events."""
        notes = []
        if self._people is None:
            unit = "one event that adds 1 to one column" if self.counted else "one event"
            notes.append(
                f"epsilon covers {unit}, not one person; to cover all of a person's rows, give"
                " --user COLUMN --max-per-user K from the first run on"
            )
        if last == 0:
            notes.append("no step has ended by --until, so there is no total yet")
        elif self._due.steps and self._rules.calendar.end_of(last) > _now():
            notes.append(
                "--until is in the future; events that are not in the log yet will be missing from"
                " their steps"
            )
        for note in notes:
            warnings.warn(note, stacklevel=1)


def _now() -> int:
    return microseconds_of(datetime.now(UTC))
