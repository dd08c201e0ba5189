"""The floor under every real factorization."""

from ..kernel import lower_bound
from ..kernel.reader import Node
from .coq_terms import CoqWitness, big, integer, listed, rational

CHECKER = "LowerBoundCheck"


def lower_bound_witness(node: Node) -> CoqWitness:
    floor = lower_bound.read(node)
    if floor is None:
        return CoqWitness(CHECKER, f"{CHECKER}.Constants")
    bands = (
        f"{CHECKER}.Band {integer(edge)} {big(weight)} {big(scale)}"
        for edge, weight, scale in floor.bands
    )
    parts = (integer(floor.length), listed(bands, "\n"), listed(map(rational, floor.cuts), "\n"))
    # The checker visits every band for each cut.
    cost = 5e-6 * len(floor.bands) * len(floor.cuts)
    return CoqWitness(CHECKER, f"{CHECKER}.AtLength {' '.join(parts)}", floor.length, cost)
