"""What is to be drawn, and how: a verified certificate, planned at a length if it needs one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from matplotlib import font_manager
from matplotlib.figure import Figure

from ..checking.certificate import Certificate
from ..checking.finding import Found, Source
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..kernel.verdict import Verdict
from ..kinds import KINDS
from ..kinds.record import Picture
from ..planning.planning import plan
from ..support.arguments import Metric, whole_length
from ..support.text import clipped, plain
from .cover import cover_figure
from .errors import ErrorCurve, draw_errors
from .profile import profile_of, step_variances
from .rows import draw_rows
from .style import SIZE
from .workload import step_costs, workload_figure

CASCADE_LENGTH = 1000
LONGEST_NAME = 80


@dataclass(frozen=True)
class Drawing:
    figure: Callable[[Certificate, int], Figure]  # from a certificate, and the digits of its bounds
    step_errors: Callable[[Certificate], ErrorCurve] | None


def _construction_figure(certificate: Certificate, digits: int) -> Figure:
    """A counter: the rows of its R, and its error at each step."""
    figure = Figure(figsize=SIZE, layout="constrained")
    above, below = figure.subplots(2, 1)
    draw_rows(above, profile_of(certificate))
    draw_errors(below, step_variances(certificate), certificate.verdict, digits)
    return figure


PICTURES: dict[Picture, Drawing] = {
    "construction": Drawing(_construction_figure, step_variances),
    "cover": Drawing(cover_figure, None),
    "workload": Drawing(workload_figure, step_costs),
}


@dataclass(frozen=True)
class Subject:
    name: str  # one line that the font can draw
    place: str  # opens a message about it
    digest: str  # of what was given, and not of a plan that was made from it
    certificate: Certificate
    remark: str = ""  # what it was planned for, if it was

    @property
    def length(self) -> int | None:
        return self.certificate.verdict.length

    @property
    def drawing(self) -> Drawing | None:
        """None for a floor alone, which has only bounds to draw."""
        verdict = self.certificate.verdict
        picture = KINDS[str(verdict.kind)].picture
        return None if picture is None or _is_floor(verdict) else PICTURES[picture]

    @property
    def can_be_planned(self) -> bool:
        verdict = self.certificate.verdict
        is_counting_base = verdict.kind == "workload" and "max_se" in verdict.bounds
        return is_counting_base or "max_constant" in verdict.bounds


def subjects_of(
    sources: list[Source], metric: Metric | None, length: int | None, limits: Limits
) -> list[Subject]:
    """Cascades are planned, and with a `length` so are bases.

    With no `length`, a cascade takes that of the first certificate that has one.
    """
    subjects = [_loaded(source, number, limits) for number, source in enumerate(sources, 1)]
    wanted = [s.can_be_planned and (length is not None or s.length is None) for s in subjects]
    if not any(wanted) and (length is not None or metric is not None):
        place = subjects[0].place if len(subjects) == 1 else ""
        raise InputError(
            f"{place}a length and a metric apply only to a cascade, or together to a base"
        )
    if length is None:
        length = next((s.length for s in subjects if s.length is not None), CASCADE_LENGTH)
    return [
        _planned(subject, whole_length(length), metric or "mean", limits) if planning else subject
        for subject, planning in zip(subjects, wanted, strict=True)
    ]


def _loaded(source: Source, number: int, limits: Limits) -> Subject:
    found = Found.of(source, number)
    certificate = found.load(limits)
    name = _drawable(found.path.name)
    place = "" if found.given else f"{source}: "
    verdict = certificate.verdict
    if KINDS[str(verdict.kind)].picture is None and not _is_floor(verdict):
        drawable = ", ".join(name for name, kind in KINDS.items() if kind.picture is not None)
        raise InputError(
            f"{place}there is no picture for kind {verdict.kind}, which gives no mechanism for"
            f" a finite stream; plot draws the kinds {drawable}, and a floor at one length"
        )
    return Subject(name, place, verdict.sha256 or "", certificate)


def _is_floor(verdict: Verdict) -> bool:
    return "optimal_mean_cost" in verdict.bounds and "mean_cost" not in verdict.bounds


def _planned(subject: Subject, length: int, metric: Metric, limits: Limits) -> Subject:
    certificate = plan(length, metric, using=subject.certificate, limits=limits).certificate
    remark = f"planned for the {metric} error at n = {length:,}"
    return replace(subject, certificate=certificate, remark=remark)


def _drawable(name: str) -> str:
    """One short line, with whatever the font lacks spelled out."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    text = "".join(c if font.get_char_index(ord(c)) else ascii(c)[1:-1] for c in plain(name))
    return clipped(text, LONGEST_NAME)
