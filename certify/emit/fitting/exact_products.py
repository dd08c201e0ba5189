"""Whether an exact product is what it should be, at the cost of one product with a vector."""

import secrets
from collections.abc import Callable
from itertools import accumulate

from ...kernel.products import convolution, dot
from ...kernel.reader import Matrix

# From a vector v of integers to LRv, as numerators and their denominator.
Multiplication = Callable[[list[int]], tuple[list[int], int]]


def acts_as_prefix_sums(multiply: Multiplication, length: int) -> bool:
    """Freivalds' test, which a linear map other than T passes with probability at most 2⁻¹²⁸.

    >>> acts_as_prefix_sums(lambda v: ([2 * v[0], 2 * v[0] + 2 * v[1]], 2), 2)
    True
    """
    vector = _random_vector(length)
    numerators, denominator = multiply(vector)
    return numerators == [denominator * total for total in accumulate(vector)]


def multiplies_to_t(left: Matrix, right: Matrix) -> bool:
    """Whether LR = T. Were the test ever fooled, the kernel would reject the witness.

    >>> multiplies_to_t(Matrix([[1, 0], [1, 1]], 1), Matrix([[1, 0], [0, 1]], 2))
    False
    """

    def multiply(vector: list[int]) -> tuple[list[int], int]:
        return _times(left, _times(right, vector)), left.denominator * right.denominator

    return acts_as_prefix_sums(multiply, right.width)


def is_product(left: Matrix, right: Matrix, target: Matrix, *, toeplitz: bool) -> bool:
    """Whether left·right = target. With `toeplitz`, each has one row, which is its first column.

    >>> is_product(Matrix([[1, 1]], 2), Matrix([[2, -2]], 1), Matrix([[1, 0]], 1), toeplitz=True)
    True
    """
    if toeplitz:
        found = convolution(left.rows[0], right.rows[0])
        wanted = target.rows[0]
    else:
        vector = _random_vector(right.width)
        found = _times(left, _times(right, vector))
        wanted = _times(target, vector)
    unit = left.denominator * right.denominator
    return all(x * target.denominator == y * unit for x, y in zip(found, wanted, strict=True))


def _random_vector(length: int) -> list[int]:
    return [secrets.randbits(128) for _ in range(length)]


def _times(matrix: Matrix, vector: list[int]) -> list[int]:
    return [dot(row, vector) for row in matrix.rows]
