"""Several certificates for one problem, or a floor alone: errors step by step, and bounds."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.errors import InputError
from ..support.text import clipped
from .errors import ErrorCurve, Measure, measure_of
from .style import LINE_STYLES, SIZE, bound_label, head, level_of, name_problem, whole_axis
from .subjects import Subject

MOST_STRETCHES = 32
LONGEST_LABEL = 30
CURVES_HEIGHT, LINE_HEIGHT, MARGINS = 1.7, 0.15, 1.3  # inches


def comparison_figure(subjects: list[Subject], digits: int) -> Figure:
    """Raises InputError unless their errors measure the same thing."""
    _require_comparable(subjects)
    measure = measure_of(subjects[0].certificate.verdict)
    errors = list(map(_curve, subjects))
    lines = sum(len(measure.bounded(s.certificate.verdict)) + 1.5 for s in subjects)
    bars_height = LINE_HEIGHT * lines
    if any(each.steps for each in errors):
        size = SIZE[0], CURVES_HEIGHT + bars_height + MARGINS
        figure = Figure(figsize=size, layout="constrained")
        above, below = figure.subplots(2, 1, height_ratios=[CURVES_HEIGHT, bars_height])
        _draw_curves(above, errors, measure)
    else:
        figure = Figure(figsize=(SIZE[0], bars_height + MARGINS), layout="constrained")
        below = figure.subplots()
    _draw_bars(below, subjects, measure, digits)
    name_problem(figure, subjects[0].certificate.verdict)
    return figure


def _require_comparable(subjects: list[Subject]) -> None:
    if len(subjects) > len(LINE_STYLES):
        raise InputError(f"one picture compares at most {len(LINE_STYLES)} certificates")
    first = subjects[0]
    ours = first.certificate.verdict
    for subject in subjects:
        theirs = subject.certificate.verdict
        if not measure_of(theirs).bounded(theirs):
            raise InputError(f"{subject.place}kind {theirs.kind} has no errors to compare")
        if theirs.problem != ours.problem:
            raise InputError(
                f"{first.name} and {subject.name} cannot be compared: one is for {ours.problem},"
                f" the other for {theirs.problem}"
            )


def _curve(subject: Subject) -> ErrorCurve:
    if subject.drawing is None or subject.drawing.step_errors is None:
        return ErrorCurve(subject.length or 0, [], np.array([]))
    return subject.drawing.step_errors(subject.certificate)


def _draw_curves(axes: Axes, curves: list[ErrorCurve], measure: Measure) -> None:
    """Dots would hide one another, so each stretch of steps shows its mean and its range."""
    place = next(errors.place for errors in curves if errors.steps)
    one_length = len({errors.length for errors in curves}) == 1
    for errors, (colour, dashes) in zip(curves, LINE_STYLES, strict=False):
        if not errors.steps:
            continue
        positions = np.array(errors.steps, dtype=float) / (1 if one_length else errors.length)
        count = min(len(positions), MOST_STRETCHES)
        middles = [part.mean() for part in np.array_split(positions, count)]
        stretches = np.array_split(errors.values, count)
        means = [stretch.mean() for stretch in stretches]
        marker = "." if count == 1 else ""
        axes.plot(middles, means, marker + dashes, color=colour, linewidth=1)
        lows, highs = list(map(np.min, stretches)), list(map(np.max, stretches))
        axes.fill_between(middles, lows, highs, color=colour, alpha=0.18, linewidth=0)
    if one_length:
        axes.set_xlabel(place)
        whole_axis(axes, curves[0].length)
    else:
        axes.set(xlabel="share of the stream, t/n", xlim=(0, 1))
    axes.set(ylabel=measure.axis, ylim=(0, None))
    merged = any(len(errors.steps) > MOST_STRETCHES for errors in curves)
    notes = [f"mean and range over nearby {place}s"] if merged else []
    head(axes, f"Certified {measure.noun}, {place} by {place}", notes=notes)


def _draw_bars(axes: Axes, subjects: list[Subject], measure: Measure, digits: int) -> None:
    """Each certificate's name, as the key to its curve, over a bar for each of its bounds."""
    across = axes.get_yaxis_transform()  # x as a share of the width
    line = 0.0
    for subject, (colour, dashes) in zip(subjects, LINE_STYLES, strict=False):
        verdict = subject.certificate.verdict
        label = f"{clipped(subject.name, LONGEST_LABEL)}, n = {subject.length:,}"
        axes.plot([0.015, 0.09], [line, line], dashes, color=colour, transform=across)
        axes.text(0.11, line, label, transform=across, va="center", size=7, parse_math=False)
        for name in measure.bounded(verdict):
            line += 1
            axes.barh(line, level_of(verdict, name), 0.88, color=colour, alpha=0.3)
            bound = bound_label(verdict, name, digits)
            axes.text(0.015, line, bound, transform=across, va="center", size=7)
        line += 1.5
    axes.set(xlabel=measure.axis, xlim=(0, None), ylim=(line - 0.7, -0.7), yticks=[])
    head(axes, "Certified bounds")
