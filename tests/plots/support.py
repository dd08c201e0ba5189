"""Small mechanisms, and figures as `save_plot` makes them, before they are saved."""

import json

import matplotlib.style
from matplotlib.text import Text

from certify.kernel.limits import DEFAULT_LIMITS
from certify.plots.saving import figure_of
from certify.plots.style import STYLE
from certify.plots.subjects import subjects_of
from tests.support import CERTIFICATES, document


def witness(name):
    return json.loads((CERTIFICATES / f"{name}.json").read_bytes())["witness"]


def mechanism(length, **construction):
    return json.dumps(document("mechanism", {"n": length, **construction}, "n >= 1")).encode()


def tree(length, *weights):
    return mechanism(length, cascade=witness("tree-binary"), level_weights=list(weights))


def lifted(length, *alphas):
    return mechanism(length, base=witness("base-max-0004"), alphas=list(alphas))


def figure_for(*sources, length=None, digits=6):
    with matplotlib.style.context(["default", STYLE]):
        return figure_of(subjects_of(list(sources), None, length, DEFAULT_LIMITS), digits)


def texts_of(figure):
    return [" ".join(text.get_text().split()) for text in figure.findobj(Text)]
