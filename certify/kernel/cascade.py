"""Kind `cascade`: a tree whose nodes overlap, given by two tables. See proofs/cascade.md."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from operator import mul, sub

from . import rules
from .bounds import Bound, Derived, Progress
from .enclosures import log2
from .errors import require
from .limits import step
from .reader import Matrix, Node


@dataclass(frozen=True)
class Cascade:
    weights: Matrix  # s[p][k] is weights.rows[p][k + reach]
    offsets: Matrix  # q[p][d] is offsets.rows[p][d + window]

    @property
    def radix(self) -> int:
        return self.weights.height

    @property
    def phases(self) -> int:
        return self.offsets.height

    @property
    def reach(self) -> int:
        return self.weights.width // 2

    @property
    def window(self) -> int:
        return self.offsets.width // 2

    def soft_step(self, a: int, i: int) -> int:
        """q_a(i), times the denominator of the offsets."""
        centre, phase = divmod(a, self.phases)
        inside = abs(i - centre) <= self.window
        offset = self.offsets.rows[phase][i - centre + self.window] if inside else 0
        return self.offsets.denominator * (i < centre) + offset


@dataclass(frozen=True)
class LevelErrors:
    """What a level adds to a squared row norm, as numerators over one denominator."""

    first: list[int]  # w₀, by t mod m
    middle: list[int]  # w, by a mod Mm
    denominator: int


def read(node: Node) -> Cascade:
    node.allow("radix", "phases", "weights", "offsets")
    tables = []
    for name, count, least in (("weights", "radix", 2), ("offsets", "phases", 1)):
        height, table = node[count].integer(least), node[name].matrix()
        if table.height != height or table.width % 2 == 0:
            node[name].refuse(
                f"expected as many rows as '{count}' says, and an odd number of columns;"
                f" found {table.height}×{table.width}"
            )
        tables.append(table)
    cascade = Cascade(*tables)
    positions = cascade.phases * cascade.radix
    node.enforce("table", positions, "radix × phases")
    span = sum(table.width for table in tables)
    steps = positions * span * (cascade.radix + cascade.weights.width)
    size = sum(table.words() for table in tables)
    node.enforce("work", steps * step(size, size), "the work of computing w")
    return cascade


def derive(node: Node, progress: Progress) -> Derived:
    cascade = read(node)
    errors = level_errors(cascade, progress)
    factor = 2 / (errors.denominator * log2(cascade.radix).lower ** 3)
    bounds = {
        "max_constant": Bound(upper=factor * max(errors.middle)),
        "mean_constant": Bound(upper=factor * Fraction(sum(errors.middle), len(errors.middle))),
    }
    note = f"The cascade has radix {cascade.radix}; its weights are non-negative and sum to 1."
    return Derived(bounds, (rules.CASCADE,), (note,))


def require_shares(weights: Matrix) -> None:
    for p, row in enumerate(weights.rows):
        require(min(row) >= 0, f"row {p} of the weights has a negative entry")
        require(sum(row) == weights.denominator, f"row {p} of the weights does not sum to 1")


def level_errors(cascade: Cascade, progress: Progress) -> LevelErrors:
    weights, m, phases, reach = cascade.weights, cascade.radix, cascade.phases, cascade.reach
    require_shares(weights)
    unit = weights.denominator * cascade.offsets.denominator

    # Over one period, a step and the spread coarser step are both 1 to the left of these
    # blocks of m indices, and both 0 to their right.
    blocks = range(-cascade.window - reach, cascade.window + reach + 1)
    indices = range(m * blocks.start, m * blocks.stop)

    @lru_cache(maxsize=1)  # `coarse` only rises within each list below
    def spread(coarse: int) -> list[int]:
        values = []  # Sᵀ·q_coarse on `indices`, times `unit`
        for block in blocks:
            near = [cascade.soft_step(coarse, block + k) for k in range(-reach, reach + 1)]
            values += [sum(map(mul, row, near)) for row in weights.rows]
        return values

    def distance(centre: int, offsets: list[int], target: list[int]) -> int:
        fine = [unit * (i < centre) for i in indices]
        for i, offset in enumerate(offsets, centre - len(offsets) // 2):
            fine[i - indices.start] += offset * weights.denominator
        differences = list(map(sub, fine, target))
        return sum(map(mul, differences, differences))

    first = [distance(t, [], spread(phases * t // m)) for t in range(m)]
    middle = []
    for a in range(phases * m):
        progress(a, phases * m)
        middle.append(distance(a // phases, cascade.offsets.rows[a % phases], spread(a // m)))
    return LevelErrors(first, middle, unit**2)
