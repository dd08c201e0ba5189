"""One run of a plan on one or more columns. proofs/privacy.md states its guarantee."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, reduce
from itertools import accumulate, islice
from math import inf, nextafter
from operator import index

from ..checking.certificate import Certificate, witness_for
from ..constructions.variance import Variances, variances
from ..kernel import mechanism
from ..kernel.enclosures import root
from ..kernel.errors import InputError
from ..kernel.tower import Tower
from .noise.lift import lift_noise
from .noise.sampler import discrete_laplace
from .noise.stream import Draw, Draws, NoiseStream
from .noise.tower import tower_noise
from .state.records import Checkpoint, EventCheckpoint, Settings, history_after
from .state.store import StateFile, Totals


class RunningTotals:
    """Each column has its own noise. With a `file`, it goes on from where that file stands."""

    def __init__(
        self,
        certificate: Certificate,
        settings: Settings,
        columns: Sequence[str] = (),
        noise: Draw | None = None,
        file: StateFile | None = None,
    ) -> None:
        witness = witness_for(certificate, "mechanism")
        self._construction = mechanism.read(witness)
        self._limits = witness.limits
        self.settings = settings
        # The rows that epsilon covers can change the items by at most this many units in all.
        units = settings.events.cap if settings.events else None
        self.unit_epsilon = settings.epsilon / (units or 1)
        self.length = self._construction.length
        self.file = file

        start = file.checkpoint if file and file.checkpoint.steps else Checkpoint.at_start(columns)
        self.columns = start.columns
        self.steps = start.steps
        self._sums = list(start.sums)
        self._draws = [dict(draws) for draws in start.draws]

        draw = _secure if noise is None else lambda row, scale: index(noise(row, scale))
        self._streams = [
            self._stream(_remembering(draw, draws) if file else draw) for draws in self._draws
        ]
        self.denominator = self._streams[0].denominator  # of every total; the plan and ε fix it

        self._process = os.getpid()
        self._lock = threading.RLock()
        self._obstacle = ""  # why no further step may be taken

    @cached_property
    def variances(self) -> Variances:
        at_one = variances(self._construction, self._limits, tight=True)
        top, bottom = (self.unit_epsilon**2).as_integer_ratio()
        return Variances(lambda t: at_one.numerator(t) * bottom, at_one.denominator * top)

    def standard_error(self, step: int) -> float:
        """A float that is no less than the standard deviation of this step's total."""
        bound = root(self.variances.at(step), 2).upper
        nearest = as_float(*bound.as_integer_ratio())
        return nearest if nearest >= bound else nextafter(nearest, inf)

    def advance(
        self,
        items: Sequence[Sequence[int]],
        events: EventCheckpoint | None = None,
        *,
        delivered: bool,
    ) -> Totals:
        """Count these items of each column, all or none. A file has them before this returns.

        `delivered` is false if the caller will tell the file once the totals have gone out.
        """
        with self.exclusively():
            count = len(items[0])
            if self.steps + count > self.length:
                left = f"; {self.length - self.steps:,} are left" if count > 1 else ""
                raise InputError(f"the plan ends after {self.length:,} steps{left}")
            self._obstacle = "this Counter failed in the middle of a step, and cannot go on"
            try:
                totals = [self._totals(column, each) for column, each in enumerate(items)]
                if self.file and count:
                    checkpoint = self._checkpoint_after(items, self.file.checkpoint.history)
                    self.file.commit(checkpoint, events, totals, self.denominator, delivered)
            except BaseException:
                self.close()  # so that the state can be opened again
                raise
            self.steps += count
            self._obstacle = ""
            return totals

    def skip_counted(self, rows: Iterator[Sequence[int]]) -> None:
        """Take from a replayed stream the steps that are counted, and check that they are those."""
        if self.file is None:
            raise InputError("a replay needs a state")
        history = Checkpoint.at_start(()).history
        seen = 0
        for row in islice(rows, self.steps):
            history = history_after(history, row)
            seen += 1
        if seen < self.steps:
            raise InputError(
                f"the replay ends after {seen} steps of the {self.steps} in {self.file.path}",
                cure="send the whole stream from step 1",
            )
        if history != self.file.checkpoint.history:
            raise InputError(
                f"the replay differs, at or before step {self.steps}, from the stream that"
                f" {self.file.path} has counted"
            )

    @contextmanager
    def exclusively(self) -> Iterator[None]:
        # The same noise on two different streams would reveal their exact difference.
        if os.getpid() != self._process:
            raise RuntimeError("a Counter cannot be used after a fork: it would reuse its noise")
        with self._lock:
            if self._obstacle:
                raise RuntimeError(self._obstacle)
            yield

    def close(self) -> None:
        if os.getpid() == self._process:  # after a fork, the lock may be held for ever
            with self._lock:
                self._obstacle = self._obstacle or "this Counter is closed"
                if self.file:
                    self.file.close()

    def _stream(self, draw: Draw) -> NoiseStream:
        if isinstance(self._construction, Tower):
            return tower_noise(self._construction, self.unit_epsilon, draw, self.steps)
        return lift_noise(self._construction, self.unit_epsilon, draw, self.steps)

    def _totals(self, column: int, items: Sequence[int]) -> list[int]:
        noise = self._streams[column].numerators
        before, *sums = accumulate(items, initial=self._sums[column])
        self._sums[column] = sums[-1] if sums else before
        return [total * self.denominator + next(noise) for total in sums]

    def _checkpoint_after(self, items: Sequence[Sequence[int]], history: bytes) -> Checkpoint:
        """It also forgets the draws that no later step needs."""
        steps = self.steps + len(items[0])
        needed = []
        for stream, draws in zip(self._streams, self._draws, strict=True):
            needed.append(stream.still_needed(draws, steps))
            draws.clear()
            draws.update(needed[-1])
        history = reduce(history_after, zip(*items, strict=True), history)
        return Checkpoint(steps, self.columns, list(self._sums), needed, history)


def as_float(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        return inf if numerator > 0 else -inf


def _secure(row: int, scale: Fraction) -> int:
    return discrete_laplace(scale)


def _remembering(draw: Draw, draws: Draws) -> Draw:
    def remembered(row: int, scale: Fraction) -> int:
        if row not in draws:
            draws[row] = draw(row, scale)
        return draws[row]

    return remembered
