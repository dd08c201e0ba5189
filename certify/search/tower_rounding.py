"""From a fitted tower to exact parts, in few enough digits for a small certificate."""

from fractions import Fraction

import numpy as np

from ..constructions.explicit import base_of
from ..emit.factorization import factorization_certificate
from ..emit.fitting.completion import thin_left
from ..kernel.cascade import Cascade
from ..kernel.factorization import Base
from ..kernel.reader import Matrix
from ..support.arguments import Metric
from ..support.arrays import Floats
from ..support.rationals import exact_matrix
from .base_forms import Square, Thin
from .rounding import fractions_of, round_rows
from .tower_model import Towers

# A counter's noise grid at level j is the j-th power of the weights' grid, so they stay coarse.
# Near an optimum, rounding costs the mean error in the second order but the max error in the first.
WEIGHT_BITS = {"mean": 8, "max": 12}
OFFSET_BITS = 16
RIGHT_UNIT = 2**20
LEFT_UNITS = [2**power for power in range(16, 6, -1)] + list(range(120, 0, -8))
MOST_BYTES = 970_000  # of the entries of a base, so that a certificate stays under 1 MB


def exact_tower(family: Towers, point: Floats, metric: Metric) -> tuple[Cascade, Base]:
    """The table that all levels share, and the top."""
    table, top = family.split(point)
    weights, offsets = family.tables.split(table)
    bits = WEIGHT_BITS[metric]
    exact_weights = exact_matrix(fractions_of(round_rows(weights, bits), bits))
    exact_offsets = exact_matrix(fractions_of(offsets, OFFSET_BITS))
    return Cascade(exact_weights, exact_offsets), exact_base(family.top, top)


def exact_base(family: Thin | Square, point: Floats) -> Base:
    """A thin base keeps only its dense rows, with the finest L that the file has room for."""
    whole = family.right(point)
    if isinstance(family, Square):
        return base_of(factorization_certificate(whole))
    dense = whole[family.size :] if len(whole) > family.size else np.zeros((1, family.size))
    right = np.rint(dense * RIGHT_UNIT)
    rows = right / RIGHT_UNIT
    best = thin_left(rows, 1 - rows.sum(axis=0))
    room = MOST_BYTES - _bytes(right)
    unit = next((unit for unit in LEFT_UNITS if _bytes(np.rint(best * unit)) <= room), 1)
    return Base(_matrix(np.rint(best * unit), unit), _matrix(right, RIGHT_UNIT), Fraction(1))


def _bytes(entries: Floats) -> int:
    """Their digits, signs and commas, and the indentation and brackets of each row."""
    digits = np.floor(np.log10(np.maximum(abs(entries), 1))) + 1
    return int((digits + (entries < 0) + 1).sum()) + 8 * len(entries)


def _matrix(entries: Floats, denominator: int) -> Matrix:
    return Matrix(entries.astype(np.int64).tolist(), denominator)
