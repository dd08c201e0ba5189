"""The sensitivity of a right factor, from both sides. See proofs/workload.md.

The *size* of a vector is its ℓ1 norm with Laplace noise, and its squared ℓ2 norm with Gaussian
noise. Sizes are rational, so every bound here is on the size of the change that one person makes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul

from . import rules
from .bounds import Progress, spelled_exactly
from .errors import require
from .problem import Problem
from .products import absolute_sum, convolution, dot, gram_rows, square_sum
from .reader import Matrix, Node
from .workload_matrix import TOEPLITZ, Workload

MOST_STEPS_NAMED = 32  # of a change, in a message


@dataclass(frozen=True, kw_only=True)
class RightFactor:
    """This is R̃, with a change to the stream that shows its sensitivity from below."""

    right: Matrix  # if `toeplitz`, it has one row: the first column of R̃
    toeplitz: bool
    change: Matrix  # one row
    programme: bool = False  # whether a Toeplitz R̃ also gets the bound of a matrix in full


def read(node: Node, workload: Workload, partner: str, number: str) -> tuple[RightFactor, Matrix]:
    """Read a right factor and the matrix `partner`, which has its form. Allow a field `number`."""
    n = workload.width
    if partner in node or "right" in node:
        node.allow(partner, "right", number, "change")
        other, right = node[partner].matrix(), node["right"].matrix()
        return RightFactor(right=right, toeplitz=False, change=node["change"].sequence(n)), other

    node.allow(f"{partner}_column", "right_column", number, "change", "sensitivity")
    other, right = node[f"{partner}_column"].sequence(n), node["right_column"].sequence(n)
    if workload.name not in TOEPLITZ:
        node.refuse(f"columns need a Toeplitz workload, and '{workload.name}' is not one")
    programme = "sensitivity" in node
    if programme and node["sensitivity"].value != "programme":
        node["sensitivity"].expected("the string 'programme'")
    change = node["change"].sequence(n)
    return RightFactor(right=right, toeplitz=True, change=change, programme=programme), other


def sizes(factor: RightFactor, problem: Problem, progress: Progress) -> tuple[Fraction, Fraction]:
    """Return the size of the witness's change, and a size that no change exceeds."""
    change = factor.change.rows[0]
    within_one = max(map(abs, change)) <= factor.change.denominator
    require(within_one, "the change is outside [−1, 1] somewhere")
    require_pattern([step for step, entry in enumerate(change) if entry != 0], problem)

    rows = factor.right.rows
    if factor.toeplitz:
        image = convolution(rows[0], change)
        most = _envelope_bound(rows[0], problem)
        if uses_programme(factor, problem):
            most = min(most, _toeplitz_programme(rows[0], problem, progress))
    else:
        image = [dot(row, change) for row in rows]
        most = _full_bound(rows, problem, progress)
    unit = factor.right.denominator ** degree(problem)
    least = Fraction(_size(image, problem), factor.change.denominator ** degree(problem))
    return least / unit, Fraction(most, unit)


def rules_for(factor: RightFactor, problem: Problem) -> list[rules.Rule]:
    """Return the rules on which `sizes` relies."""
    if uses_programme(factor, problem):
        return [rules.TOEPLITZ_SENSITIVITY, rules.SENSITIVITY, rules.TOEPLITZ_GRAM]
    return [rules.TOEPLITZ_SENSITIVITY if factor.toeplitz else rules.SENSITIVITY]


def require_pattern(steps: list[int], problem: Problem, change: str = "the change") -> None:
    """Reject the witness unless these steps rise, and one person may touch them all."""
    require(len(steps) <= problem.participations, f"{change} touches too many steps")
    for earlier, later in pairwise(steps):
        pair = f"{change} touches steps {earlier} and {later}"
        require(later > earlier, f"{pair}, which do not rise")
        require(later - earlier >= problem.separation, f"{pair}, which are too close")
        if problem.epochs:
            aligned = (later - earlier) % problem.separation == 0
            require(aligned, f"{pair}, which are not whole epochs apart")


def in_words(change: Matrix) -> str:
    """Describe a change, for the message on a claim that it shows to be false."""
    touched = [(step, entry) for step, entry in enumerate(change.rows[0]) if entry != 0]
    if not touched:
        return "changing nothing"
    named = touched[:MOST_STEPS_NAMED]
    steps = ", ".join(str(step) for step, _ in named)
    amounts = ", ".join(spelled_exactly(Fraction(entry, change.denominator)) for _, entry in named)
    unnamed = len(touched) - len(named)
    rest = f", and {unnamed:,} later steps" if unnamed else ""
    return f"changing the stream at {steps} (counted from 0) by {amounts}{rest}"


def degree(problem: Problem) -> int:
    """Return the power of a norm that gives a size."""
    return 1 if problem.noise == "laplace" else 2


def _envelope_bound(column: list[int], problem: Problem) -> int:
    """Bound every size by that of the earliest steps, which are the worst for ĉ in place of c."""
    envelope = list(map(abs, column))
    count, separation = problem.participations, problem.separation
    if needs_gram(problem) and any(column[separation:]):
        envelope = list(accumulate(reversed(envelope), max))[::-1]
    earliest = [0] * len(column)
    earliest[: count * separation : separation] = [1] * count
    return _size(convolution(envelope, earliest), problem)


def _full_bound(rows: list[list[int]], problem: Problem, progress: Progress) -> int:
    """Return the V of docs/format.md, for a matrix in full."""
    if needs_gram(problem):
        gram = enumerate(gram_rows(rows, progress))
        shares = [_shares(step, row, problem) for step, row in gram]
        return _heaviest_pattern(list(zip(*shares, strict=True)), problem)
    own = [_size(column, problem) for column in zip(*rows, strict=True)]
    return _heaviest_pattern([own] * ranks(problem, len(own)), problem)


def _toeplitz_programme(column: list[int], problem: Problem, progress: Progress) -> int:
    """Return the same V for a Toeplitz matrix, with Gaussian noise, holding no matrix."""
    n = len(column)
    if not problem.epochs:
        shares = [_shares(step, row, problem) for step, row in _toeplitz_gram(column, progress)]
        return _heaviest_pattern(list(zip(*reversed(shares), strict=True)), problem)

    totals = [0] * n  # each pair of steps in a pattern is charged to the later one
    for lag in range(0, n, problem.separation):
        progress(lag, n)
        # These are X[j − lag][j], for j from n − 1 down to lag.
        diagonal = accumulate(map(mul, column, column[lag:]))
        copies = 1 if lag == 0 else 2
        for step, entry in zip(reversed(range(lag, n)), diagonal, strict=True):
            totals[step] += copies * abs(entry)
    return _heaviest_pattern([totals], problem)


def _toeplitz_gram(column: list[int], progress: Progress) -> Iterator[tuple[int, list[int]]]:
    """Yield each step, last to first, with its row of R̃ᵀR̃, which follows from the row below."""
    last_row = column[::-1]  # of R̃
    row = [0] * len(column)
    for step in reversed(range(len(column))):
        progress(len(column) - 1 - step, len(column))
        shifted = [*row[1:], 0]
        row = [
            below + last_row[step] * entry for below, entry in zip(shifted, last_row, strict=True)
        ]
        yield step, row


def _heaviest_pattern(by_rank: Sequence[Sequence[int]], problem: Problem) -> int:
    """Return the largest sum over a pattern, where by_rank[p][i] is what step i adds at rank p."""
    separation = problem.separation
    if problem.epochs:
        return max(sum(by_rank[0][first::separation]) for first in range(separation))
    if _uncapped(problem, len(by_rank[0])):
        return _heaviest(by_rank[0], separation)[-1]
    return _heaviest_by_count(by_rank, separation)[-1]


def uses_programme(factor: RightFactor, problem: Problem) -> bool:
    """Tell whether a Toeplitz factor asks for the programme, and might gain by it."""
    return factor.programme and needs_gram(problem)


def needs_gram(problem: Problem) -> bool:
    """Tell whether the products of different columns of R count towards the sensitivity."""
    return problem.noise == "gaussian" and problem.participations > 1


def ranks(problem: Problem, n: int) -> int:
    """Return how many places in a pattern the programme must tell apart."""
    return 1 if _uncapped(problem, n) else problem.participations


def _uncapped(problem: Problem, n: int) -> bool:
    """Tell whether the separation alone keeps a pattern short enough, as it does with epochs."""
    return problem.participations * problem.separation >= n


def _size(vector: Sequence[int], problem: Problem) -> int:
    """Return the ℓ1 norm with Laplace noise, and the squared ℓ2 norm with Gaussian noise."""
    return absolute_sum(vector) if problem.noise == "laplace" else square_sum(vector)


def _shares(step: int, gram_row: list[int], problem: Problem) -> list[int]:
    """For each rank of `step` in a pattern, bound the sum of its row of X over the pattern."""
    row = list(map(abs, gram_row))
    separation = problem.separation
    if problem.epochs:
        return [sum(row[step % separation :: separation])]
    earlier = row[: max(step - separation + 1, 0)]
    later = row[step + separation :]
    if _uncapped(problem, len(row)):
        return [row[step] + _heaviest(earlier, separation)[-1] + _heaviest(later, separation)[-1]]
    others = problem.participations - 1
    before = _heaviest_by_count([earlier] * others, separation)
    after = _heaviest_by_count([later] * others, separation)
    return [row[step] + before[rank] + after[others - rank] for rank in range(others + 1)]


def _heaviest_by_count(by_rank: Sequence[Sequence[int]], separation: int) -> list[int]:
    """Entry p is the largest sum over separated steps that take rising ranks below p."""
    best = [0] * (separation + len(by_rank[0]))
    totals = [0]
    for gains in by_rank:
        with_rank = _heaviest(gains, separation, best)
        best = [old if old > new else new for old, new in zip(best, with_rank, strict=True)]
        totals.append(best[-1])
    return totals


def _heaviest(gains: Sequence[int], separation: int, start: list[int] | None = None) -> list[int]:
    """Entry j + separation is the largest sum of gains over separated steps up to j.

    With `start`, a list of the same kind, just one step is added to the sums that it holds.
    """
    best = [0] * separation
    before = best if start is None else start
    largest = 0
    for gain, earlier in zip(gains, before, strict=False):  # `best` grows ahead of this loop
        if earlier + gain > largest:
            largest = earlier + gain
        best.append(largest)
    return best
