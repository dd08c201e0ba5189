"""The lift of Arkhipov and Kalinin's section 2, as exact matrices. See proofs/lift.md."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from ..kernel.errors import InputError
from ..kernel.factorization import Completion
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.mechanism import lifted_rows
from ..support.arguments import positive, whole_length
from .factorization import Errors, Factorization


def lift(first: Factorization, second: Factorization, alpha: Fraction | int) -> Factorization:
    """first ◊_α second: from lengths n and k, a factorization of length 2kn + n + k.

    This is Definition 2.2 of Arkhipov and Kalinin.

    >>> one = Factorization.from_matrices([[1]], [[1]])
    >>> lift(one, one, 1).length
    4
    """
    n, k = first.length, second.length
    return _lift(first, second, positive(alpha, "alpha"), 2 * k * n + n + k)


def iterated_lift(
    base: Factorization, alphas: Iterable[Fraction | int], length: int | None = None
) -> Factorization:
    """base ◊ base ◊ … from left to right, with one lift for each α, truncated to `length`.

    Copies of the base that lie wholly past `length` are never built, and are left out of the
    inner dimension. This is Construction 2.4 of Arkhipov and Kalinin.

    >>> one = Factorization.from_matrices([[1]], [[1]])
    >>> iterated_lift(one, [1, 1], 10).left().shape
    (10, 13)
    """
    alphas, length = _checked(base, alphas, length)
    result = base.truncated(min(base.length, length))
    for alpha in alphas:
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
    """What `iterated_lift(base, alphas, length).errors()` gives, without forming a matrix.

    >>> one = Factorization.from_matrices([[1]], [[1]])
    >>> lift_errors(one, [1] * 40, 10**18).right_norm
    Fraction(41, 1)
    """
    alphas, length = _checked(base, alphas, length)
    squares, unit = base._row_squares
    # The kernel's recurrence loses nothing: exact row norms in, exact row norms out.
    rows = lifted_rows(Completion(squares, unit, exact_as_given=True), alphas, length, limits)
    norm = _right_norm(base._column_norms, [Fraction(1), *alphas], length)
    return Errors(norm, 2 * norm**2 * rows.largest, 2 * norm**2 * rows.total / length)


def copies_within(inner_length: int, length: int) -> int:
    """How many copies of the first factorization start within `length` steps of a lift."""
    return math.ceil(Fraction(2 * length, 2 * inner_length + 1))


def _lift(
    first: Factorization, second: Factorization, alpha: Fraction, length: int
) -> Factorization:
    n = first.length
    group = 2 * n + 1  # a forward copy, a step of its own, and a backward copy
    backward_columns = [column.mirrored(n).times(-1) for column in first._columns]
    backward_rows = [row.mirrored(n).shifted(1) for row in first._rows]
    columns, rows = [], []
    for copy in range(copies_within(n, length)):
        start = copy * group // 2
        backward = copy % 2 == 1
        own_columns = backward_columns if backward else first._columns
        own_rows = backward_rows if backward else first._rows
        columns += [column.shifted(start) for column in own_columns]
        rows += [row.shifted(start) for row in own_rows]
    for column, row in zip(second._columns, second._rows, strict=True):
        columns.append(column.stretched(group, length).shifted(n).times(alpha))
        rows.append(row.stretched(group, length).times(1 / alpha))
    return Factorization(length, tuple(columns), tuple(rows)).truncated(length)


def _checked(
    base: Factorization, alphas: Iterable[Fraction | int], length: int | None
) -> tuple[list[Fraction], int]:
    """The α's, and the length: by default, as far as that many lifts reach."""
    checked = [positive(alpha, "alpha") for alpha in alphas]
    reach = (2 * base.length + 1) ** (len(checked) + 1) // 2
    length = reach if length is None else whole_length(length)
    if length > reach:
        raise InputError(f"the lift reaches only {reach:,} steps: it needs more alphas")
    return checked, length


def _right_norm(norms: list[Fraction], alphas: list[Fraction], length: int) -> Fraction:
    """The largest norm of the first `length` columns. Early on it may be below Δ·Σ 1/α."""
    k = len(norms)

    @cache  # each level meets one whole range and a few partial ones
    def largest(level: int, first: int, stop: int) -> Fraction:
        if level < 0 or first >= stop:
            return Fraction(0)
        n = (2 * k + 1) ** level // 2
        group = 2 * n + 1
        best = Fraction(0)
        for index in range(first // group, (stop - 1) // group + 1):
            low = max(first - index * group, 0)
            high = min(stop - index * group, group)
            forward = largest(level - 1, low, min(high, n))
            backward = largest(level - 1, group - high, min(group - low, n))
            own = norms[index] / alphas[level] if index < k else 0  # the last n are in no group
            best = max(best, own + max(forward, backward))
        return best

    return largest(len(alphas) - 1, 0, length)
