"""One record for each kind of certificate, and one for each quantity."""

from ..kernel.reader import Node
from . import bases, cascades, lower_bound, non_norm, tower, zero_one
from .coq_terms import CoqWitness
from .record import Kind


def _mechanism(node: Node) -> CoqWitness:
    return bases.lift_witness(node) if "base" in node else tower.tower_witness(node)


KINDS = {
    "factorization": Kind(
        coq_witness=bases.factorization_witness, headline=("n", "max_constant", "mean_constant")
    ),
    "cascade": Kind(coq_witness=cascades.cascade_witness),
    "budgeted-cascade": Kind(coq_witness=cascades.budgeted_witness),
    "smooth-tree": Kind(coq_witness=zero_one.smooth_tree_witness),
    "mechanism": Kind(coq_witness=_mechanism),
    "lower-bound": Kind(
        coq_witness=lower_bound.lower_bound_witness,
        headline=("optimal_mean_constant", "n", "optimal_mean_se"),
    ),
    "zero-one": Kind(
        coq_witness=zero_one.zero_one_witness,
        headline=("zero_one_max_constant", "n", "zero_one_max_se"),
    ),
    "non-norm": Kind(
        coq_witness=non_norm.non_norm_witness, headline=("triangle_gap_max", "triangle_gap_mean")
    ),
}
