"""How each picture that a kind's record may name is drawn, alone and in a comparison."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from ..checking.certificate import Certificate
from ..kinds.record import Picture
from .construction import VARIANCE, construction_figure
from .cover import cover_figure
from .errors import ErrorCurve, Measure
from .profile import step_variances
from .workload import COST, step_costs, workload_figure


@dataclass(frozen=True)
class Comparable:
    measure: Measure
    step_errors: Callable[[Certificate], ErrorCurve]


@dataclass(frozen=True)
class Drawing:
    figure: Callable[[Certificate, int], Figure]  # from a certificate, and the digits of its bounds
    comparable: Comparable | None


PICTURES: dict[Picture, Drawing] = {
    "construction": Drawing(construction_figure, Comparable(VARIANCE, step_variances)),
    "cover": Drawing(cover_figure, None),
    "workload": Drawing(workload_figure, Comparable(COST, step_costs)),
}
