"""All the events of one run, added up by step before any total goes out."""

import hashlib
import secrets
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from itertools import compress
from typing import Any

import numpy as np

from ...support.text import quoted
from ..running_totals import RunningTotals
from ..state.records import EventCheckpoint
from .calendar import Integers, microseconds_of
from .cells import Places, converted
from .due_steps import DueSteps
from .names import name_in, name_in_version_2
from .people import People
from .rules import steps_due
from .times import times_of, zone_spelled_in

SALT_BYTES = 16


class Tally:
    """`add` takes the log in blocks of rows, and then `batches` gives the items of the steps.

    Its numbers of rows are not private, and only a dry run may show them.
    """

    def __init__(self, run: RunningTotals, until: object) -> None:
        assert run.settings.events is not None
        self.rules = rules = run.settings.events
        self.counted = run.columns  # none if each row counts 1
        self.names = [rules.time, *self.counted, *([] if rules.user is None else [rules.user])]
        self.rows = self.due_rows = self.late_rows = 0
        earlier = run.file.event_checkpoint() if run.file else None
        last = max(run.steps, steps_due(rules.calendar, until))
        counted_until = earlier.counted_until if earlier else None
        self.due = DueSteps(rules.calendar, run.steps, last, counted_until)
        self._sums: list[Counter[int]] = [Counter() for _ in range(max(len(self.counted), 1))]

        # A new reading of a name or a time could count again what an older state has counted.
        self._is_older = run.settings.version < 3
        self._zone = None if self._is_older else zone_spelled_in(rules.time_format)
        self._salt = earlier.salt if earlier else secrets.token_bytes(SALT_BYTES)
        self.people = None
        if rules.cap is not None:
            spans_of = self.due.steps_of if rules.max_per_step else np.zeros_like
            used = earlier.used if earlier else {}
            self.people = People(rules.cap, len(self._sums), self._digest_of, spans_of, used)
        for note in self._public_notes(last):
            warnings.warn(note, stacklevel=1)

    def add(
        self,
        cells: Mapping[str, Sequence[Any]],
        word: str,
        numbers: Sequence[int],
        read_number: Callable[[Any], int],
    ) -> None:
        """Takes a block's cells by name. A message calls a row by the `word` and its number."""

        def places(name: str, rows: Sequence[int] | Integers) -> Places:
            return lambda index: f"{word} {numbers[rows[index]]}, column {quoted(name)}"

        time, user = self.rules.time, self.rules.user
        of_times = places(time, range(len(numbers)))
        times = times_of(cells[time], self.rules.time_format, of_times, self._zone)
        instants = self.due.instants_of(times, of_times)
        is_due = self.due.hold(instants)
        rows = np.flatnonzero(is_due)
        self.rows += len(instants)
        self.due_rows += len(rows)
        self.late_rows += int(np.count_nonzero(self.due.are_late(instants)))

        if len(rows) < len(instants):  # of a row that no step uses, only the time matters
            cells = {name: list(compress(cells[name], is_due.tolist())) for name in cells}
        amounts = [converted(read_number, cells[name], places(name, rows)) for name in self.counted]
        if self.people and user is not None:
            self.people.add(cells[user], places(user, rows), instants[rows], amounts)
            return
        steps = self.due.steps_of(instants[rows]).tolist()
        if not amounts:
            self._sums[0].update(steps)
        for sums, column in zip(self._sums, amounts, strict=False):
            for step, amount in zip(steps, column, strict=True):
                sums[step] += amount

    def batches(self, size: int) -> Iterator[tuple[list[list[int]], EventCheckpoint]]:
        """The items of each column for `size` steps at a time, and what a state keeps with them."""
        due = self.due.steps
        if due and self.rows and not self.due_rows:
            warnings.warn(
                "the log has rows, but none falls in the steps that this run releases; check the"
                " calendar and --time-format with --dry-run",
                stacklevel=1,
            )
        batches = (due[start : start + size] for start in range(0, len(due), size))
        if self.people is None:
            for batch in batches:
                items = [[sums[step] for step in batch] for sums in self._sums]
                yield items, self._checkpoint(batch, {})
            return

        kept = self.people.kept()
        kept = kept.at(np.argsort(kept.instants))
        steps = self.due.steps_of(kept.instants)
        for batch in batches:
            chosen = slice(*np.searchsorted(steps, [batch.start, batch.stop]))
            rows = kept.at(chosen)
            table = np.zeros((len(batch), len(self._sums)), dtype=np.int64)
            np.add.at(table, steps[chosen] - batch.start, rows.amounts)
            changed = self.people.spend(rows) if self.rules.max_per_user else {}
            if batch.stop == due.stop:  # everyone is written once in a run, and not in each batch
                yield table.T.tolist(), self._checkpoint(batch, self.people.used)
            else:
                yield table.T.tolist(), self._checkpoint(batch, changed, amends=batch.start - 1)

    def _digest_of(self, cell: str) -> str:
        name = name_in_version_2(cell) if self._is_older else name_in(cell)
        data = name.encode(errors="surrogatepass")
        return hashlib.blake2b(data, digest_size=16, salt=self._salt).hexdigest()

    def _checkpoint(self, batch: range, used: dict[str, int], amends: int = 0) -> EventCheckpoint:
        return EventCheckpoint(self.due.counted_until(batch[-1]), self._salt, used, amends)

    def _public_notes(self, last: int) -> Iterator[str]:
        """None of these depends on the events."""
        if self.people is None:
            unit = "one event that adds 1 to one column" if self.counted else "one event"
            yield (
                f"epsilon covers {unit}, not one person; to cover all of a person's rows, give"
                " --user COLUMN --max-per-user K from the first run on"
            )
        elif self.rules.max_per_step:
            yield (
                "epsilon covers one person's rows in one step, and not the whole person: for"
                " someone with rows in m steps, the guarantee is m times epsilon"
            )
        elif self._is_older:
            yield (
                "this state is from an earlier release, and keeps its rule by which 007 and 7 are"
                " two people; spell and type the ids in the same way in every run"
            )
        if self._is_older and zone_spelled_in(self.rules.time_format):
            yield "this state is from an earlier release, and ignores the zone in its --time-format"
        if last == 0:
            yield "no step has ended by --until, so there is no total yet"
        elif self.due.steps and self.due.calendar.end_of(last) > microseconds_of(datetime.now(UTC)):
            yield (
                "--until is in the future; events that are not in the log yet will be missing from"
                " their steps"
            )
