"""Kind `workload`: the costs of any matrix mechanism, from both sides. See proofs/workload.md."""

from dataclasses import dataclass

from . import (
    ball,
    dual,
    estimates,
    padding,
    problem,
    rules,
    sensitivity,
    thresholds,
    workload_matrix,
)
from .ball import Ball
from .bounds import Bound, Derived, Progress, cost_and_error, exactly
from .dual import Dual
from .limits import Limits
from .padding import Factors
from .problem import COUNTING, Problem
from .reader import Node
from .thresholds import Thresholds
from .workload_matrix import Workload

PARTS = ("factors", "ball", "dual", "thresholds")  # of which a witness has one or more


@dataclass(frozen=True)
class Witness:
    """Factors or a ball bound the costs of one mechanism. A dual and thresholds give floors."""

    workload: Workload
    problem: Problem
    factors: Factors | None = None
    dual: Dual | None = None
    ball: Ball | None = None
    thresholds: Thresholds | None = None


def read(node: Node) -> Witness:
    """Read the problem, and each part that is present."""
    node.allow("n", "workload", "noise", "participation", *PARTS)
    n = node["n"].integer(least=1)
    node["n"].enforce("length", n, "the length")
    workload = workload_matrix.read(node["workload"], n)
    stated = problem.read(node, workload.label(), n)
    if not any(part in node for part in PARTS):
        node.refuse("it needs 'factors', 'ball', 'dual' or 'thresholds'")
    if "factors" in node and "ball" in node:
        node.refuse("it may have 'factors' or 'ball', but not both")
    return Witness(
        workload,
        stated,
        factors=padding.read(node["factors"], workload) if "factors" in node else None,
        ball=ball.read(node["ball"], workload) if "ball" in node else None,
        dual=dual.read(node["dual"], workload) if "dual" in node else None,
        thresholds=thresholds.read(node["thresholds"], workload) if "thresholds" in node else None,
    )


def lowest_version(node: Node) -> int:
    """Return the first version of the format that has every field of this witness."""
    newer = (
        "ball" in node
        or "thresholds" in node
        or ("workload" in node and "column" in node["workload"])
        or ("factors" in node and "sensitivity" in node["factors"])
        or ("dual" in node and "patterns" in node["dual"])
    )
    return 4 if newer else 3


def admit(witness: Witness, limits: Limits) -> None:
    """Refuse a witness whose check would pass a limit, before any of it is done."""
    workload = witness.workload
    estimates.admit_workload(workload, limits)
    if factors := witness.factors:
        estimates.admit_padding(workload, factors.left, factors, factors.padding, limits)
    if witness.ball:
        estimates.admit_ball(workload, witness.ball, witness.ball.inverse, limits)
    if right_factor := witness.factors or witness.ball:
        estimates.admit_sensitivity(right_factor, witness.problem, limits)
    if given := witness.dual:
        estimates.admit_dual(workload, given.matrix, given.row_weights, given.changes, limits)
    if cut := witness.thresholds:
        estimates.admit_thresholds(workload, cut.matrix, cut.weights, cut.cuts, limits)


def derive(node: Node, progress: Progress) -> Derived:
    """Gather what each part proves. Of two floors under one cost, the larger stands."""
    witness = read(node)
    admit(witness, node.limits)
    workload, stated = witness.workload, witness.problem
    bounds = {"n": exactly(workload.width)}
    used = []
    notes = [f"The workload W is {workload.height}×{workload.width}."]
    if witness.factors:
        bounds |= padding.costs(workload, stated, witness.factors, progress)
        used += [rules.PADDING, *sensitivity.rules_for(witness.factors, stated)]
        notes.append(witness.factors.note)
    if witness.ball:
        bounds |= ball.costs(workload, stated, witness.ball, progress)
        used += [rules.BALL, *sensitivity.rules_for(witness.ball, stated)]

    floors = []
    if witness.dual:
        floors.append(dual.squared_floors(workload, stated, witness.dual, progress))
        used.append(rules.DUAL_FLOOR)
    if witness.thresholds:
        floors.append(thresholds.squared_floors(workload, stated, witness.thresholds, progress))
        used += [rules.THRESHOLD_INEQUALITY, rules.THRESHOLD_FLOOR]
    if floors:
        for metric in ("max", "mean"):
            highest = max(floor[metric] for floor in floors)
            bounds |= cost_and_error(f"optimal_{metric}", Bound(lower=highest), stated)
    if stated == COUNTING:
        used.append(rules.TWINS)
    return Derived(bounds, tuple(used), tuple(notes), stated)
