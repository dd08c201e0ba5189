"""Local descent on the mean or the largest of many errors.

The largest error is not smooth. A search approaches it through a ladder of power means of the
errors, each started where the one before it ended.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.optimize import Bounds, minimize

from ..support.arguments import Metric
from ..support.arrays import Floats

Pullback = Callable[[Floats], Floats]


class Family(Protocol):
    """Constructions of one shape, each given by a point: a flat vector of parameters."""

    bounds: tuple[Floats | float, Floats | float]  # the least and the greatest parameters
    scale: float  # turns the mean or the largest error into the constant

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        """The positive errors e at `point`, and the map from any c to the gradient of c·e."""

    def smoothed(self, errors: Floats, power: int) -> tuple[float, Floats]:
        """What the descent lowers, and its gradient in the errors."""
        return log_power_mean(errors, power)

    def constant(self, errors: Floats, metric: Metric) -> float:
        """What ranks the constructions."""
        return self.scale * float(errors.max() if metric == "max" else errors.mean())

    def constant_at(self, point: Floats, metric: Metric) -> float:
        errors, _ = self.errors(point)
        return self.constant(errors, metric)


class Held(Family):
    """The members of `family` whose points begin with `head`. A point is the rest, unbounded."""

    bounds = -np.inf, np.inf

    def __init__(self, family: Family, head: Floats) -> None:
        self.family = family
        self.head = head
        self.scale = family.scale

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        errors, pullback = self.family.errors(np.concatenate([self.head, point]))
        return errors, lambda slopes: pullback(slopes)[self.head.size :]


@dataclass(frozen=True)
class Stage:
    """At most `steps` steps of L-BFGS-B on the power mean of the errors."""

    power: int
    steps: int


def ladder(powers: Sequence[int], steps: int) -> list[Stage]:
    """One stage of `steps` steps for each power."""
    return [Stage(power, steps) for power in powers]


def log_power_mean(errors: Floats, power: int) -> tuple[float, Floats]:
    """A smooth objective and its gradient: the mean at power 1, near the maximum at large ones."""
    largest = errors.max()
    ratios = errors / largest
    # Subnormal numbers would weigh nothing, and slow every product that follows.
    slopes = np.exp(np.maximum((power - 1) * np.log(ratios), -60.0))
    total = slopes @ ratios
    value = np.log(largest) + np.log(total / errors.size) / power
    return float(value), slopes / (total * largest)


def suffix_sums(values: Floats) -> Floats:
    """Each entry plus all that follow it in its row: the pullback of prefix sums."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def descend(
    family: Family,
    start: Floats,
    stage: Stage,
    observe: Callable[[Floats, Floats], None] | None = None,
) -> Floats:
    """The point at which the stage ends. `observe` sees each point tried, with its errors."""

    def objective(point: Floats) -> tuple[float, Floats]:
        errors, pullback = family.errors(point)
        if observe is not None:
            observe(point, errors)
        value, slopes = family.smoothed(errors, stage.power)
        return value, pullback(slopes)

    result = minimize(
        objective,
        start,
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(*family.bounds),
        options={"maxiter": stage.steps, "ftol": 1e-13, "gtol": 1e-10},
    )
    return np.asarray(result.x, dtype=np.float64)
