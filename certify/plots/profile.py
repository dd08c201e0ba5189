"""A verified construction as floats to draw: its measurements, and its error at each step."""

import random
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..arguments import witness_for
from ..certificate import Certificate
from ..constructions.cascading import tower_factors
from ..constructions.completing import completed, slacks
from ..constructions.lifting import iterated_lift
from ..constructions.variance import variances
from ..kernel import factorization, mechanism
from ..kernel.factorization import Base
from ..kernel.mechanism import LiftPlan
from ..kernel.tower import Tower

Array = NDArray[np.float64]
MOST_STEPS = 2048  # of a mechanism, whose length may be astronomical
MOST_ITEMS = 1024  # more would not show at one column's width


@dataclass(frozen=True)
class Profile:
    length: int
    singles: Array  # at each of the first steps, the weight in R/Δ of measuring that item alone
    sums: Array  # the other rows of R/Δ, over the same steps
    steps: list[int]  # every t from 1, or a sample
    errors: Array  # the certified bound on the variance at those steps


def profile_of(certificate: Certificate) -> Profile:
    witness = witness_for(certificate, "factorization", "mechanism")
    plan: LiftPlan | Tower
    if certificate.verdict.kind == "factorization":
        base = factorization.read(witness)
        plan = LiftPlan(base.left.height, base, [])
        steps, (singles, sums) = list(range(1, plan.length + 1)), _base_rows(base)
    else:
        plan = mechanism.read(witness)
        steps, (singles, sums) = _sample(plan.length), _split(_first_columns(plan))
    variance = variances(plan, witness.limits)
    errors = np.array([variance.numerator(t) / variance.denominator for t in steps])
    return Profile(plan.length, singles, sums, steps, errors)


def _base_rows(base: Base) -> tuple[Array, Array]:
    top, bottom = (1 / (base.right_norm * base.right.denominator)).as_integer_ratio()
    rows = [np.array([entry * top / bottom for entry in row]) for row in base.right.rows]
    singles, sums = _split(np.array(rows))
    return singles + [float(slack / base.right_norm) for slack in slacks(base)], sums


def _first_columns(plan: LiftPlan | Tower) -> Array:
    """Of R/Δ."""
    shown = min(plan.length, MOST_ITEMS)
    if isinstance(plan, LiftPlan):
        right = iterated_lift(completed(plan.base), plan.alphas, shown).right()
    else:
        right = tower_factors(replace(plan, length=shown)).right()
    shares, present = np.zeros(right.shape), right.nonzero()
    shares[present] = right[present] / plan.sensitivity
    return shares


def _sample(length: int) -> list[int]:
    """One step from each of MOST_STEPS stretches. Even spacing would beat against the radix."""
    count, choose = min(length, MOST_STEPS), random.Random(0).randint
    return [choose(i * length // count + 1, (i + 1) * length // count) for i in range(count)]


def _split(rows: Array) -> tuple[Array, Array]:
    entries = np.count_nonzero(rows, axis=1)
    return np.abs(rows[entries == 1]).sum(axis=0), rows[entries > 1]
