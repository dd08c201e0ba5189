"""The search for a cascade's two tables, and their rounding to powers of two."""

from fractions import Fraction

import numpy as np

from ..certificate import Certificate
from ..emit.cascade import emit_cascade
from ..kernel.errors import InputError
from .cascade_tables import OffsetsOnly, Tables
from .descent import Array, Metric, Stage, constant_of, descend, ladder
from .running import certify_winner, generator, require_metric, whole_number
from .tournament import Candidate, Progress, Round, Tournament

SENSIBLE_RADICES = range(14, 25)
LARGEST_RADIX = 128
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
    metric: Metric, *, radix: int | None = None, seed: int = 0, progress: Progress | None = None
) -> Certificate:
    """A checked cascade with a low max or mean constant: at `radix`, or the best from 14 to 24.

    `progress` is called often, with the share of the work done and the best constant so far.
    Ctrl-C raises SearchInterrupted, which holds the best certificate until then.
    """
    require_metric(metric)
    radices = SENSIBLE_RADICES if radix is None else [whole_number("radix", radix, 2)]
    if radices[-1] > LARGEST_RADIX:
        raise InputError(
            f"a search at radix {radix:,} would take too long: the largest radix is"
            f" {LARGEST_RADIX}, and the best are near 18"
        )
    random = generator(seed)
    starts = [_start(each, metric, random) for each in radices]

    def emit(best: Candidate[Tables]) -> Certificate:
        title = (
            f"A cascade of radix {best.family.radix},"
            f" searched for the {metric} error from seed {seed}"
        )
        return emit_cascade(*_exact_tables(best, metric), title=title)

    return certify_winner(Tournament(starts, ROUNDS[metric], metric, progress), emit)


def _start(radix: int, metric: Metric, random: np.random.Generator) -> Candidate[Tables]:
    # The max error does best when the phases are a multiple of the radix.
    phases = 64 if metric == "mean" else radix * -(-48 // radix)
    tables = Tables(radix, phases, reach=2, width=10)
    return Candidate(tables, tables.start(half_width=random.uniform(1.0, 1.3)))


def _exact_tables(
    best: Candidate[Tables], metric: Metric
) -> tuple[list[list[Fraction]], list[list[Fraction]]]:
    """The weights at the fewest bits that cost nothing visible, with offsets fitted to them.

    Few bits matter because a counter's noise grid at level j is the j-th power of their grid.
    """
    weights, offsets = best.family.split(best.point)
    wanted = constant_of(best.family, best.family.errors(best.point)[0], metric)
    refit = Stage(1, 50) if metric == "mean" else Stage(8192, 300)
    for bits in WEIGHT_BITS:
        family = OffsetsOnly(best.family, round_rows(weights, bits))
        fitted = descend(family, offsets.ravel(), refit)
        if constant_of(family, family.errors(fitted)[0], metric) <= wanted * (1 + ROUNDING_LOSS):
            break
    return _fractions(family.weights, bits), _fractions(fitted.reshape(offsets.shape), OFFSET_BITS)


def round_rows(weights: Array, bits: int) -> Array:
    """Multiples of 2^-bits whose rows still sum to 1: the largest remainders round up."""
    units, remainders = np.divmod(weights * 2**bits, 1)
    missing = 2**bits - units.sum(axis=1, keepdims=True)
    ranks = np.argsort(np.argsort(-remainders, axis=1, kind="stable"), axis=1)
    rounded: Array = (units + (ranks < missing)) / 2**bits
    return rounded


def _fractions(table: Array, bits: int) -> list[list[Fraction]]:
    """The table to `bits` binary places, without pairs of outer columns that are all zero."""
    units = np.rint(table * 2**bits)
    while units.shape[1] > 1 and not units[:, [0, -1]].any():
        units = units[:, 1:-1]
    return [[Fraction(int(unit), 2**bits) for unit in row] for row in units]
