"""From tables of floats to multiples of a power of two."""

from fractions import Fraction

import numpy as np

from ..support.arrays import Floats


def round_entries(table: Floats, bits: int) -> Floats:
    """The nearest multiples of 2^-bits."""
    return np.asarray(np.rint(table * 2**bits) / 2**bits)


def round_rows(weights: Floats, bits: int) -> Floats:
    """Multiples of 2^-bits whose rows still sum to 1: the largest remainders round up."""
    units, remainders = np.divmod(weights * 2**bits, 1)
    missing = 2**bits - units.sum(axis=1, keepdims=True)
    ranks = np.argsort(np.argsort(-remainders, axis=1, kind="stable"), axis=1)
    return np.asarray((units + (ranks < missing)) / 2**bits)


def fractions_of(table: Floats, bits: int) -> list[list[Fraction]]:
    """The table to `bits` binary places, without pairs of outer columns that are all zero."""
    units = np.rint(table * 2**bits)
    while units.shape[1] > 1 and not units[:, [0, -1]].any():
        units = units[:, 1:-1]
    return [[Fraction(int(unit), 2**bits) for unit in row] for row in units]
