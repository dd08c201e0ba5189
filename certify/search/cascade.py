"""The search for a cascade's two tables, and their rounding to powers of two.

The weights and the offsets descend together, from cos² weights and a linear ramp.
"""

import math
from fractions import Fraction

import numpy as np

from ..checking.certificate import Certificate
from ..emit.cascade import emit_cascade
from ..kernel.errors import InputError
from ..support.arguments import Metric, require_metric
from .budgeted import search_budgeted
from .cascade_tables import Tables
from .descent import Held, Stage, descend, ladder
from .interruption import SearchProgress, certify_winner
from .rounding import fractions_of, round_rows
from .settings import seeded_random, whole_number
from .tournament import Contestant, Round, Tournament

SENSIBLE_RADICES = range(14, 25)
LARGEST_RADIX = 128
BUDGETED_RADIX = 18
LARGEST_BUDGETED_RADIX = 32
OFFSET_BITS = 16
WEIGHT_BITS = range(1, 17)
ROUNDING_LOSS = 3e-4  # the share of the constant that coarser weights may cost

ROUNDS = {
    "mean": [Round(len(SENSIBLE_RADICES), [Stage(1, 100)])],
    "max": [
        Round(len(SENSIBLE_RADICES), [Stage(1, 50), *ladder([8, 32, 128, 512], 100)]),
        Round(3, ladder([512, 2048, 8192, 32768], 500)),
    ],
}


def search_cascade(
    metric: Metric,
    *,
    radix: int | None = None,
    budgeted: bool = False,
    seed: int = 0,
    progress: SearchProgress | None = None,
) -> Certificate:
    """A checked cascade with a low max or mean constant: at `radix`, or the best from 14 to 24.

    With `budgeted` it is a budgeted cascade, of radix 18 by default: its constant is lower, but
    it gives no mechanism for a finite stream.

    `progress` is called often, with the share of the work done and the best constant so far.
    Ctrl-C raises SearchInterrupted, which holds the best certificate until then.

    >>> found = search_cascade("mean", radix=17)
    >>> found.verdict.bounds["mean_constant"].upper < 0.053
    True
    """
    require_metric(metric)
    random = seeded_random(seed)

    def title(radix: int) -> str:
        name = "budgeted cascade" if budgeted else "cascade"
        return f"A {name} of radix {radix}, searched for the {metric} error from seed {seed}"

    if budgeted:
        radix = BUDGETED_RADIX if radix is None else _checked(radix, LARGEST_BUDGETED_RADIX)
        return search_budgeted(metric, radix, _half_width(random), title(radix), progress)

    radices = SENSIBLE_RADICES if radix is None else [_checked(radix, LARGEST_RADIX)]
    starts = [_start(each, metric, random) for each in radices]
    tournament = Tournament(starts, ROUNDS[metric], metric, progress)

    def emit() -> Certificate:
        best = tournament.best
        return emit_cascade(*_exact_tables(best, metric), title=title(best.family.radix))

    return certify_winner(tournament.play, emit)


def _checked(radix: int, largest: int) -> int:
    radix = whole_number("radix", radix, 2)
    if radix > largest:
        raise InputError(
            f"a search at radix {radix:,} would take too long: the largest radix is"
            f" {largest}, and the best are near 18"
        )
    return radix


def _half_width(random: np.random.Generator) -> float:
    return random.uniform(1.0, 1.3)


def _start(radix: int, metric: Metric, random: np.random.Generator) -> Contestant[Tables]:
    # The max error does best when the phases are a multiple of the radix.
    phases = 64 if metric == "mean" else radix * math.ceil(48 / radix)
    tables = Tables(radix, phases, reach=2, width=10)
    return Contestant(tables, tables.start(_half_width(random)))


def _exact_tables(
    best: Contestant[Tables], metric: Metric
) -> tuple[list[list[Fraction]], list[list[Fraction]]]:
    """The weights at the fewest bits that cost nothing visible, with offsets fitted to them.

    Few bits matter because a counter's noise grid at level j is the j-th power of their grid.
    """
    weights, offsets = best.family.split(best.point)
    wanted = best.family.constant_at(best.point, metric)
    refit = Stage(1, 50) if metric == "mean" else Stage(8192, 300)
    for bits in WEIGHT_BITS:
        rounded = round_rows(weights, bits)
        family = Held(best.family, rounded.ravel())
        fitted = descend(family, offsets.ravel(), refit)
        if family.constant_at(fitted, metric) <= wanted * (1 + ROUNDING_LOSS):
            break
    return fractions_of(rounded, bits), fractions_of(fitted.reshape(offsets.shape), OFFSET_BITS)
