"""Bytes in and totals out, in the order that survives a crash: store, write, note as delivered."""

import os
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import BinaryIO

from ...kernel.errors import InputError
from ...support.files import flush_to_disk
from ..options import CounterOptions
from ..releasing import Batch, release
from ..running_totals import RunningTotals
from .lines import read_columns, read_items
from .pipes import is_file_with_content, write_lines
from .printing import header_lines, printed

BATCH_STEPS = 5000


def announcements(run: RunningTotals, resent: range) -> Iterator[str]:
    """What the intervals are about, and where a run with a state stands."""
    rules = run.settings.events
    if rules and rules.cap and run.settings.layout.confidence:
        yield "the errors and intervals are about the capped count"
    if run.file:
        note = f"{run.file.path}: the next step is {run.steps + 1}"
        if rules:
            note += f", and rows before {rules.calendar.start_of(run.steps + 1)} are left out"
        if run.steps == run.length:
            note += "; the plan has no steps left"
        if resent:
            note += f"; first, the stored totals from step {resent.start} on go out again"
        yield note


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

    def count_rows(self, chunks: Iterable[bytes], options: CounterOptions) -> None:
        """The first row is the `first_step`, or else the next step; in a replay it is step 1.

        A bad row raises InputError, once the totals of all earlier rows are out.
        """
        run = self._run
        read = partial(read_columns, names=run.columns) if run.columns else read_items
        rows = read(self._releasing_between(chunks), limits=options.limits, ended=bool(run.file))
        first_step = options.first_step or run.steps + 1
        rows = islice(rows, run.steps + 1 - first_step, None)
        try:
            if options.replay:
                run.skip_counted(items for _, items in rows)
            for step, (line, items) in enumerate(rows, run.steps + 1):
                if step > run.length:
                    raise InputError(f"line {line}: the plan ends at step {run.length}")
                self._ready.append(items)
                if len(self._ready) == BATCH_STEPS:
                    self._release()
        except InputError as refusal:
            self._release()
            retry = "--replay" if options.replay else f"--first-step {first_step}"
            raise InputError(str(refusal), cure=self._advice(retry)) from None
        self._release()
        if run.steps == 0:
            warnings.warn("the input holds no numbers", stacklevel=1)

    def _advice(self, retry: str) -> str:
        """How much is counted, and a way to go on that counts no row twice."""
        steps = self._run.steps
        if steps == 0:
            return "nothing is counted yet"
        counted = "1 step is counted" if steps == 1 else f"{steps} steps are counted"
        if steps == self._run.length or self._run.file is None:
            return (
                f"{counted}. Counting a row again would spend epsilon again, so give a new run"
                " only the rows that are not counted"
            )
        return f"{counted}. To go on, mend the input, and send the whole of it again with {retry}"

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
