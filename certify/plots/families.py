"""The error of each family of plans against the length of the stream."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..planning.planning import Plan
from .style import BLUE, GREEN, ORANGE, PINK, RED, SIZE, SKY, head

FAMILIES = {
    "zero-one": ("0/1 factorization", PINK, "v"),
    "tree": ("tuned tree", ORANGE, "s"),
    "base": ("one base, truncated", RED, "D"),
    "lift": ("lifted base", GREEN, "^"),
    "cascade": ("cascade", SKY, "x"),
    "tower": ("tower", BLUE, "o"),
}


def families_figure(plans: Sequence[Plan]) -> Figure:
    figure = Figure(figsize=SIZE, layout="constrained")
    absolute, relative = figure.subplots(2, 1, sharex=True)

    def draw(errors: dict[int, Fraction], label: str, **style: Any) -> None:
        lengths, values = np.array(list(errors), float), np.array(list(errors.values()), float)
        absolute.plot(lengths, values, label=label, markersize=2.5, linewidth=0.8, **style)
        relative.plot(
            lengths, values / np.log2(lengths) ** 3, markersize=2.5, linewidth=0.8, **style
        )

    for family, (label, colour, marker) in FAMILIES.items():
        rows = ((plan.length, row) for plan in plans for row in plan.rows if row.family == family)
        draw({n: row.error for n, row in rows if row.error}, label, color=colour, marker=marker)
    floors = {plan.length: plan.lower_bound for plan in plans}
    draw(floors, "floor under all", color="black", linestyle="--")
    head(absolute, f"Certified {plans[0].metric} squared error at ε = 1")
    head(relative, "The same, divided by log₂³ n")
    absolute.set(xscale="log", yscale="log")
    relative.set(xlabel="length of the stream, n", ylim=(0, None))
    for axes in (absolute, relative):
        axes.grid(color="0.92")
    return figure
