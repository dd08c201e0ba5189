"""Kind `mechanism` as a Coq term: a lifted base, a tower, or a cascade at one length."""

from ..kernel import mechanism, tower
from ..kernel.reader import Node
from .bases import base_term, completion_cost
from .cascades import tables_term
from .coq_terms import CoqWitness, integer, listed, rational


def mechanism_witness(node: Node) -> CoqWitness:
    return _lift_witness(node) if "base" in node else _tower_witness(node)


def _lift_witness(node: Node) -> CoqWitness:
    plan = mechanism.read(node)
    assert isinstance(plan, mechanism.Lift)
    parts = (integer(plan.length), base_term(plan.base), listed(map(rational, plan.alphas)))
    term = f"LiftCheck.Build_witness {' '.join(parts)}"
    return CoqWitness("LiftCheck", term, plan.length, completion_cost(plan.base))


def _tower_witness(node: Node) -> CoqWitness:
    """Serves both witnesses: a cascade is a tower with no top."""
    plan = tower.read(node)
    parts = (
        integer(plan.length),
        listed(map(tables_term, plan.tables), "\n"),
        listed(f"{index}%nat" for index in plan.levels),
        listed(map(rational, plan.level_weights)),
        "None" if plan.top is None else f"(Some {base_term(plan.top)})",
    )
    term = f"TowerCheck.Build_witness {' '.join(parts)}"
    cost = 0 if plan.top is None else completion_cost(plan.top)
    return CoqWitness("TowerCheck", term, plan.length, cost)
