"""Certificates for cascades, and for the classical trees."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal

from ..checking.certificate import Certificate
from ..kernel.cascade import Cascade
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import positive
from ..support.rationals import exact_matrix
from .writing import WitnessFields, cascade_witness, certificate_for

Table = Sequence[Sequence[Fraction | int]]
TreeName = Literal["binary", "k-ary", "subtraction", "averaged", "smooth"]
TREE_OFFSETS: dict[str, Table] = {
    "binary": [[0]],
    "k-ary": [[0]],
    "subtraction": [[0], [1]],  # round to the nearer end of the node
    "averaged": [[Fraction(1, 2)]],
}
USUAL_RADIX = 17  # the best for all but the mean error with subtraction, where it is 19


def emit_cascade(
    weights: Table,
    offsets: Table,
    *,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """A certificate for the constants of a cascade, from its two tables of ints and Fractions.

    `weights` is m × (2K+1) and `offsets` is M × (2W+1). This one is the binary tree:

    >>> emit_cascade([[1], [1]], [[0]]).verdict.bounds["max_constant"].upper
    Fraction(2, 1)
    """
    witness = cascade_witness(Cascade(exact_matrix(weights), exact_matrix(offsets)))
    return certificate_for("cascade", witness, claims=claims, title=title, limits=limits)


def emit_tree(
    name: TreeName,
    *,
    radix: int | None = None,
    ratio: Fraction | int | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """A certificate for the constants of the classical tree with this name.

    `radix` is the number of children of a node. `ratio` is b/a for the smooth tree, whose leaves
    are the words of a zeros and b ones.

    >>> emit_tree("binary").verdict.bounds["mean_constant"].upper
    Fraction(1, 1)
    """
    if name != "smooth" and name not in TREE_OFFSETS:
        raise InputError(f"no tree is called {name!r}")
    if name in ("binary", "smooth") and radix not in (None, 2):
        raise InputError(f"the {name} tree has radix 2; for another radix use the k-ary tree")
    if name == "smooth":
        witness = WitnessFields(ratio=positive(1 if ratio is None else ratio, "the ratio"))
        return certificate_for("smooth-tree", witness, claims=claims, title=title, limits=limits)

    if ratio is not None:
        raise InputError("only the smooth tree takes a ratio")
    if radix is None:
        radix = 2 if name == "binary" else USUAL_RADIX
    if radix < 2:
        raise InputError("the radix must be at least 2")
    limits.enforce("table", radix, "the radix")
    witness = cascade_witness(tree_tables(name, radix))
    return certificate_for("cascade", witness, claims=claims, title=title, limits=limits)


def tree_tables(name: str, radix: int) -> Cascade:
    """A tree is a cascade in which each item goes whole to one parent.

    >>> tree_tables("k-ary", 3).weights.rows
    [[1], [1], [1]]
    """
    return Cascade(exact_matrix([[1]] * radix), exact_matrix(TREE_OFFSETS[name]))
