"""The floor under every real factorization."""

from ..kernel import lower_bound
from ..kernel.reader import Node
from .coq_terms import CoqWitness, big, integer, listed, rational

CLOSED_FORM, BANDS = "ClosedFormCheck", "BandsCheck"


def lower_bound_witness(node: Node) -> CoqWitness:
    floor = lower_bound.read(node)
    checker = CLOSED_FORM if isinstance(floor, lower_bound.ClosedForm) else BANDS
    if floor is None or floor.length is None:
        return CoqWitness(checker, f"{checker}.Constants")
    at_length = f"{checker}.AtLength {integer(floor.length)}"
    if isinstance(floor, lower_bound.ClosedForm):
        # Both the number of blocks and the length of their edges grow as log n.
        return CoqWitness(checker, at_length, floor.length, 1.5e-6 * floor.length.bit_length() ** 2)
    bands = (
        f"{BANDS}.Band {integer(edge)} {big(weight)} {big(scale)}"
        for edge, weight, scale in floor.bands
    )
    parts = (at_length, listed(bands, "\n"), listed(map(rational, floor.cuts), "\n"))
    # The checker visits every band for each cut.
    cost = 5e-6 * len(floor.bands) * len(floor.cuts)
    return CoqWitness(checker, " ".join(parts), floor.length, cost)
