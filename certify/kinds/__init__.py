"""One record for each kind of certificate. Those for the quantities are in quantities.py."""

from . import bases, cascades, lower_bound, mechanism, non_norm, workload_coq, zero_one
from .record import Kind
from .settings import ANY_PROBLEM, LAPLACE_COUNTING

KINDS = {
    "factorization": Kind(
        coq_witness=bases.factorization_witness,
        headline=("n", "max_constant", "mean_constant"),
        setting=LAPLACE_COUNTING,
        picture="construction",
    ),
    "cascade": Kind(
        coq_witness=cascades.cascade_witness,
        headline=("max_constant", "mean_constant"),
        setting=LAPLACE_COUNTING,
        picture="construction",
    ),
    "budgeted-cascade": Kind(
        coq_witness=cascades.budgeted_witness,
        headline=("max_constant", "mean_constant"),
        setting=LAPLACE_COUNTING,
        picture=None,
    ),
    "smooth-tree": Kind(
        coq_witness=zero_one.smooth_tree_witness,
        headline=("max_constant", "mean_constant"),
        setting=LAPLACE_COUNTING,
        picture=None,
    ),
    "mechanism": Kind(
        coq_witness=mechanism.mechanism_witness,
        headline=("n", "max_se", "mean_se"),
        setting=LAPLACE_COUNTING,
        picture="construction",
    ),
    "lower-bound": Kind(
        coq_witness=lower_bound.lower_bound_witness,
        headline=("optimal_mean_constant", "n", "optimal_mean_se"),
        setting=LAPLACE_COUNTING,
        picture=None,
    ),
    "zero-one": Kind(
        coq_witness=zero_one.zero_one_witness,
        headline=("zero_one_max_constant", "n", "zero_one_max_se"),
        setting=LAPLACE_COUNTING,
        picture="cover",
    ),
    "non-norm": Kind(
        coq_witness=non_norm.non_norm_witness,
        headline=("triangle_gap_max", "triangle_gap_mean"),
        setting=LAPLACE_COUNTING,
        picture=None,
    ),
    "workload": Kind(
        coq_witness=workload_coq.workload_witness,
        headline=("n", "max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost"),
        setting=ANY_PROBLEM,
        picture="workload",
    ),
}
