"""A cascade at one length, as exact matrices. See proofs/cascade.md."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from operator import mul

from ..kernel.cascade import Cascade
from ..kernel.mechanism import kept_indices
from .bands import Band
from .factorization import Factorization


def cascade_factors(tables: Cascade, weights: Sequence[Fraction], length: int) -> Factorization:
    """R stacks λ_j·S^j, and row t of L holds (v_j − Sᵀv_{j+1})/λ_j, each on the kept indices."""
    kept = kept_indices(tables, len(weights) - 1, length)
    columns: list[Band] = []
    rows: list[Band] = []
    measured = [Band(t, (1,), Fraction(1)) for t in range(length)]
    for level, weight in enumerate(weights):
        if level > 0:
            measured = _coarsened(tables, measured, kept[level - 1], kept[level])
        rows += [row.times(weight) for row in measured]
        if level < len(weights) - 1:
            readings = _corrections(tables, level, kept[level], length)
        else:
            readings = _top_steps(tables, level, kept[level], length)
        columns += [column.times(1 / weight) for column in readings]
    return Factorization(length, tuple(columns), tuple(rows))


def step(tables: Cascade, level: int, t: int, index: int) -> int:
    """v_level(index) for the sum of the first t items, times the denominator of the offsets."""
    if level == 0:
        return tables.offsets.denominator * (index < t)
    return tables.soft_step(tables.phases * t // tables.radix**level, index)


def correction(tables: Cascade, level: int, t: int) -> Band:
    """v_level − Sᵀv_{level+1} on all the integers."""
    m, reach, weights = tables.radix, tables.reach, tables.weights
    centre, radius = t // m ** (level + 1), tables.window + reach
    integers = []
    for block in range(centre - radius, centre + radius + 1):
        coarse = [step(tables, level + 1, t, block + k) for k in range(-reach, reach + 1)]
        integers += [
            weights.denominator * step(tables, level, t, index) - sum(map(mul, row, coarse))
            for index, row in enumerate(weights.rows, block * m)
        ]
    unit = weights.denominator * tables.offsets.denominator
    return Band((centre - radius) * m, tuple(integers), Fraction(1, unit))


def _corrections(tables: Cascade, level: int, kept: range, length: int) -> Iterator[Band]:
    """The columns of L for a level below the top."""
    in_first_period = cache(lambda t: correction(tables, level, t))
    starts: dict[int, int] = {}
    columns = defaultdict(list)
    for t in range(1, length + 1):
        periods, rest = divmod(t, tables.radix ** (level + 1))
        row = in_first_period(rest)
        for index, integer in enumerate(row.integers, row.start + periods * tables.radix):
            starts.setdefault(index, t - 1)  # the window only moves right, so a column is one run
            columns[index].append(integer)
    scale = Fraction(1, tables.weights.denominator * tables.offsets.denominator)
    return (Band(starts.get(index, 0), tuple(columns[index]), scale) for index in kept)


def _top_steps(tables: Cascade, level: int, kept: range, length: int) -> Iterator[Band]:
    for index in kept:
        integers = tuple(step(tables, level, t, index) for t in range(1, length + 1))
        yield Band(0, integers, Fraction(1, tables.offsets.denominator)).trimmed()


def _coarsened(tables: Cascade, rows: list[Band], fine: range, coarse: range) -> list[Band]:
    """The rows of S times the matrix that has `rows`, which all have one scale."""
    sums: dict[int, dict[int, int]] = {index: defaultdict(int) for index in coarse}
    for index, row in zip(fine, rows, strict=True):
        block, phase = divmod(index, tables.radix)
        for target, weight in enumerate(tables.weights.rows[phase], block - tables.reach):
            if weight:
                for item, integer in enumerate(row.integers, row.start):
                    sums[target][item] += weight * integer
    scale = rows[0].scale / tables.weights.denominator
    spans = (range(min(row, default=0), max(row, default=-1) + 1) for row in sums.values())
    return [
        Band(span.start, tuple(row[item] for item in span), scale)
        for row, span in zip(sums.values(), spans, strict=True)
    ]
