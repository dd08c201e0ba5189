"""A tower or a cascade at one length, as exact matrices. See proofs/tower.md."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import lcm
from operator import mul

from ..kernel.cascade import Cascade
from ..kernel.reader import Matrix
from ..kernel.tower import Tower, step_drops
from .completing import completed
from .factorization import Factorization
from .stretches import Stretch

HARD_STEPS = Cascade(Matrix([[1], [1]], 1), Matrix([[0]], 1))  # its soft step at t is [i < t]


def tower_factors(tower: Tower) -> Factorization:
    """R stacks each λ_j·x_j and then λ_h·R°·x_h, where x_j is the stream on level j's indices."""
    kept = tower.kept_indices()
    columns, rows = [], []
    measured = [Stretch(t, (1,), Fraction(1)) for t in range(tower.length)]
    *weights, top_weight = tower.level_weights
    for level, (table, weight) in enumerate(zip(tower.stack, weights, strict=True)):
        columns += [column.times(1 / weight) for column in _corrections(tower, level, kept[level])]
        rows += [row.times(weight) for row in measured]
        measured = _coarsened(table, measured, kept[level], kept[level + 1])
    base = tower.cut_top()
    top = _each_alone(len(measured)) if base is None else completed(base)
    readings = _top_readings(tower, kept[-1], top._columns)
    columns += [column.times(1 / top_weight) for column in readings]
    rows += [_combined(row, measured).times(top_weight) for row in top._rows]
    return Factorization(tower.length, tuple(columns), tuple(rows))


def correction(tower: Tower, level: int, t: int) -> Stretch:
    """v_level − Sᵀv_{level+1} on all the integers, for the sum of the first t items."""
    fine_table, fine_position = _step(tower, level, t)
    table, position = _step(tower, level + 1, t)
    fine_denominator = fine_table.offsets.denominator
    spread_denominator = table.weights.denominator * table.offsets.denominator
    unit = lcm(fine_denominator, spread_denominator)
    centre = position // table.phases
    radius = table.window + table.reach
    taps = range(-table.reach, table.reach + 1)
    integers = []
    for block in range(centre - radius, centre + radius + 1):
        coarse = [table.soft_step(position, block + tap) for tap in taps]
        for index, weights in enumerate(table.weights.rows, block * table.radix):
            fine = fine_table.soft_step(fine_position, index) * (unit // fine_denominator)
            spread = sum(map(mul, weights, coarse)) * (unit // spread_denominator)
            integers.append(fine - spread)
    return Stretch((centre - radius) * table.radix, tuple(integers), Fraction(1, unit))


def _each_alone(size: int) -> Factorization:
    """T = T·I."""
    columns = tuple(Stretch(j, (1,) * (size - j), Fraction(1)) for j in range(size))
    return Factorization(size, columns, tuple(Stretch(j, (1,), Fraction(1)) for j in range(size)))


def _step(tower: Tower, level: int, t: int) -> tuple[Cascade, int]:
    """The table and the position whose soft step is v_level."""
    if level == 0:
        return HARD_STEPS, t
    table = tower.stack[level - 1]
    return table, table.phases * t // tower.strides[level]


def _corrections(tower: Tower, level: int, kept: range) -> Iterator[Stretch]:
    """The columns of L for a level below the top."""
    period = tower.strides[level + 1]
    radix = tower.stack[level].radix
    in_first_period = cache(lambda t: correction(tower, level, t))
    starts: dict[int, int] = {}
    columns = defaultdict(list)
    for t in range(1, tower.length + 1):
        periods, rest = divmod(t, period)
        row = in_first_period(rest)
        for index, integer in enumerate(row.integers, row.start + periods * radix):
            starts.setdefault(index, t - 1)  # the window only moves right, so a column is one run
            columns[index].append(integer)
    return (Stretch(starts.get(index, 0), tuple(columns[index]), row.scale) for index in kept)


def _top_readings(tower: Tower, kept: range, columns: tuple[Stretch, ...]) -> Iterator[Stretch]:
    """The columns of L for a top whose own L has `columns`: row t is Σ c_τ·L°_τ."""
    steps = [_step(tower, len(tower.levels), t) for t in range(1, tower.length + 1)]
    table, positions = steps[0][0], [position for _, position in steps]
    drops = [step_drops(table, phase) for phase in range(table.phases)]
    reached = range(-table.window - 1, positions[-1] // table.phases + table.window + 1)
    for column in columns:
        dense = dict(enumerate(column.integers, column.start + kept.start))
        entries = [dense.get(min(index, kept.stop - 1), 0) for index in reached]
        values = {}
        for a in set(positions):
            centre, phase = divmod(a, table.phases)
            values[a] = sum(map(mul, drops[phase], entries[centre : centre + len(drops[0])]))
        scale = column.scale / table.offsets.denominator
        yield Stretch(0, tuple(values[a] for a in positions), scale).trimmed()


def _coarsened(table: Cascade, rows: list[Stretch], fine: range, coarse: range) -> list[Stretch]:
    """The rows of S times the matrix that has `rows`."""
    radix, reach = table.radix, table.reach
    coarsened = []
    for index in coarse:
        first = max((index - reach) * radix, fine.start)
        stop = min((index + reach + 1) * radix, fine.stop)
        near = range(first, stop)
        shares = tuple(table.weights.row(i)[index - i // radix + reach] for i in near)
        row = Stretch(near.start - fine.start, shares, Fraction(1, table.weights.denominator))
        coarsened.append(_combined(row, rows))
    return coarsened


def _combined(coefficients: Stretch, rows: list[Stretch]) -> Stretch:
    """Σ coefficients[i]·rows[i], for rows that all have one scale."""
    sums: dict[int, int] = defaultdict(int)
    for index, factor in enumerate(coefficients.integers, coefficients.start):
        if factor:
            for item, integer in enumerate(rows[index].integers, rows[index].start):
                sums[item] += factor * integer
    span = range(min(sums, default=0), max(sums, default=-1) + 1)
    integers = tuple(sums[item] for item in span)
    return Stretch(span.start, integers, coefficients.scale * rows[0].scale)
