"""Estimates of work and memory, made before either is spent.

A referee may skip this file. Each `admit_` function returns nothing and changes nothing. All it
can do is to refuse a file as past a limit, so no mistake here can lead to "verified".
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from math import comb, prod
from typing import TYPE_CHECKING

from . import sensitivity
from .errors import InputError
from .limits import Limits, words
from .products import BLOCK, square_sum
from .reader import Matrix, Node

if TYPE_CHECKING:  # these modules call this one
    from flint import fmpq_mpoly

    from .budgeted_cascade import BudgetedCascade
    from .cascade import Cascade, StepErrors
    from .factorization import Base
    from .lower_bound import Floor
    from .tower import Tower
    from .workload import Dual, Factors, Witness


def step(left_words: int, right_words: int) -> int:
    """The `work` of one product in Python.

    It is priced well above FLINT's, because a short file can ask for any amount of it.
    """
    return 2048 + 128 * left_words * right_words


def require_memory(size: int) -> None:
    """FLINT aborts the process if it cannot allocate, so ask first. The bytes are never touched."""
    try:
        bytes(size)
    except MemoryError:
        raise InputError(f"the check needs about {size >> 20:,} MiB more memory") from None


def admit_completion(base: Base, least_slack: int, scale: int, dense: bool, limits: Limits) -> None:
    n, r = base.left.height, base.left.width
    top, bottom = base.right_norm.as_integer_ratio()
    longest_row = max(map(square_sum, base.left.rows))
    longest_column = (top * base.right.denominator - least_slack) // bottom
    unit = base.left.denominator * base.right.denominator
    entry = words(longest_row * longest_column**2 + unit**2) // 2 + 1  # of an entry of E
    products = n * n * r if dense else n * r * r * words(scale)
    limits.enforce("work", products * entry**2 // 2, "the work of multiplying L and R")

    size = words(scale) + 2 * entry
    width = n if dense else 2 * r
    work = n * width * step(size, entry) + n * step(size, size)
    limits.enforce("work", work, "the work of weighting the residuals")
    held = r * width + min(n, BLOCK) * (r + width)
    require_memory(held * (64 + 32 * (entry if dense else size)))


def admit_gram_band(base: Base, reach: int, block: int, scale: int, limits: Limits) -> None:
    n, r = base.left.height, base.left.width
    size = words(scale) + 2 * (base.left.words() + base.right.words())
    work = n * (block + 2 * reach) * (r // 16 + 4) * step(size, base.left.words())
    limits.enforce("work", work, "the work of multiplying the rows of the top")
    require_memory((n + r) * (2 * block + 3 * reach) * (64 + 8 * size))


def admit_lift(radix: int, alphas: list[int], largest_row: int, n: int, limits: Limits) -> None:
    size = words(max(alphas))
    digit_work = 8 * step(2, 2) + step(2 * size + words(n), words(largest_row) + words(n))
    work = len(alphas) * (2 * radix * digit_work + step(size, size))
    limits.enforce("work", work, "the work of following the lift")


def admit_cascade(cascade: Cascade, node: Node) -> None:
    node.enforce("table", cascade.phases * cascade.radix, "radix × phases")
    node.enforce("work", _step_errors_work(cascade, cascade), "the work of computing w")


def _step_errors_work(cascade: Cascade, finer: Cascade) -> int:
    weights, offsets, m = cascade.weights, cascade.offsets, cascade.radix
    steps = cascade.phases * m * (weights.width + offsets.width) * (m + weights.width)
    size = weights.words() + max(offsets.words(), finer.offsets.words())
    return steps * step(size, size)


def admit_budgeted_cascade(tables: BudgetedCascade, node: Node) -> None:
    span = tables.weights.width + tables.offsets.width
    size = max(map(Matrix.words, (tables.weights, tables.offsets, tables.budget, tables.potential)))
    each = (tables.weights.width + 4) * step(size, size) + 2 * step(2 * size, 4 * size + 32)
    node.enforce("work", tables.phases * tables.radix**2 * span * each, "the work of computing w")


def admit_tower_tables(tower: Tower, limits: Limits) -> None:
    pairs = set(pairwise(tower.levels))
    work = sum(_step_errors_work(tower.tables[own], tower.tables[below]) for below, own in pairs)
    limits.enforce("work", work, "the work of computing w")


def admit_tower_levels(tower: Tower, errors: list[StepErrors], limits: Limits) -> None:
    largest = max(max(level.values) + level.denominator for level in errors)
    size = words(largest * tower.length * tower.strides[-1])
    steps = 8 * sum(len(level.values) for level in errors)
    steps += tower.top_positions * (8 + 4 * tower.stack[-1].offsets.width)
    limits.enforce("work", steps * step(size, size), "the work of following the levels")


def admit_top(tower: Tower, centres: int, band: list[list[int]], limits: Limits) -> None:
    tables = tower.stack[-1]
    phases, pairs = tables.phases, (tables.offsets.width + 1) ** 2
    small = 2 * tables.offsets.words()
    size = small + words(max(row[0] for row in band))  # no entry exceeds the largest diagonal one
    work = 16 * pairs * (centres * step(size, 1) + phases * step(small, small))
    work += tower.top_positions * (pairs * size * small + 16 * step(size, 1))
    limits.enforce("work", work, "the work of applying the top to the soft steps")
    require_memory((4 * centres * phases + pairs * (centres + phases)) * (64 + 8 * size))


def admit_floor(floor: Floor, node: Node) -> None:
    numbers = [floor.length, *(number for band in floor.bands for number in band)]
    numbers += [part for cut in floor.cuts for part in cut.as_integer_ratio()]
    size = 4 * max(map(words, numbers))
    work = (len(floor.bands) + len(floor.cuts)) * 16 * step(size, size)
    node.enforce("work", work, "the work of finding β")


class IdentityWork:
    """The running cost of the terms of one polynomial proof."""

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


def admit_workload(witness: Witness, limits: Limits) -> None:
    workload = witness.workload
    size = words(workload.denominator) if workload.entries is None else workload.entries.words()
    if workload.parameter is not None:
        work = workload.width * step(size, words(workload.parameter.denominator))
        limits.enforce("work", work, "the work of forming the workload")
    if witness.factors is not None:
        _admit_factors(witness, witness.factors, size, limits)
    if witness.dual is not None:
        _admit_dual(witness.dual, size, limits)


def _admit_factors(witness: Witness, factors: Factors, workload_size: int, limits: Limits) -> None:
    m, n, r = witness.workload.height, witness.workload.width, factors.right.height
    left, right = factors.left.words(), factors.right.words()
    size = left + right + workload_size
    padded = 2 * (size + _most_words(factors.padding.as_integer_ratio()))
    changed = right + factors.change.words()
    limits.enforce("work", m * step(padded, padded), "the work of padding the rows of L")
    if factors.toeplitz:
        work = 8 * n * step(max(size, changed), max(size, changed))
        limits.enforce("work", work, "the work of multiplying the Toeplitz factors")
        require_memory(n * (512 + 64 * max(padded, changed)))
        return

    _admit_product(m, r, n, max(left, right), "L and R", limits)
    work = m * n * step(size, size) + r * n * step(changed, changed)
    limits.enforce("work", work, "the work of summing the residuals")
    rows = 1
    if sensitivity.needs_gram(witness.problem):
        _admit_product(n, r, n, right, "R by itself", limits)
        rows = n
    work = rows * n * sensitivity.ranks(witness.problem, n) * step(2 * right, 1)
    limits.enforce("work", work, "the work of bounding the sensitivity")


def _admit_dual(dual: Dual, workload_size: int, limits: Limits) -> None:
    m, n, entry = dual.matrix.height, dual.matrix.width, dual.matrix.words()
    size = entry + dual.row_weights.words() + dual.column_weights.words()
    work = m * n * step(size, size + workload_size)
    limits.enforce("work", work, "the work of pairing the dual with the workload")
    _admit_product(min(m, n), max(m, n), min(m, n), entry, "the dual by itself", limits)


def _admit_product(m: int, r: int, n: int, entry: int, what: str, limits: Limits) -> None:
    """An m×r matrix times an r×n one, in `product_rows`."""
    limits.enforce("work", m * r * n * (entry + 1) ** 2 // 2, f"the work of multiplying {what}")
    held = r * n + min(m, BLOCK) * (r + n)
    require_memory(held * (64 + 64 * entry))


def _most_words(numbers: Iterable[int]) -> int:
    return max(map(words, numbers))
