"""The ways to run one base, cascade or tower at one length, each with its best level weights.

Floats choose the weights. The errors that rank the candidates are exact, by the kernel's rules.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from math import exp, log

from ..emit.writing import WitnessFields, base_witness, tower_witness
from ..kernel.cascade import Cascade, StepErrors
from ..kernel.factorization import Base, Completion
from ..kernel.limits import Limits
from ..kernel.mechanism import lifted_rows
from ..kernel.tower import Pair, RowSquares, Tower, level_costs, weighted_rows
from ..kernel.verdict import no_progress
from ..support.arguments import Metric

WEIGHT_GRID = 2**20  # the error is flat at the best weights, so this costs about 10⁻¹² of it


@dataclass(frozen=True)
class Candidate:
    description: str
    witness: WitnessFields
    errors: dict[Metric, Fraction]


@dataclass(frozen=True)
class BaseSource:
    name: str
    base: Base
    completion: Completion

    def family(self, length: int) -> str:
        return "base" if self.levels_for(length) == 1 else "lift"

    def levels_for(self, length: int) -> int:
        """The fewest that reach `length`. More would only add to the sensitivity."""
        radix = 2 * self.base.left.height + 1
        return next(levels for levels in count(1) if radix**levels // 2 >= length)

    def candidates(self, length: int, metric: Metric, limits: Limits) -> Iterator[Candidate]:
        levels = self.levels_for(length)
        shares = [self._share(level, length, metric) for level in range(levels)]
        description = f"{self.name}, {_levels(levels)}"
        for weights in _weightings(shares):
            alphas = [1 / weight for weight in weights[1:]]
            rows = lifted_rows(self.completion, alphas, length, limits)
            witness = WitnessFields(n=length, alphas=alphas, base=base_witness(self.base))
            errors = _errors(self.base.right_norm * sum(weights), rows, length)
            yield Candidate(description, witness, errors)

    def _share(self, level: int, length: int, metric: Metric) -> int:
        """What one level adds to the squared row norms, from how often each digit occurs."""
        rows = self.completion.row_squares
        radix = 2 * len(rows) + 1
        width = radix**level
        cycles, rest = divmod(length + 1 + width // 2, radix * width)
        added = [*rows, *reversed(rows)]  # by the digits 1 … k, −k … −1
        visits = [cycles * width + min(max(rest - d * width, 0), width) for d in range(1, radix)]
        met = [(row, times) for row, times in zip(added, visits, strict=True) if times]
        if metric == "max":
            return max(row for row, _ in met)
        return sum(row * times for row, times in met)


@dataclass(frozen=True)
class TowerSource:
    """Levels of any number, from the indices `levels` of `tables`. With no top it is a cascade."""

    name: str
    tables: list[Cascade]
    levels: list[int]
    top: Base | None = None
    known: dict[Pair, StepErrors] = field(default_factory=dict)

    def family(self, length: int) -> str:
        return "cascade" if self.top is None else "tower"

    def candidates(self, length: int, metric: Metric, limits: Limits) -> Iterator[Candidate]:
        for tower in self.towers(length):
            parts = self.parts(tower, limits)
            shares = [part.largest if metric == "max" else part.total for part in parts]
            norm = 1 if self.top is None else self.top.right_norm  # the top's price for each λ
            for *lower, last in _weightings([*shares[:-1], shares[-1] * norm**2]):
                yield self.candidate(replace(tower, level_weights=[*lower, last / norm]), parts)

    def towers(self, length: int) -> Iterator[Tower]:
        """At each height worth a try, with equal level weights."""
        if self.top is None:
            # From a last level too long to be worth keeping whole, to one of a single node.
            radix = self.tables[0].radix
            for height in count():
                if length <= (4 * radix + 32) * radix**height:
                    yield self._tower(length, height)
                if length < radix ** (height + 1) // 2 + 1:
                    return
        # The lowest that the top covers, and its own. Each level at least halves what is left.
        tried = (self._tower(length, h) for h in range(1, len(self.levels) + length.bit_length()))
        for place, tower in enumerate(filter(self._covers, tried)):
            if place == 0 or tower.levels == self.levels:
                yield tower

    def parts(self, tower: Tower, limits: Limits) -> list[RowSquares]:
        costs = level_costs(tower, limits, no_progress, self.known)
        return [cost.over(tower.length) for cost in costs]

    def candidate(self, tower: Tower, parts: list[RowSquares]) -> Candidate:
        name = self.name if len(parts) > 1 else "noise on each item"
        return Candidate(
            f"{name}, {_levels(len(parts))}",
            tower_witness(tower),
            _errors(tower.sensitivity, weighted_rows(parts, tower.level_weights), tower.length),
        )

    def _tower(self, length: int, height: int) -> Tower:
        """Levels come and go in the middle, since the first and the last may suit their places."""
        kept = min(height, len(self.levels))
        lower, upper = self.levels[: (kept + 1) // 2], self.levels[len(self.levels) - kept // 2 :]
        levels = lower + [self.levels[len(self.levels) // 2]] * (height - kept) + upper
        return Tower(length, self.tables, levels, [Fraction(1)] * (height + 1), self.top)

    def _covers(self, tower: Tower) -> bool:
        kept = tower.kept_indices()[-1]
        return self.top is not None and kept.stop - kept.start <= self.top.left.height


Source = BaseSource | TowerSource


def _weightings(shares: Sequence[Fraction | int]) -> list[list[Fraction]]:
    """Equal weights, and the best: (Σ λ)²·Σ share/λ² is least when λ goes as ∛share."""
    equal = [Fraction(1)] * len(shares)
    if not all(shares):  # an idle level: one level fewer does better
        return [equal]
    # Logarithms of integers, since a share need not fit a float.
    logs = [log(share.numerator) - log(share.denominator) for share in shares]
    steps = [max(1, round(WEIGHT_GRID * exp((each - max(logs)) / 3))) for each in logs]
    best = [Fraction(step, steps[0]) for step in steps]
    return [equal] if best == equal else [equal, best]


def _errors(sensitivity: Fraction, rows: RowSquares, length: int) -> dict[Metric, Fraction]:
    factor = 2 * sensitivity**2
    return {"max": factor * rows.largest, "mean": factor * rows.total / length}


def _levels(levels: int) -> str:
    return "1 level" if levels == 1 else f"{levels} levels"
