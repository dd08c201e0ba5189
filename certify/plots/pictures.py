"""The function that draws each picture that a kind's record may name."""

from collections.abc import Callable

from matplotlib.figure import Figure

from ..certificate import Certificate
from ..kinds.record import Picture
from .construction import construction_figure
from .cover import cover_figure

PICTURES: dict[Picture, Callable[[Certificate], Figure]] = {
    "construction": construction_figure,
    "cover": cover_figure,
}
