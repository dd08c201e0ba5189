"""Kind `smooth-tree`: the 0/1 tree on words of a zeros and b ones. See proofs/zero-one.md."""

from . import rules
from .bounds import Bound, Derived, Progress
from .enclosures import log2
from .errors import require
from .reader import Node


def derive(node: Node, progress: Progress) -> Derived:
    """Bound both constants by that of the smooth tree with the witness's ratio."""
    node.allow("ratio")
    ratio = node["ratio"].rational()
    require(ratio > 0, "the ratio must be positive")
    entropy = log2(1 + ratio).lower + ratio * log2(1 + 1 / ratio).lower
    constant = Bound(upper=2 * ratio / entropy**3)
    return Derived({"max_constant": constant, "mean_constant": constant}, (rules.SMOOTH_TREE,))
