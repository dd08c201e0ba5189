"""Many starts, a short descent from each, and longer ones from the best few."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..support.arguments import Metric
from ..support.arrays import Floats
from .descent import Family, Stage, descend
from .interruption import SearchProgress, no_report

F = TypeVar("F", bound=Family, covariant=True)


@dataclass(frozen=True)
class Contestant(Generic[F]):
    """One construction, and its constant once that has been computed."""

    family: F
    point: Floats
    constant: float = math.inf


@dataclass(frozen=True)
class Round:
    """The best `entrants` candidates so far each go through the stages."""

    entrants: int
    stages: Sequence[Stage]


class Tournament(Generic[F]):
    """`best` is the best point seen, at every moment, so play may be cut short anywhere."""

    def __init__(
        self,
        starts: Sequence[Contestant[F]],
        rounds: Sequence[Round],
        metric: Metric,
        progress: SearchProgress | None = None,
    ) -> None:
        self.best = starts[0]
        self._starts = starts
        self._rounds = rounds
        self._metric = metric
        self._progress = progress or no_report
        self._steps_done = 0
        self._steps_in_all = sum(
            min(round_.entrants, len(starts)) * stage.steps
            for round_ in rounds
            for stage in round_.stages
        )

    def play(self) -> None:
        field = list(self._starts)
        for round_ in self._rounds:
            field = field[: round_.entrants]
            for stage in round_.stages:
                field = [self._advance(candidate, stage) for candidate in field]
            field.sort(key=lambda candidate: candidate.constant)
        self._report()

    def _advance(self, candidate: Contestant[F], stage: Stage) -> Contestant[F]:
        family = candidate.family
        steps_at_end = self._steps_done + stage.steps

        def observe(point: Floats, errors: Floats) -> None:
            constant = family.constant(errors, self._metric)
            if constant < self.best.constant:
                self.best = Contestant(family, point.copy(), constant)
            self._steps_done = min(self._steps_done + 1, steps_at_end)
            self._report()

        point = descend(family, candidate.point, stage, observe)
        self._steps_done = steps_at_end
        return Contestant(family, point, family.constant_at(point, self._metric))

    def _report(self) -> None:
        self._progress(self._steps_done / self._steps_in_all, self.best.constant)
