"""A counter: the rows of its R, and its error at each step."""

from matplotlib.figure import Figure

from ..checking.certificate import Certificate
from .errors import draw_errors
from .profile import profile_of, step_variances
from .rows import draw_rows
from .style import SIZE


def construction_figure(certificate: Certificate, digits: int) -> Figure:
    figure = Figure(figsize=SIZE, layout="constrained")
    above, below = figure.subplots(2, 1)
    draw_rows(above, profile_of(certificate))
    draw_errors(below, step_variances(certificate), certificate.verdict, digits)
    return figure
