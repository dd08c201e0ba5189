"""How each picture that a kind's record may name is drawn, alone and in a comparison."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from ..checking.certificate import Certificate
from ..kinds.record import Picture
from .cover import cover_figure
from .errors import ErrorCurve, draw_errors
from .profile import profile_of, step_variances
from .rows import draw_rows
from .style import SIZE
from .workload import step_costs, workload_figure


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
