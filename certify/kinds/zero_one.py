"""Kinds `smooth-tree` and `zero-one`."""

from ..kernel.reader import Node
from .coq_terms import CoqWitness, integer, listed, rational


def smooth_tree_witness(node: Node) -> CoqWitness:
    ratio = rational(node["ratio"].rational())
    return CoqWitness("SmoothTreeCheck", f"SmoothTreeCheck.Build_witness {ratio}")


def zero_one_witness(node: Node) -> CoqWitness:
    cutoffs = (rational(node[name].rational()) for name in ("left_cutoff", "right_cutoff"))
    cover = [
        f"({', '.join(rational(end.rational()) for end in piece.items(2))})"
        for piece in node["cover"].items()
    ]
    binomial_cutoff = node["binomial_cutoff"].integer()
    length, optimum = None, "None"
    if "optimum" in node:
        sizes = [node["optimum"][name].integer() for name in ("n", "column_ones", "row_ones")]
        length, optimum = sizes[0], f"(Some (Build_optimum {' '.join(map(integer, sizes))}))"
    parts = (*cutoffs, listed(cover, "\n"), integer(binomial_cutoff), optimum)
    return CoqWitness("ZeroOneCheck", f"ZeroOneCheck.Build_witness {' '.join(parts)}", length)
