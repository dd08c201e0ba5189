"""A verified construction as floats to draw: its measurements, and its error at each step."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..checking.certificate import Certificate, witness_for
from ..constructions.cascading import tower_factors
from ..constructions.completing import completed, slacks
from ..constructions.lifting import copies_within, iterated_lift
from ..constructions.variance import variances
from ..kernel import factorization, mechanism
from ..kernel.factorization import Base
from ..kernel.mechanism import Lift
from ..kernel.reader import Node
from ..kernel.tower import Tower
from ..support.arrays import Floats
from .errors import ErrorCurve, sample_steps

Levels = NDArray[np.int_]
MOST_ITEMS = 1024  # more would not show at one column's width


@dataclass(frozen=True)
class Profile:
    length: int
    singles: Floats  # at each of the first steps, the weight in R/Δ of measuring that item alone
    sums: Floats  # the other rows of R/Δ, over the same steps
    levels: Levels | None  # of each of those rows, if R has levels; higher ones are wider


def profile_of(certificate: Certificate) -> Profile:
    """The rows of R: whole for a factorization, and over its first steps for a mechanism."""
    plan = _plan_of(certificate, witness_for(certificate, "factorization", "mechanism"))
    if isinstance(plan, Lift) and certificate.verdict.kind == "factorization":
        return _base_profile(plan.base)
    shown = min(plan.length, MOST_ITEMS)
    right, levels = _lift_rows(plan, shown) if isinstance(plan, Lift) else _tower_rows(plan, shown)
    present = right.nonzero()
    shares = np.zeros(right.shape)
    shares[present] = right[present] / plan.sensitivity
    is_sum = _is_sum(shares)
    levels_of_sums = levels[is_sum] if levels[is_sum].any() else None
    return Profile(plan.length, _singles(shares), shares[is_sum], levels_of_sums)


def step_variances(certificate: Certificate) -> ErrorCurve:
    """The certified bound on the variance, at each step of a base and a sample of a mechanism."""
    witness = witness_for(certificate, "factorization", "mechanism")
    plan = _plan_of(certificate, witness)
    whole = certificate.verdict.kind == "factorization"
    steps = list(range(1, plan.length + 1)) if whole else sample_steps(plan.length)
    variance = variances(plan, witness.limits)
    values = [variance.numerator(t) / variance.denominator for t in steps]
    return ErrorCurve(plan.length, steps, np.array(values))


def _plan_of(certificate: Certificate, witness: Node) -> Lift | Tower:
    if certificate.verdict.kind == "mechanism":
        return mechanism.read(witness)
    base = factorization.read(witness)
    return Lift(base.left.height, base, [])


def _base_profile(base: Base) -> Profile:
    top, bottom = (1 / (base.right_norm * base.right.denominator)).as_integer_ratio()
    shares = np.array([[entry * top / bottom for entry in row] for row in base.right.rows])
    completion = [float(slack / base.right_norm) for slack in slacks(base)]
    sums = shares[_is_sum(shares)]
    return Profile(base.left.height, _singles(shares) + completion, sums, tree_levels(sums))


def tree_levels(rows: Floats) -> Levels | None:
    """Each row's height in the tree that they form, or None if they form none.

    In a tree, two rows that share an item lie one within the other, and some lie side by side.

    >>> tree_levels(np.array([[1, 1, 1, 1], [1, 1, 0, 0], [0, 0, 1, 1]])).tolist()
    [2, 1, 1]
    >>> tree_levels(np.array([[1, 1, 0], [0, 1, 1]])) is None
    True
    """
    widths = np.count_nonzero(rows, axis=1)
    levels = np.zeros(len(rows), dtype=int)
    highest = np.full(rows.shape[1], -1)  # at each item, the highest row so far
    for index in np.argsort(widths, kind="stable"):
        items = rows[index] != 0
        covered = highest[items]
        children, shared = np.unique(covered[covered >= 0], return_counts=True)
        if (shared < widths[children]).any():
            return None
        levels[index] = levels[children].max(initial=0) + 1
        highest[items] = index
    side_by_side = len(set(levels)) < len(levels)
    return levels if side_by_side else None


def _lift_rows(plan: Lift, shown: int) -> tuple[NDArray[np.object_], Levels]:
    """Each lift copies the rows so far, and adds those of the base as a new level."""
    base = completed(plan.base)
    levels = [0] * base.inner_dimension
    length = min(base.length, shown)
    for level in range(1, len(plan.alphas) + 1):
        lifted = min((2 * base.length + 1) * length + base.length, shown)
        levels = levels * copies_within(length, lifted) + [level] * base.inner_dimension
        length = lifted
    return iterated_lift(base, plan.alphas, shown).right(), np.array(levels)


def _tower_rows(tower: Tower, shown: int) -> tuple[NDArray[np.object_], Levels]:
    """A level has one row for each index that it keeps, and the last level has the rest."""
    start = replace(tower, length=shown)
    right = tower_factors(start).right()
    ends = np.cumsum([len(kept) for kept in start.kept_indices()[:-1]])
    return right, np.searchsorted(ends, np.arange(len(right)), side="right")


def _is_sum(rows: Floats) -> NDArray[np.bool_]:
    return np.asarray(np.count_nonzero(rows, axis=1) > 1)


def _singles(rows: Floats) -> Floats:
    return np.asarray(np.abs(rows[~_is_sum(rows)]).sum(axis=0))
