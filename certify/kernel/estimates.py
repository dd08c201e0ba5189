"""Estimates of work and memory, made before either is spent.

A referee may skip this file. Each `admit_` function returns nothing and changes nothing. All it
can do is to refuse a file as past a limit, so no mistake here can lead to "verified".
"""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, prod

from flint import fmpq_mpoly

from . import sensitivity
from .errors import InputError
from .limits import Limits, words
from .problem import Problem
from .products import BLOCK, square_sum
from .reader import Matrix, Node
from .sensitivity import RightFactor
from .workload_matrix import Workload


def step(left_words: int, right_words: int) -> int:
    """Return the `work` of one product in Python.

    It is priced well above FLINT's, because a short file can ask for any amount of it.
    """
    return 2048 + 128 * left_words * right_words


def require_memory(size: int) -> None:
    """Ask for memory, untouched, because FLINT aborts the process if it cannot allocate."""
    try:
        bytes(size)
    except MemoryError:
        raise InputError(f"the check needs about {size >> 20:,} MiB more memory") from None


def admit_completion(
    left: Matrix, right: Matrix, longest_column: int, scale: int, dense: bool, limits: Limits
) -> None:
    """Admit the weighted residuals of a factorization."""
    n, r = left.height, left.width
    longest_row = max(map(square_sum, left.rows))
    unit = left.denominator * right.denominator
    entry = words(longest_row * longest_column**2 + unit**2) // 2 + 1  # of an entry of E
    products = n * n * r if dense else n * r * r * words(scale)
    limits.enforce("work", products * entry**2 // 2, "the work of multiplying L and R")

    size = words(scale) + 2 * entry
    width = n if dense else 2 * r
    work = n * width * step(size, entry) + n * step(size, size)
    limits.enforce("work", work, "the work of weighting the residuals")
    held = r * width + min(n, BLOCK) * (r + width)
    require_memory(held * (64 + 32 * (entry if dense else size)))


def admit_gram_band(
    left: Matrix, right: Matrix, reach: int, block: int, scale: int, limits: Limits
) -> None:
    """Admit the band of Γ, for the top of a tower."""
    n, r = left.height, left.width
    size = words(scale) + 2 * (left.words() + right.words())
    work = n * (block + 2 * reach) * (r // 16 + 4) * step(size, left.words())
    limits.enforce("work", work, "the work of multiplying the rows of the top")
    require_memory((n + r) * (2 * block + 3 * reach) * (64 + 8 * size))


def admit_lift(radix: int, alphas: list[int], largest_row: int, n: int, limits: Limits) -> None:
    """Admit the recursion on the digits of a lift."""
    size = words(max(alphas))
    digit_work = 8 * step(2, 2) + step(2 * size + words(n), words(largest_row) + words(n))
    work = len(alphas) * (2 * radix * digit_work + step(size, size))
    limits.enforce("work", work, "the work of following the lift")


def step_errors_work(weights: Matrix, offsets: Matrix, finer_offsets: Matrix) -> int:
    """Return the work of computing w over one period of a cascade."""
    m, phases = weights.height, offsets.height
    steps = phases * m * (weights.width + offsets.width) * (m + weights.width)
    size = weights.words() + max(offsets.words(), finer_offsets.words())
    return steps * step(size, size)


def admit_budgeted_cascade(positions: int, tables: dict[str, Matrix], node: Node) -> None:
    """Admit w at so many positions of a budgeted cascade."""
    span = tables["weights"].width + tables["offsets"].width
    size = max(map(Matrix.words, tables.values()))
    each = (tables["weights"].width + 4) * step(size, size) + 2 * step(2 * size, 4 * size + 32)
    node.enforce("work", positions * span * each, "the work of computing w")


def admit_tower_levels(
    errors: Sequence[tuple[list[int], int]], top_terms: int, visits: int, limits: Limits
) -> None:
    """Admit the sums over a tower's levels, whose counts of visits reach `visits`."""
    largest = max(max(values) + denominator for values, denominator in errors)
    size = words(largest * visits)
    steps = 8 * sum(len(values) for values, _ in errors) + 4 * top_terms
    limits.enforce("work", steps * step(size, size), "the work of following the levels")


def admit_top(
    offsets: Matrix, positions: int, centres: int, band: list[list[int]], limits: Limits
) -> None:
    """Admit the quadratic forms of a tower's top, one at each position."""
    phases, pairs = offsets.height, (offsets.width + 1) ** 2
    small = 2 * offsets.words()
    size = small + words(max(row[0] for row in band))  # no entry exceeds the largest diagonal one
    work = 16 * pairs * (centres * step(size, 1) + phases * step(small, small))
    work += positions * (pairs * size * small + 16 * step(size, 1))
    limits.enforce("work", work, "the work of applying the top to the soft steps")
    require_memory((4 * centres * phases + pairs * (centres + phases)) * (64 + 8 * size))


def admit_bands(n: int, bands: Sequence[Sequence[int]], cuts: list[Fraction], node: Node) -> None:
    """Admit the search for β over the bands and cuts of a floor."""
    numbers = [n, *(number for band in bands for number in band)]
    size = 4 * max(*map(words, numbers), *map(_rational_words, cuts), 1)
    work = (len(bands) + len(cuts)) * 16 * step(size, size)
    node.enforce("work", work, "the work of finding β")


class IdentityWork:
    """This keeps the running cost of the terms of one polynomial proof."""

    def __init__(self) -> None:
        self.work = 0
        self.widest = 0

    def admit_term(self, factors: list[fmpq_mpoly], node: Node) -> None:
        degree = sum(max(int(factor.total_degree()), 0) for factor in factors)
        node.enforce("degree", degree, "the degree of the term")
        largest = (max((abs(int(c.p)) for c in factor.coeffs()), default=1) for factor in factors)
        size = words(prod(largest))
        monomials = comb(degree + factors[0].context().nvars(), degree)
        # Adding even a small term copies the whole sum.
        self.widest = max(self.widest, monomials * size)
        self.work += 16 * monomials * sum(map(len, factors)) * size**2 + step(self.widest, size)
        node.enforce("work", self.work, "the work of expanding the identities")


def admit_workload(workload: Workload, limits: Limits) -> None:
    """Admit the first column of a workload that has a parameter."""
    if workload.parameter is not None:
        work = workload.width * step(workload.words(), words(workload.parameter.denominator))
        limits.enforce("work", work, "the work of forming the workload")


def admit_sensitivity(factor: RightFactor, problem: Problem, limits: Limits) -> None:
    """Admit both bounds on the sensitivity of a right factor."""
    r, n, entry = factor.right.height, factor.right.width, factor.right.words()
    changed = entry + factor.change.words()
    steps = n * sensitivity.ranks(problem, n)
    if factor.toeplitz:
        _admit_columns(n, changed, changed, limits)
    else:
        limits.enforce("work", r * n * step(changed, changed), "the work of applying R")
    if factor.toeplitz and not sensitivity.uses_programme(factor, problem):
        return
    # The programme for a column forms each entry of X by a product in Python.
    each = step(2 * entry, entry if factor.toeplitz else 1)
    if factor.toeplitz and problem.epochs:
        steps = 3 * n * problem.participations
    elif sensitivity.needs_gram(problem):
        # Forming an entry of X takes as long as a few passes of the programme over it.
        steps = n * max(steps, (4 if factor.toeplitz else 3) * n)
        if not factor.toeplitz:
            _admit_product(n, r, n, entry, "R by itself", limits)
    limits.enforce("work", steps * each, "the work of bounding the sensitivity")


def admit_padding(
    workload: Workload, left: Matrix, factor: RightFactor, padding: Fraction, limits: Limits
) -> None:
    """Admit the rows of the padded L."""
    m, n, r = workload.height, workload.width, factor.right.height
    entries = (left.words(), factor.right.words())
    size = sum(entries) + workload.words()
    padded = 2 * (size + _rational_words(padding))
    limits.enforce("work", m * step(padded, padded), "the work of padding the rows of L")
    if factor.toeplitz:
        _admit_columns(n, size, padded, limits)
    else:
        _admit_product(m, r, n, max(entries), "L and R", limits)
        work = m * n * step(size, size) + r * n * step(entries[1], entries[1])
        limits.enforce("work", work, "the work of summing the residuals")


def admit_ball(workload: Workload, factor: RightFactor, inverse: Matrix, limits: Limits) -> None:
    """Admit R̃S, its Gram matrix if it is tall, and W̃S."""
    n, r = workload.width, factor.right.height
    entries = (inverse.words(), factor.right.words())
    if factor.toeplitz:
        size = sum(entries) + workload.words()
        _admit_columns(n, size, 2 * size, limits)
        return
    _admit_product(r, n, n, max(entries), "R and its inverse", limits)
    limits.enforce("work", r * n * step(sum(entries), sum(entries)), "the work of finding θ")
    if r > n:
        _admit_product(n, r, n, sum(entries), "RS by itself", limits)
    _admit_image(workload, inverse, limits)


def admit_dual(
    workload: Workload, matrix: Matrix, row_weights: Matrix, changes: Matrix, limits: Limits
) -> None:
    """Admit the pairing of a dual with the workload, and the Gram matrix of U."""
    m, d, entry = matrix.height, matrix.width, matrix.words()
    size = entry + row_weights.words() + changes.words()
    entries = m * max(d, workload.width, changes.height)
    work = entries * step(size, size + workload.words())
    work += m * changes.height * changes.width * size * workload.words()
    limits.enforce("work", work, "the work of pairing the dual with the workload")
    require_memory(entries * 24 + m * (changes.width + changes.height) * 8 * size)
    _admit_product(min(m, d), max(m, d), min(m, d), entry, "the dual by itself", limits)


def admit_thresholds(
    workload: Workload, matrix: Matrix, weights: list[int], cuts: list[int], limits: Limits
) -> None:
    """Admit W̃X, its Gram matrix, and each κ_j at each cut."""
    n, d = matrix.height, matrix.width
    _admit_image(workload, matrix, limits)
    image = matrix.words() + workload.words()
    _admit_product(d, workload.height, d, image, "WX by itself", limits)
    size = 2 * matrix.words() + 4 * max(map(words, weights + cuts))
    work = (n * d + (n + d) * len(cuts)) * step(size, size)
    limits.enforce("work", work, "the work of following the cuts")
    _admit_product(n, d, len(cuts), size, "X and the cuts", limits)


def _admit_image(workload: Workload, matrix: Matrix, limits: Limits) -> None:
    """Admit W̃ in full, its product with a matrix, and the squares of that product."""
    m, n, d = workload.height, workload.width, matrix.width
    entries = (workload.words(), matrix.words())
    work = 4 * m * n * step(workload.words(), 1) + m * d * step(sum(entries), sum(entries))
    limits.enforce("work", work, "the work of applying the workload")
    _admit_product(m, n, d, max(entries), "the workload and the witness", limits)


def _admit_columns(n: int, size: int, held: int, limits: Limits) -> None:
    """Admit products of Toeplitz matrices with entries of `size` words, and results of `held`."""
    limits.enforce("work", 8 * n * step(size, size), "the work of multiplying the Toeplitz factors")
    require_memory(n * (512 + 64 * held))


def _admit_product(m: int, r: int, n: int, entry: int, what: str, limits: Limits) -> None:
    """Admit an m×r matrix times an r×n one, in `product_rows`."""
    limits.enforce("work", m * r * n * (entry + 1) ** 2 // 2, f"the work of multiplying {what}")
    held = r * n + min(m, BLOCK) * (r + n)
    require_memory(held * (64 + 64 * entry))


def _rational_words(number: Fraction) -> int:
    """Return the machine words in the longer of its numerator and its denominator."""
    return max(map(words, number.as_integer_ratio()))
