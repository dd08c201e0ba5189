"""A counter: the rows of its R, and its error at each step."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..certificate import Certificate
from ..kernel.verdict import Verdict
from .profile import Profile, profile_of
from .rows import draw_rows
from .style import BLUE, RED, SIZE, bound_label, dot_size, head, whole_ticks


def construction_figure(certificate: Certificate) -> Figure:
    profile = profile_of(certificate)
    figure = Figure(figsize=SIZE, layout="constrained")
    above, below = figure.subplots(2, 1)
    draw_rows(above, profile)
    _draw_errors(below, profile, certificate.verdict)
    return figure


def _draw_errors(axes: Axes, profile: Profile, verdict: Verdict) -> None:
    steps, every = np.array(profile.steps, dtype=float), len(profile.steps) == profile.length
    part = "each step" if every else "sampled steps"
    line = "-" if every else ""
    axes.plot(
        steps,
        profile.errors,
        f".{line}",
        color=BLUE,
        linewidth=0.5,
        markersize=dot_size(len(steps)),
    )
    levels = {name: float(verdict.bounds[name].upper or 0) for name in ("max_se", "mean_se")}
    for (name, level), colour, dashes in zip(
        levels.items(), (RED, "black"), ("--", ":"), strict=True
    ):
        axes.axhline(level, color=colour, linestyle=dashes, label=bound_label(verdict, name))
    axes.set(xlabel="step t", ylabel="variance at ε = 1", xlim=(0.5, profile.length + 0.5))
    axes.set_ylim(0, 1.08 * levels["max_se"])
    axes.xaxis.set_major_locator(whole_ticks())
    head(axes, f"Certified error at {part}", columns=1)
