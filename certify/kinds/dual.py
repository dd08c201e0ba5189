"""A dual as a term for proofs/coq/Workload/DualCheck.v, and how long Coq takes over it."""

from ..kernel.dual import Dual
from .coq_terms import grid, integers, listed
from .workload_coq_time import BIG_STEP, ENTRY, GRID_WORD, LIST_STEP, inner_product, planes, words


def dual_term(dual: Dual) -> str:
    """A `DualCheck.dual`."""
    changes = (
        f"Build_dual_change {integers(steps)} {listed(map(integers, rows))}"
        for steps, rows in zip(dual.patterns, dual.blocks, strict=True)
    )
    weighted = f"(entries {grid(dual.matrix)}) {integers(dual.row_weights.rows[0])}"
    parts = (weighted, str(dual.changes.width), listed(changes, "\n"))
    return f"(Build_dual {' '.join(parts)})"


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
