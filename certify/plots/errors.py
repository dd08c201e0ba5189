"""The certified error at each step, under the bounds on its largest and its mean."""

import random
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from ..kernel.problem import COUNTING
from ..kernel.quantities import COSTS, ERRORS
from ..kernel.verdict import Verdict
from ..support.arrays import Floats
from .style import BLUE, GREEN, PINK, RED, bound_label, dot_size, head, level_of, whole_axis

MOST_STEPS = 2048  # of a stream whose length may be astronomical
MOST_JOINED = 128  # between more dots, lines would only blot the picture
# The colour and the dashes of the largest error, of the mean, and of the floor under each.
LEVEL_STYLES = ((RED, "--"), ("black", ":"), (PINK, "-."), (GREEN, (0, (4, 1, 1, 1, 1, 1))))


@dataclass(frozen=True)
class Measure:
    """What a problem calls its error."""

    noun: str
    axis: str
    quantities: tuple[str, ...]  # in the order of LEVEL_STYLES

    def bounded(self, verdict: Verdict) -> list[str]:
        return [name for name in self.quantities if name in verdict.bounds]


VARIANCE = Measure("error", "variance at ε = 1", ERRORS)
COST = Measure("cost", "cost", COSTS)


def measure_of(verdict: Verdict) -> Measure:
    """Counting is drawn by its errors, whatever the kind, and any other problem by its costs."""
    return VARIANCE if verdict.problem == COUNTING else COST


@dataclass(frozen=True)
class ErrorCurve:
    length: int
    steps: list[int]  # every t from 1, a sample, or none if the witness has no factors
    values: Floats
    place: str = "step"  # a workload from a file has rows, which need not be steps


def sample_steps(length: int) -> list[int]:
    """One step from each of MOST_STEPS stretches. Even spacing would beat against the radix.

    >>> sample_steps(4), len(sample_steps(10**18))
    ([1, 2, 3, 4], 2048)
    """
    count = min(length, MOST_STEPS)
    choose = random.Random(0).randint
    return [choose(i * length // count + 1, (i + 1) * length // count) for i in range(count)]


def draw_errors(axes: Axes, errors: ErrorCurve, verdict: Verdict, digits: int) -> None:
    count, measure = len(errors.steps), measure_of(verdict)
    axes.plot(
        np.array(errors.steps, dtype=float),
        errors.values,
        ".-" if count <= MOST_JOINED else ".",
        color=BLUE,
        linewidth=0.5,
        markersize=dot_size(count),
        zorder=1,
    )
    for name, (colour, dashes) in zip(measure.quantities, LEVEL_STYLES, strict=False):
        if name in verdict.bounds:
            level, label = level_of(verdict, name), bound_label(verdict, name, digits)
            axes.axhline(level, color=colour, linestyle=dashes, linewidth=1, label=label)
    highest = max(level_of(verdict, name) for name in measure.bounded(verdict))
    axes.set(xlabel=errors.place, ylabel=measure.axis, ylim=(0, 1.08 * highest or 1))
    whole_axis(axes, errors.length)
    part = f"each {errors.place}" if count == errors.length else f"sampled {errors.place}s"
    head(axes, f"Certified {measure.noun} at {part}", columns=1)
