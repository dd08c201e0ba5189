"""A dual as a term for proofs/coq/Workload/DualCheck.v, and how long Coq takes over it."""

from ..kernel.dual import Dual
from .coq_terms import grid, integers
from .workload_coq_time import BIG_STEP, ENTRY, GRID_WORD, LIST_STEP, inner_product, planes, words


def dual_term(dual: Dual) -> str:
    """A `DualCheck.dual`."""
    parts = (
        grid(dual.matrix),
        integers(dual.row_weights.rows[0]),
        str(dual.changes.width),
        integers([len(steps) for steps in dual.patterns]),
        integers([step for steps in dual.patterns for step in steps]),
        integers([entry for row in dual.changes.rows for entry in row]),
    )
    return f"(dual_of {' '.join(parts)})"


def dual_seconds(dual: Dual, length: int) -> float:
    """An estimate, meant to be a little high, for a stream of this length."""
    m, d = dual.matrix.height, dual.matrix.width
    short, long = sorted((m, d))
    reading = GRID_WORD * (words(dual.matrix) + words(dual.changes))
    gram = short * short * inner_product(long, planes(dual.matrix, long) ** 2)
    pairing = ENTRY * m * d + 2 * BIG_STEP * m * dual.changes.height * dual.changes.width
    in_patterns = sum(len(steps) for steps in dual.patterns if len(steps) > 1)
    walks = m * d * (m + d) + m * dual.changes.height * length + in_patterns * length**2
    return reading + gram + pairing + LIST_STEP * walks
