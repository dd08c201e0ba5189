"""Figures as `save_plot` makes them, before they are saved."""

import matplotlib.style
from matplotlib.text import Text

from certify.kernel.limits import DEFAULT_LIMITS
from certify.plots.saving import figure_of
from certify.plots.style import STYLE
from certify.plots.subjects import subjects_of


def figure_for(*sources, length=None, digits=6):
    with matplotlib.style.context(["default", STYLE]):
        return figure_of(subjects_of(list(sources), None, length, DEFAULT_LIMITS), digits)


def texts_of(figure):
    return [" ".join(text.get_text().split()) for text in figure.findobj(Text)]
