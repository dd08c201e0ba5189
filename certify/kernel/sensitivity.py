"""The sensitivity of a right factor, from both sides. See proofs/workload.md.

The *size* of a vector is its ℓ1 norm with Laplace noise, and its squared ℓ2 norm with Gaussian
noise. Sizes are rational, so every bound here is on the size of the change that one person makes.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from .bounds import Progress
from .errors import require
from .problem import Problem
from .products import absolute_sum, convolution, dot, product_rows, square_sum
from .reader import Matrix


def degree(problem: Problem) -> int:
    """The power of a norm that gives a size."""
    return 1 if problem.noise == "laplace" else 2


def require_pattern(change: Matrix, problem: Problem) -> None:
    """One person can make this change to the stream."""
    entries = change.rows[0]
    require(max(map(abs, entries)) <= change.denominator, "the change is outside [−1, 1] somewhere")
    steps = [step for step, entry in enumerate(entries) if entry != 0]
    require(len(steps) <= problem.participations, "the change touches too many steps")
    for earlier, later in pairwise(steps):
        pair = f"the change touches steps {earlier} and {later}"
        require(later - earlier >= problem.separation, f"{pair}, which are too close")
        if problem.epochs:
            aligned = (later - earlier) % problem.separation == 0
            require(aligned, f"{pair}, which are not whole epochs apart")


def size_of_change(right: Matrix, toeplitz: bool, change: Matrix, problem: Problem) -> Fraction:
    """The size of R̃x. If `toeplitz`, the one row of `right` is the first column of R̃."""
    if toeplitz:
        image = convolution(right.rows[0], change.rows[0])
    else:
        image = [dot(row, change.rows[0]) for row in right.rows]
    unit = right.denominator * change.denominator
    return Fraction(_size(image, problem), unit ** degree(problem))


def toeplitz_bound(right: Matrix, problem: Problem) -> Fraction:
    """At least the size of every change: the earliest steps are the worst, for ĉ in place of c."""
    column = list(map(abs, right.rows[0]))
    count, separation = problem.participations, problem.separation
    if problem.noise == "gaussian" and count > 1 and any(column[separation:]):
        column = list(accumulate(reversed(column), max))[::-1]
    earliest = [0] * len(column)
    earliest[: count * separation : separation] = [1] * count
    size = _size(convolution(column, earliest), problem)
    return Fraction(size, right.denominator ** degree(problem))


def full_bound(right: Matrix, problem: Problem, progress: Progress) -> Fraction:
    """At least the size of every change: the V of docs/format.md."""
    columns = list(zip(*right.rows, strict=True))
    n, separation = len(columns), problem.separation
    if needs_gram(problem):
        gram = (
            list(map(abs, map(int, row))) for row in product_rows(columns, right.rows, progress)
        )
        shares = [_shares(step, row, problem) for step, row in enumerate(gram)]
        by_rank = list(zip(*shares, strict=True))
    else:
        by_rank = [tuple(_size(column, problem) for column in columns)] * ranks(problem, n)

    if problem.epochs:
        size = max(sum(by_rank[0][first::separation]) for first in range(separation))
    elif _uncapped(problem, n):
        size = _heaviest(by_rank[0], separation)[-1]
    else:
        size = _heaviest_by_count(by_rank, separation)[-1]
    return Fraction(size, right.denominator ** degree(problem))


def needs_gram(problem: Problem) -> bool:
    """Whether X has entries off its diagonal that count."""
    return problem.noise == "gaussian" and problem.participations > 1


def ranks(problem: Problem, n: int) -> int:
    return 1 if _uncapped(problem, n) else problem.participations


def _uncapped(problem: Problem, n: int) -> bool:
    """The separation alone keeps a pattern within its number of steps. So it is with epochs."""
    return problem.participations * problem.separation >= n


def _size(vector: Sequence[int], problem: Problem) -> int:
    return absolute_sum(vector) if problem.noise == "laplace" else square_sum(vector)


def _shares(step: int, row: list[int], problem: Problem) -> list[int]:
    """For each rank of `step` in a pattern, at least the sum of its row of X over the pattern."""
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
