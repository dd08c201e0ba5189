"""Kinds `factorization` and `mechanism` as Coq terms: a base, a lifted one, or a tower."""

from ..kernel import factorization, mechanism
from ..kernel.factorization import Base
from ..kernel.reader import Node
from .cascades import tables_term
from .coq_terms import CoqWitness, grid, integer, listed, rational


def factorization_witness(node: Node) -> CoqWitness:
    base = factorization.read(node)
    cost = _completion_cost(base)
    return CoqWitness("FactorizationCheck", _base_term(base), base.left.height, cost)


def mechanism_witness(node: Node) -> CoqWitness:
    """A cascade at one length is a tower with no top."""
    plan = mechanism.read(node)
    if isinstance(plan, mechanism.Lift):
        checker, cost = "LiftCheck", _completion_cost(plan.base)
        parts = [_base_term(plan.base), listed(map(rational, plan.alphas))]
    else:
        checker, cost = "TowerCheck", 0 if plan.top is None else _completion_cost(plan.top)
        parts = [
            listed(map(tables_term, plan.tables), "\n"),
            listed(f"{index}%nat" for index in plan.levels),
            listed(map(rational, plan.level_weights)),
            "None" if plan.top is None else f"(Some {_base_term(plan.top)})",
        ]
    term = f"{checker}.Build_witness {integer(plan.length)} {' '.join(parts)}"
    return CoqWitness(checker, term, plan.length, cost)


def _base_term(base: Base) -> str:
    """A `BaseCheck.base`."""
    parts = (rational(base.right_norm), grid(base.left), grid(base.right))
    return f"(BaseCheck.Build_base {' '.join(parts)})"


def _completion_cost(base: Base) -> float:
    """Seconds to read and complete a base, by the count of products in Residuals.v."""
    n, r = base.left.height, base.left.width
    words = base.left.words() * base.right.words()
    products = n * n * r if n < 3 * r else 2 * n * r * r
    return 1e-6 * products * words + 5e-5 * n * r + 1e-8 * n * n * r
