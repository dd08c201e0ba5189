"""One record for each kind of certificate. Those for the quantities are in quantities.py."""

from . import cascades, lower_bound, mechanism, non_norm, workload_coq, zero_one
from .record import Kind
from .settings import ANY_PROBLEM

KINDS = {
    "factorization": Kind(
        coq_witness=mechanism.factorization_witness,
        headline=("n", "max_constant", "mean_constant"),
        picture="construction",
    ),
    "cascade": Kind(
        coq_witness=cascades.cascade_witness,
        headline=("max_constant", "mean_constant"),
        picture="construction",
    ),
    "budgeted-cascade": Kind(
        coq_witness=cascades.budgeted_witness,
        headline=("max_constant", "mean_constant"),
        picture=None,
    ),
    "smooth-tree": Kind(
        coq_witness=zero_one.smooth_tree_witness,
        headline=("max_constant", "mean_constant"),
        picture=None,
    ),
    "mechanism": Kind(
        coq_witness=mechanism.mechanism_witness,
        headline=("n", "max_se", "mean_se"),
        picture="construction",
    ),
    "lower-bound": Kind(
        coq_witness=lower_bound.lower_bound_witness,
        headline=("optimal_mean_constant", "n", "optimal_mean_se"),
        picture=None,
    ),
    "zero-one": Kind(
        coq_witness=zero_one.zero_one_witness,
        headline=("zero_one_max_constant", "n", "zero_one_max_se"),
        picture="cover",
    ),
    "non-norm": Kind(
        coq_witness=non_norm.non_norm_witness,
        headline=("triangle_gap_max", "triangle_gap_mean"),
        picture=None,
    ),
    "workload": Kind(
        coq_witness=workload_coq.workload_witness,
        headline=("n", "max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost"),
        setting=ANY_PROBLEM,
        picture="workload",
    ),
}
