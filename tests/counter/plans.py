"""One small plan of each family, and noise that depends on the row alone."""

import hashlib
from fractions import Fraction as F

from certify.emit.writing import base_witness, cascade_witness, certificate_for
from certify.kernel.factorization import Base
from certify.support.rationals import exact_matrix
from tests.constructions.samples import MIXED_BASE, OVERLAPPING, cascade_plan, lift_plan, tables_of

BINARY_TREE = ([[1], [1]], [[0]])
HALVING = (
    [[F(1, 4), F(3, 4), 0], [0, F(3, 4), F(1, 4)]],
    [[F(-1, 7), F(1, 3), 0], [0, 1, F(1, 9)]],
)


def tower_plan(length):
    """Two different tables, under a top that measures each entry, the sum, and a completion."""
    size = length // 18 + 6
    left = exact_matrix([[F(t + 1, size)] for t in range(size)])
    witness = {
        "n": length,
        "tables": [cascade_witness(tables_of(*tables)) for tables in (OVERLAPPING, HALVING)],
        "levels": [0, 1, 0],
        "level_weights": [1, F(2, 3), F(5, 4), 1],
        "top": base_witness(Base(left, exact_matrix([[F(1, 2)] * size]), F(3, 2))),
    }
    return certificate_for("mechanism", witness)


FAMILIES = {
    "items": cascade_plan(OVERLAPPING, [2], 60),
    "tree": cascade_plan(BINARY_TREE, [1] * 5, 60),
    "base": lift_plan(MIXED_BASE, [], 3),
    "lift": lift_plan(MIXED_BASE, [F(5, 4), F(1, 3)], 100),
    "cascade": cascade_plan(OVERLAPPING, [1, F(2, 3), 2], 120),
    "tower": tower_plan(120),
}


def by_row(row, scale):
    """At most one scale either way. The frozen states were written with it."""
    digest = int.from_bytes(hashlib.sha256(str(row).encode()).digest())
    return digest % (2 * int(scale) + 1) - int(scale)


def items_for(length):
    return [(7 * t * t + 3) % 11 - 3 for t in range(length)]


def text_of(items):
    return "".join(f"{item}\n" for item in items)
