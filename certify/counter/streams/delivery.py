"""Bytes in and totals out, in the order that survives a crash: store, write, note as delivered."""

import os
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, repeat
from typing import BinaryIO

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.files import flush_to_disk
from ..events.tally import Tally
from ..running_totals import RunningTotals
from ..state.records import EventCheckpoint
from .columns import read_columns
from .lines import LineItems, read_items
from .pipes import is_file_with_content, write_lines
from .printing import Printer

BATCH_STEPS = 5000


class Delivery:
    """Counts together the rows that are ready, and never waits for input while it holds one."""

    def __init__(self, run: RunningTotals, output: BinaryIO) -> None:
        self._run = run
        self._output = output
        self._printer = Printer(run)
        self._ready: list[tuple[int, ...]] = []

    def begin(self, stored: list[list[Fraction]], with_header: bool) -> None:
        """Write the header, if there is one, and then these latest totals of the run's state."""
        if with_header:
            self._write(self._printer.header())
        if stored:
            columns = [map(Fraction.as_integer_ratio, each) for each in zip(*stored, strict=True)]
            self._deliver(self._printer.lines(self._run.steps - len(stored) + 1, columns))

    def count_events(self, tally: Tally) -> None:
        for items, checkpoint in tally.batches(BATCH_STEPS):
            self._count(items, checkpoint)

    def count_rows(
        self, chunks: Iterable[bytes], limits: Limits, replay: bool, first_step: int | None
    ) -> None:
        """The first row is `first_step`, or else the next step; with `replay` it is step 1.

        A bad row raises InputError, once the totals of all earlier rows are out.
        """
        run = self._run
        rows = self._rows(self._releasing_between(chunks), limits)
        if first_step is not None:
            rows = islice(rows, run.steps + 1 - first_step, None)
        retry = "--replay" if replay else f"--first-step {first_step or run.steps + 1}"

        try:
            if replay:
                run.skip_counted(items for _, items in rows)
            for step, (line, items) in enumerate(rows, run.steps + 1):
                if step > run.length:
                    raise _PlanEnded(f"line {line}: the plan ends at step {run.length}")
                self._ready.append(items)
                if len(self._ready) == BATCH_STEPS:
                    self._release()
        except (InputError, _PlanEnded) as refusal:
            self._release()
            advice = self._advice(isinstance(refusal, _PlanEnded), retry)
            raise InputError(f"{refusal}. {advice}") from None
        self._release()

    def _advice(self, has_ended: bool, retry: str) -> str:
        """How much is counted, and a way to go on that counts no row twice."""
        steps = self._run.steps
        if steps == 0:
            return "Nothing is counted yet"
        counted = "1 step is counted" if steps == 1 else f"{steps} steps are counted"
        if has_ended or self._run.file is None:
            return (
                f"{counted}. Counting a row again would spend epsilon again, so give a new run"
                " only the rows that are not counted"
            )
        return f"{counted}. To go on, mend the input, and send the whole of it again with {retry}"

    def _rows(self, chunks: Iterable[bytes], limits: Limits) -> Iterator[LineItems]:
        ended = self._run.file is not None
        if self._run.columns:
            return read_columns(chunks, self._run.columns, limits, ended=ended)
        return read_items(chunks, limits, ended=ended)

    def _releasing_between(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            yield chunk
            self._release()

    def _release(self) -> None:
        rows, self._ready = self._ready, []
        if rows:
            self._count(list(zip(*rows, strict=True)))

    def _count(self, items: Sequence[Sequence[int]], events: EventCheckpoint | None = None) -> None:
        run = self._run
        first_step = run.steps + 1
        totals = run.advance(items, events, delivered=False)
        columns = [zip(column, repeat(run.denominator)) for column in totals]
        self._deliver(self._printer.lines(first_step, columns))

    def _deliver(self, lines: list[str]) -> None:
        self._write(lines)
        if self._run.file:
            if is_file_with_content(self._output):
                flush_to_disk(self._output.fileno())
            self._run.file.mark_delivered()

    def _write(self, lines: list[str]) -> None:
        text = os.linesep.join([*lines, ""])
        write_lines(self._output, text.encode(errors="backslashreplace"))


class _PlanEnded(Exception):
    """A row has no step left for it."""
