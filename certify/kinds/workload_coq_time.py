"""How long Coq takes over a witness of the kind `workload`, by the steps of proofs/coq/Workload."""

from math import ceil, log2

from ..kernel.reader import Matrix
from ..kernel.workload import Factors, Witness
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
    """An estimate, meant to be a little high. It leaves out a dual, Coq's start, and memory."""
    seconds = 0.0
    if witness.workload.entries is not None:
        seconds += TABLE_WORD * words(witness.workload.entries)
    if witness.factors is not None:
        seconds += _factors(witness, witness.factors)
    return seconds


def _factors(witness: Witness, factors: Factors) -> float:
    reading = GRID_WORD * words(factors.left) + TABLE_WORD * words(factors.right)
    touched = sum(entry != 0 for entry in factors.change.rows[0])
    pattern = 4 * BIG_STEP * touched**2
    measuring = _by_columns if factors.toeplitz else _in_full
    return reading + pattern + measuring(witness, factors)


def _by_columns(witness: Witness, factors: Factors) -> float:
    n = witness.workload.width
    right = planes(factors.right, n)
    others = planes(factors.left, n) + planes(factors.change, n)
    products = WORD_PRODUCT * right * others * n * n / 2
    envelope = BIG_STEP * n * witness.problem.participations
    return products + envelope + 4 * ENTRY * n + 16 * LIST_STEP * n * n


def _in_full(witness: Witness, factors: Factors) -> float:
    m, r, n = factors.left.height, factors.right.height, factors.right.width
    problem = witness.problem
    left, right = planes(factors.left, r), planes(factors.right, r)
    seconds = m * n * (ENTRY + inner_product(r, left * right))
    seconds += LIST_STEP * (m * n * (n + min(m, n)) + r * n * n + (m + n) * r * r + 2 * m * m)

    gram_entries = n
    if problem.epochs:
        gram_entries = n * problem.participations
        seconds += 4 * LIST_STEP * n**3
    elif problem.participations > 1:
        gram_entries = n * n
        seconds += BIG_STEP * n * n * problem.participations + 2 * LIST_STEP * n**3
    if problem.noise == "gaussian":
        seconds += gram_entries * inner_product(r, right * right)
    return seconds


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
