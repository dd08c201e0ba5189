"""Certificates for cascades, and for the classical trees."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal

from ..certificate import Certificate
from ..kernel.budgeted_cascade import BudgetedCascade
from ..kernel.cascade import Cascade
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..rationals import exact, exact_matrix
from .writing import WitnessFields, certificate_for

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
    """`weights` is m × (2K+1) and `offsets` is M × (2W+1), both exact."""
    witness = cascade_witness(Cascade(exact_matrix(weights), exact_matrix(offsets)))
    return certificate_for("cascade", witness, claims=claims, title=title, limits=limits)


def emit_budgeted_cascade(tables: BudgetedCascade, title: str | None = None) -> Certificate:
    return certificate_for("budgeted-cascade", vars(tables), title=title)


def emit_tree(
    name: TreeName,
    *,
    radix: int | None = None,
    ratio: Fraction | int | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """`ratio` is b/a for the smooth tree, whose leaves are the words of a zeros and b ones."""
    if name != "smooth" and name not in TREE_OFFSETS:
        raise InputError(f"no tree is called {name!r}")
    if name in ("binary", "smooth") and radix not in (None, 2):
        raise InputError(f"the {name} tree has radix 2; for another radix use the k-ary tree")
    if name == "smooth":
        ratio = exact(1 if ratio is None else ratio)
        if ratio <= 0:
            raise InputError("the ratio must be positive")
        kind, witness = "smooth-tree", WitnessFields(ratio=ratio)
    else:
        if ratio is not None:
            raise InputError("only the smooth tree takes a ratio")
        radix = radix if radix is not None else 2 if name == "binary" else USUAL_RADIX
        if radix < 2:
            raise InputError("the radix must be at least 2")
        limits.enforce("table", radix, "the radix")
        kind, witness = "cascade", cascade_witness(tree_tables(name, radix))
    return certificate_for(kind, witness, claims=claims, title=title, limits=limits)


def tree_tables(name: str, radix: int) -> Cascade:
    """A tree is a cascade in which each item goes whole to one parent."""
    return Cascade(exact_matrix([[1]] * radix), exact_matrix(TREE_OFFSETS[name]))


def cascade_witness(cascade: Cascade) -> WitnessFields:
    return {
        "radix": cascade.radix,
        "phases": cascade.phases,
        "weights": cascade.weights,
        "offsets": cascade.offsets,
    }
