"""Bytes in and totals out, in the order that survives a crash: store, write, note as delivered."""

import os
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import repeat
from typing import BinaryIO

from ...files import flush_to_disk
from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ..running_totals import RunningTotals
from .columns import read_columns
from .lines import read_items
from .pipes import is_file_with_content, write_lines
from .printing import Printer

BATCH_STEPS = 5000


class Delivery:
    """Counts together the rows that are ready, and never waits for input while it holds one."""

    def __init__(self, run: RunningTotals, output: BinaryIO, error_bars: bool) -> None:
        self._run, self._output, self._printer = run, output, Printer(run, error_bars)
        self._ready: list[tuple[int, ...]] = []

    def begin(self, stored: list[list[Fraction]]) -> None:
        """Write any header, and then these latest totals of the run's state."""
        run = self._run
        if not (run.file and is_file_with_content(self._output)):  # else we append to our own table
            self._write(self._printer.header())
        if stored:
            columns = [map(Fraction.as_integer_ratio, each) for each in zip(*stored, strict=True)]
            self._deliver(self._printer.lines(run.steps - len(stored) + 1, columns))

    def count(self, chunks: Iterable[bytes], limits: Limits, replay: bool) -> None:
        """A bad row raises InputError, once the totals of all earlier rows are out."""
        run, chunks = self._run, self._releasing_between(chunks)
        if run.columns:
            rows = read_columns(chunks, run.columns, limits, ended=run.file is not None)
        else:
            rows = read_items(chunks, limits, ended=run.file is not None)
        if replay:
            run.skip_counted(items for _, items in rows)
        try:
            for step, (line, items) in enumerate(rows, run.steps + 1):
                if step > run.length:
                    raise InputError(f"line {line}: the plan ends at step {run.length}")
                self._ready.append(items)
                if len(self._ready) == BATCH_STEPS:
                    self._release()
        except InputError:
            self._release()
            raise
        self._release()

    def _releasing_between(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            yield chunk
            self._release()

    def _release(self) -> None:
        run, rows, self._ready = self._run, self._ready, []
        if rows:
            first_step = run.steps + 1
            totals = run.advance(list(zip(*rows, strict=True)), delivered=False)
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
