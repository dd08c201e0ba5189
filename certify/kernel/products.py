"""Exact products of integer matrices and of polynomials, by FLINT."""

from collections.abc import Iterator, Sequence
from operator import mul

from flint import fmpz_mat, fmpz_poly

from .bounds import Progress

Rows = Sequence[Sequence[int]]
BLOCK = 1024  # rows multiplied at once: bounds the memory, and lets progress be shown


def product_rows(left: Rows, right: Rows, progress: Progress) -> Iterator[list[int]]:
    """Yield the rows of left·right, in order."""
    converted = fmpz_mat(right)
    for start in range(0, len(left), BLOCK):
        progress(start, len(left))
        block = fmpz_mat(left[start : start + BLOCK]) * converted
        yield from (list(map(int, row)) for row in block.tolist())


def inner_products(first: Rows, second: Rows) -> list[list[int]]:
    """Return the product of each vector of `first` with each vector of `second`."""
    product = fmpz_mat(first) * fmpz_mat(second).transpose()
    return [list(map(int, row)) for row in product.tolist()]


def gram_rows(rows: Rows, progress: Progress) -> Iterator[list[int]]:
    """Yield the rows of AᵀA, for the matrix A with these rows."""
    return product_rows(list(zip(*rows, strict=True)), rows, progress)


def convolution(first: list[int], second: list[int]) -> list[int]:
    """Multiply `second` by the lower-triangular Toeplitz matrix whose first column is `first`."""
    length = len(first)
    product = fmpz_poly(first).mul_low(fmpz_poly(second), length)
    coefficients = list(map(int, product.coeffs()))  # FLINT drops the zeros at the end
    return coefficients + [0] * (length - len(coefficients))


def dot(first: Sequence[int], second: Sequence[int]) -> int:
    """Return the inner product of two vectors."""
    total: int = sum(map(mul, first, second))
    return total


def square_sum(vector: Sequence[int]) -> int:
    """Return the squared ℓ2 norm of a vector."""
    return dot(vector, vector)


def absolute_sum(vector: Sequence[int]) -> int:
    """Return the ℓ1 norm of a vector."""
    return sum(map(abs, vector))
