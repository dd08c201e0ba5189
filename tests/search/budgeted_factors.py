"""The factors of a budgeted cascade, as in proofs/budgeted-cascade.md, without the kernel."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from math import lcm


class Table:
    def __init__(self, spelled):
        self.rows, self.unit = spelled["rows"], spelled["denominator"]
        self.half = len(self.rows[0]) // 2

    def row(self, index):
        return self.rows[index % len(self.rows)]

    def value(self, index):
        return Fraction(self.row(index)[0], self.unit)

    def span(self):
        return Fraction(max(self.rows)[0] - min(self.rows)[0], self.unit)


class Factors:
    """L and R for the first `n` items, with levels 0 … `top`. Both are indexed by (level, i)."""

    def __init__(self, witness, n, top):
        self.m, self.phases, self.n, self.top = witness["radix"], witness["phases"], n, top
        self.s, self.q, self.psi, self.phi = (
            Table(witness[name]) for name in ("weights", "offsets", "budget", "potential")
        )
        self.kept = [(0, n - 1)]
        for _ in range(top):
            low, high = self.kept[-1]
            self.kept.append((low // self.m - self.s.half, high // self.m + self.s.half))
        self.spending = [
            1 + self.psi.value(i) - self.spread(self.psi.value, i) / self.s.unit
            for i in range(self.m**2)
        ]
        # Sums of thousands of Fractions are slow, so 1/λ² is kept over one denominator.
        self.common = lcm(*(each.numerator for each in self.spending)) ** 2
        self.prices = [int(self.common / each**2) for each in self.spending]
        self.unit = self.s.unit * self.q.unit
        self.coarse = lru_cache(maxsize=4096)(
            lambda b, i: self.spread(lambda p: self.step(b, p), i)
        )

    def shares(self, i):
        return enumerate(self.s.row(i), i // self.m - self.s.half)

    def spread(self, vector, i):
        """(Sᵀv)(i), times the denominator of the weights."""
        return sum(share * vector(parent) for parent, share in self.shares(i))

    def step(self, a, i):
        """q_a(i), times the denominator of the offsets."""
        d = i - a // self.phases
        offset = self.q.row(a)[d + self.q.half] if abs(d) <= self.q.half else 0
        return self.q.unit * (d < 0) + offset

    def position(self, level, t):
        return self.phases * t // self.m**level

    def residuals(self, level, t):
        """The non-zero r_j(i) over the kept indices, times `unit`."""
        a, b = self.position(level, t), self.position(level + 1, t)
        low, high = self.kept[level]
        if level < self.top:  # further out, both steps are 1 or both are 0
            margin = self.m * (self.q.half + self.s.half + 2)
            low, high = max(low, a // self.phases - margin), min(high, a // self.phases + margin)
        for i in range(low, high + 1):
            fine = self.s.unit * self.step(a, i) if level else self.unit * (i < t)
            if gap := fine - (self.coarse(b, i) if level < self.top else 0):
                yield i, gap

    def scale(self, i):
        return self.spending[i % self.m**2]

    def left_row(self, t):
        return {
            (level, i): Fraction(gap, self.unit) / self.scale(i)
            for level in range(self.top + 1)
            for i, gap in self.residuals(level, t)
        }

    def cost(self, level, t):
        """What the level adds to the squared norm of `left_row(t)`."""
        squares = Counter()
        for i, gap in self.residuals(level, t):
            squares[i % self.m**2] += gap**2
        total = sum(self.prices[i] * square for i, square in squares.items())
        return Fraction(total, self.common * self.unit**2)

    def right_column(self, item):
        column, vector = {}, {item: Fraction(1)}
        for level in range(self.top + 1):
            column |= {(level, i): self.scale(i) * entry for i, entry in vector.items()}
            coarser = Counter()
            for i, entry in vector.items():
                for parent, share in self.shares(i):
                    coarser[parent] += entry * Fraction(share, self.s.unit)
            vector = coarser
        return column
