"""The lift of Arkhipov and Kalinin's section 2, as exact matrices. See proofs/lift.md."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from ..arguments import positive, whole_length
from ..kernel.errors import InputError
from ..kernel.factorization import Completion
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.mechanism import lifted_rows
from .factorization import Errors, Factorization


def lift(first: Factorization, second: Factorization, alpha: Fraction | int) -> Factorization:
    """first ◊_α second: from lengths n and k, a factorization of length 2kn + n + k."""
    n, k = first.length, second.length
    return _lift(first, second, positive(alpha, "alpha"), 2 * k * n + n + k)


def iterated_lift(
    base: Factorization, alphas: Iterable[Fraction | int], length: int | None = None
) -> Factorization:
    """base ◊ base ◊ … from left to right, with one lift for each α, truncated to `length`.

    Copies of the base that lie wholly past `length` are never built, and are left out of the
    inner dimension.
    """
    steps, length = _checked(base, alphas, length)
    result = base.truncated(min(base.length, length))
    for alpha in steps:
        whole = (2 * base.length + 1) * result.length + base.length
        result = _lift(result, base, alpha, min(whole, length))
    return result


def lift_errors(
    base: Factorization,
    alphas: Iterable[Fraction | int],
    length: int | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> Errors:
    """What `iterated_lift(base, alphas, length).errors()` gives, without forming a matrix."""
    steps, length = _checked(base, alphas, length)
    squares, unit = base._row_squares
    # The kernel's recurrence loses nothing: exact row norms in, exact row norms out.
    rows = lifted_rows(Completion(squares, unit, exact_as_given=True), steps, length, limits)
    norm = _right_norm(base._column_norms, [Fraction(1), *steps], length)
    return Errors(norm, 2 * norm**2 * rows.largest, 2 * norm**2 * rows.total / length)


def copies_within(inner_length: int, length: int) -> int:
    """How many copies of the first factorization start within `length` steps of a lift."""
    return -(-2 * length // (2 * inner_length + 1))


def _lift(
    first: Factorization, second: Factorization, alpha: Fraction, length: int
) -> Factorization:
    n, group = first.length, 2 * first.length + 1
    backward_columns = [column.mirrored(n).times(-1) for column in first._columns]
    backward_rows = [row.mirrored(n).shifted(1) for row in first._rows]
    columns, rows = [], []
    for copy in range(copies_within(n, length)):
        start = copy * group // 2
        columns += [c.shifted(start) for c in (backward_columns if copy % 2 else first._columns)]
        rows += [r.shifted(start) for r in (backward_rows if copy % 2 else first._rows)]
    columns += [c.stretched(group, length).shifted(n).times(alpha) for c in second._columns]
    rows += [r.stretched(group, length).times(1 / alpha) for r in second._rows]
    return Factorization(length, tuple(columns), tuple(rows)).truncated(length)


def _checked(
    base: Factorization, alphas: Iterable[Fraction | int], length: int | None
) -> tuple[list[Fraction], int]:
    steps = [positive(alpha, "alpha") for alpha in alphas]
    reach = (2 * base.length + 1) ** (len(steps) + 1) // 2
    length = reach if length is None else whole_length(length)
    if length > reach:
        raise InputError(f"the lift reaches only {reach:,} steps: it needs more alphas")
    return steps, length


def _right_norm(norms: list[Fraction], alphas: list[Fraction], length: int) -> Fraction:
    """The largest norm of the first `length` columns. Early on it may be below Δ·Σ 1/α."""
    k = len(norms)

    @cache  # each level meets one whole range and a few partial ones
    def largest(level: int, first: int, stop: int) -> Fraction:
        if level < 0 or first >= stop:
            return Fraction(0)
        n = (2 * k + 1) ** level // 2
        group, best = 2 * n + 1, Fraction(0)
        for index in range(first // group, (stop - 1) // group + 1):
            low, high = max(first - index * group, 0), min(stop - index * group, group)
            forward = largest(level - 1, low, min(high, n))
            backward = largest(level - 1, group - high, min(group - low, n))
            own = norms[index] / alphas[level] if index < k else 0  # the last n are in no group
            best = max(best, own + max(forward, backward))
        return best

    return largest(len(alphas) - 1, 0, length)
