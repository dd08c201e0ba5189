"""Bytes in and totals out, in the order that survives a crash: store, write, note as delivered."""

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import BinaryIO

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.files import flush_to_disk
from ..releasing import Batch, release
from ..running_totals import RunningTotals
from .columns import read_columns
from .lines import LineItems, read_items
from .pipes import is_file_with_content, write_lines
from .printing import header_lines, printed

BATCH_STEPS = 5000


class Delivery:
    """Counts together the rows that are ready, and never waits for input while it holds one."""

    def __init__(self, run: RunningTotals, output: BinaryIO) -> None:
        self._run = run
        self._output = output
        self._ready: list[tuple[int, ...]] = []

    def begin(self, stored: Batch, with_header: bool) -> None:
        """Write the header, if there is one, and then the totals that go out again."""
        if with_header:
            self._write(header_lines(self._run))
        if stored.steps:
            self.deliver(stored)

    def deliver(self, batch: Batch) -> None:
        self._write(printed(self._run, batch))
        if self._run.file:
            if is_file_with_content(self._output):
                flush_to_disk(self._output.fileno())
            self._run.file.mark_delivered()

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
            self.deliver(release(self._run, list(zip(*rows, strict=True))))

    def _write(self, lines: list[str]) -> None:
        text = os.linesep.join([*lines, ""])
        write_lines(self._output, text.encode(errors="backslashreplace"))


class _PlanEnded(Exception):
    """A row has no step left for it."""
