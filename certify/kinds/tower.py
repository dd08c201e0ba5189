"""Mechanisms that are a tower, or a cascade at one length."""

from ..kernel import tower
from ..kernel.reader import Node
from .bases import base_term, completion_cost
from .cascades import tables_term
from .coq_terms import CoqWitness, integer, listed, rational


def tower_witness(node: Node) -> CoqWitness:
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
