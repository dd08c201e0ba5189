"""How long Coq takes over a witness of the kind `workload`, by the steps of proofs/coq/Workload."""

from math import ceil, log2

from ..kernel.ball import Ball
from ..kernel.dual import Dual
from ..kernel.reader import Matrix
from ..kernel.sensitivity import RightFactor, uses_programme
from ..kernel.thresholds import Thresholds
from ..kernel.workload import Witness
from ..kernel.workload_matrix import Workload
from .coq_terms import WORD_BITS

# Seconds for one step of each sort, on a desktop core.
TABLE_WORD = 7e-5  # reading a word of a matrix that the statement names
GRID_WORD = 2.5e-5  # reading a word of any other matrix
WORD_PRODUCT = 4e-8
LIST_STEP = 2.5e-8  # an entry is found by walking to it
BIG_STEP = 1.2e-6  # a few operations on big integers
ENTRY = 3e-5  # the arithmetic on one entry of the workload

MOST_PLANES = 12  # as in WordProducts.v, which leaves longer entries to Bignums


def seconds_to_prove(witness: Witness) -> float:
    """An estimate, meant to be a little high. It leaves out Coq's start, and memory."""
    seconds = 0.0
    if witness.workload.entries is not None:
        seconds += TABLE_WORD * words(witness.workload.entries)
    if factors := witness.factors:
        seconds += GRID_WORD * words(factors.left) + _sensitivity(witness, factors)
        seconds += _product(factors.left, factors.right, factors.toeplitz)
    if ball := witness.ball:
        seconds += GRID_WORD * words(ball.inverse) + _sensitivity(witness, ball)
        seconds += _ball(witness.workload, ball)
    if witness.dual:
        seconds += _dual(witness.dual, witness.workload.width)
    if witness.thresholds:
        seconds += _thresholds(witness.thresholds, witness.workload)
    return seconds


def _ball(workload: Workload, ball: Ball) -> float:
    m, r, n = workload.height, ball.height, workload.width
    near = workload.entries or Matrix([[workload.denominator * n]], 1)  # as long as an entry of W̃
    seconds = _product(ball.right, ball.inverse, ball.toeplitz)
    seconds += _product(near, ball.inverse, ball.toeplitz, rows=m)
    if r > n:
        pairs = (planes(ball.right, r) + planes(ball.inverse, r)) ** 2
        seconds += n * n * (inner_product(r, pairs) + LIST_STEP * r)
    return seconds


def _product(left: Matrix, right: Matrix, toeplitz: bool, rows: int | None = None) -> float:
    m, r, n = rows or left.height, right.height, right.width
    if toeplitz:
        pairs = planes(left, n) * planes(right, n)
        return 2 * ENTRY * n + (WORD_PRODUCT * pairs / 2 + 6 * LIST_STEP) * n * n
    entry = ENTRY + inner_product(r, planes(left, r) * planes(right, r))
    return m * n * entry + LIST_STEP * (m * n * (n + min(m, n)) + r * n * n + m * (r * r + 2 * m))


def _sensitivity(witness: Witness, factor: RightFactor) -> float:
    r, n = factor.right.height, factor.right.width
    problem, k = witness.problem, witness.problem.participations
    touched = sum(entry != 0 for entry in factor.change.rows[0])
    seconds = TABLE_WORD * words(factor.right) + 4 * BIG_STEP * touched**2
    if factor.toeplitz:
        seconds += _product(factor.right, factor.change, toeplitz=True) + BIG_STEP * n * k
        if not uses_programme(factor, problem):
            return seconds

    gram_entries = n * k if problem.epochs or k == 1 else n * n
    seconds += BIG_STEP * gram_entries * (3 if problem.epochs else k + 1)
    if factor.toeplitz:
        return seconds
    if problem.noise == "gaussian":
        seconds += gram_entries * inner_product(r, planes(factor.right, r) ** 2)
    return seconds + LIST_STEP * n * (r * r + r * n + 2 * gram_entries)


def _dual(dual: Dual, length: int) -> float:
    m, d = dual.matrix.height, dual.matrix.width
    short, long = sorted((m, d))
    reading = GRID_WORD * (words(dual.matrix) + words(dual.changes))
    gram = short * short * inner_product(long, planes(dual.matrix, long) ** 2)
    pairing = ENTRY * m * d + 2 * BIG_STEP * m * dual.changes.height * dual.changes.width
    in_patterns = sum(len(steps) for steps in dual.patterns if len(steps) > 1)
    walks = m * d * (m + d) + m * dual.changes.height * length + in_patterns * length**2
    return reading + gram + pairing + LIST_STEP * walks


def _thresholds(given: Thresholds, workload: Workload) -> float:
    m, n, d = workload.height, workload.width, given.matrix.width
    near = workload.entries or Matrix([[workload.denominator]], 1)  # as long as an entry of W̃
    left, right = planes(near, n), planes(given.matrix, n)
    image = m * d * inner_product(n, left * right)
    gram = d * d * inner_product(m, (left + right) ** 2)
    cutting = BIG_STEP * (4 * m * n * left + 8 * m * d * (left + right))
    prices = ENTRY * n * (d + len(given.cuts))
    walks = m * n * (n + d) + d * d * (n + d) + m * m * d
    return GRID_WORD * words(given.matrix) + image + gram + cutting + prices + LIST_STEP * walks


def inner_product(length: int, pairs_of_planes: int) -> float:
    seconds = pairs_of_planes * (WORD_PRODUCT * length + BIG_STEP)
    return seconds if pairs_of_planes <= MOST_PLANES**2 else 3 * seconds


def planes(matrix: Matrix, length: int) -> int:
    """WordProducts.v cuts entries into digits so small that `length` products fit in a word."""
    digit_bits = (62 - log2(length)) / 2 + 1
    return ceil((_bits(matrix) + 1) / digit_bits)


def words(matrix: Matrix) -> int:
    return matrix.height * matrix.width * ceil(_bits(matrix) / WORD_BITS)


def _bits(matrix: Matrix) -> int:
    return max(max(map(abs, row)) for row in matrix.rows).bit_length() or 1
