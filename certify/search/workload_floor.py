"""The search for a floor under the costs of any problem."""

import numpy as np

from ..emit.fitting.arrays import Scaled
from ..emit.writing import WitnessFields
from ..kernel.problem import Problem
from ..support.arguments import Metric
from .dual_weights import WeightSearch
from .interruption import SearchProgress
from .thresholds import ROUNDS, Thresholds
from .tournament import Contestant, Tournament

KEPT_BY_ROUNDING = 0.995  # of the floor of thresholds; ten times the loss that rounding aims at
DUAL_SHARE = 0.2  # of the time, if thresholds follow


class FloorSearch:
    """The weights of a dual and then, with `search`, thresholds that start from those weights."""

    def __init__(
        self,
        workload: Scaled,
        problem: Problem,
        metric: Metric,
        search: bool,
        progress: SearchProgress,
    ) -> None:
        self._workload = workload
        self._search = search
        self._progress = progress
        self._weights = WeightSearch(workload.floats, problem, metric)
        self._thresholds: Tournament[Thresholds] | None = None

    @property
    def floor(self) -> float:
        """A floor under the cost that `fields` will reach."""
        with np.errstate(over="ignore"):
            return float(np.ldexp(max(self._floors()), self._workload.exponent))

    def play(self) -> None:
        self._weights.play(self._report_dual)
        if self._search:
            family = Thresholds(self._workload.floats, self._weights.best.columns.roots.ravel())
            start = Contestant(family, family.start)
            self._thresholds = Tournament([start], ROUNDS, "mean", self._report_thresholds)
            self._thresholds.play()

    def fields(self) -> WitnessFields:
        """The thresholds if they will still beat the dual once rounded, and otherwise the dual."""
        by_dual, by_thresholds = self._floors()
        if self._thresholds is None or by_thresholds <= by_dual:
            return {"dual": self._weights.best.witness(self._workload.floats.shape[1])}
        best = self._thresholds.best
        return {"thresholds": best.family.witness(best.point)}

    def _floors(self) -> tuple[float, float]:
        by_thresholds = 0 if self._thresholds is None else 1 / self._thresholds.best.constant
        return self._weights.best.floor, KEPT_BY_ROUNDING * by_thresholds

    def _report_dual(self, share_done: float, _: float) -> None:
        self._progress(share_done * (DUAL_SHARE if self._search else 1), self.floor)

    def _report_thresholds(self, share_done: float, _: float) -> None:
        self._progress(DUAL_SHARE + share_done * (1 - DUAL_SHARE), self.floor)
