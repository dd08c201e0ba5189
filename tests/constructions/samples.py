"""Small bases, cascades and plans, fixed and random."""

from fractions import Fraction
from functools import cache

from hypothesis import strategies as st

from certify.checking.certificate import Certificate
from certify.emit.writing import base_witness, cascade_witness, certificate_for
from certify.kernel.cascade import Cascade
from certify.kernel.factorization import Base
from certify.support.rationals import exact_matrix
from tests.support import CERTIFICATES

F = Fraction
small = st.builds(F, st.integers(-6, 6), st.sampled_from([1, 2, 3, 4]))
positive = st.builds(F, st.integers(1, 9), st.integers(1, 5))

# Column 0 has no slack and is exact. The other two need completion.
MIXED_BASE = Base(
    exact_matrix([[F(1, 2), 0], [F(1, 2), F(2, 3)], [F(1, 2), F(-1, 5)]]),
    exact_matrix([[2, F(1, 3), 0], [0, 1, F(-1, 2)]]),
    F(2),
)
EXACT_BASE = Base(exact_matrix([[1, 0], [1, 1]]), exact_matrix([[1, 0], [0, 1]]), F(1))
OVERLAPPING = (
    [[F(1, 3), F(2, 3), 0], [F(1, 6), F(2, 3), F(1, 6)], [0, F(1, 2), F(1, 2)]],
    [[F(-1, 8), F(1, 4), 0], [F(-1, 5), F(3, 4), F(1, 8)]],
)
# Every item moves one node to the right, or two to the left: the kept indices drift.
DRIFTING_RIGHT = ([[0, 0, 1], [0, 0, 1]], [[F(1, 2)]])
DRIFTING_LEFT = ([[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [1, 0, 0, 0, 0]], [[0], [1]])


@cache
def shipped(name):
    return Certificate.load(CERTIFICATES / f"{name}.json")


def table(height, width, entries=small):
    row = st.lists(entries, min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height)


@st.composite
def bases(draw):
    k, r = draw(st.integers(1, 3)), draw(st.integers(1, 2))
    left, right = draw(table(k, r)), draw(table(r, k))
    norm = max(sum(map(abs, column)) for column in zip(*right, strict=True))
    return Base(exact_matrix(left), exact_matrix(right), norm + draw(positive))


@st.composite
def cascades(draw):
    radix, phases = draw(st.integers(2, 4)), draw(st.integers(1, 5))
    reach, window = draw(st.integers(0, 2)), draw(st.integers(0, 2))
    rows = draw(table(radix, 2 * reach + 1, st.integers(0, 3)))
    rows = [row if any(row) else [1, *row[1:]] for row in rows]
    return [[F(x, sum(row)) for x in row] for row in rows], draw(table(phases, 2 * window + 1))


def tables_of(weights, offsets):
    return Cascade(exact_matrix(weights), exact_matrix(offsets))


def base_certificate(base):
    return certificate_for("factorization", base_witness(base))


def lift_plan(base, alphas, n):
    return certificate_for("mechanism", {"n": n, "base": base_witness(base), "alphas": alphas})


def cascade_plan(tables, level_weights, n):
    witness = {"n": n, "cascade": cascade_witness(tables_of(*tables))}
    return certificate_for("mechanism", witness | {"level_weights": level_weights})


def upper(certificate, name):
    return certificate.verdict.bounds[name].upper
