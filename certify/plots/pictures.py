"""How each picture that a kind's record may name is drawn, alone and in a comparison."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from ..checking.certificate import Certificate
from ..kinds.record import Picture
from .construction import construction_figure
from .cover import cover_figure
from .errors import ErrorCurve
from .profile import step_variances
from .workload import step_costs, workload_figure


@dataclass(frozen=True)
class Drawing:
    figure: Callable[[Certificate, int], Figure]  # from a certificate, and the digits of its bounds
    step_errors: Callable[[Certificate], ErrorCurve] | None


PICTURES: dict[Picture, Drawing] = {
    "construction": Drawing(construction_figure, step_variances),
    "cover": Drawing(cover_figure, None),
    "workload": Drawing(workload_figure, step_costs),
}
