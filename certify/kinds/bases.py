"""Kind `factorization` as a Coq term, and the bases that mechanisms hold."""

from ..kernel import factorization
from ..kernel.factorization import Base
from ..kernel.reader import Node
from .coq_terms import CoqWitness, grid, rational


def base_term(base: Base) -> str:
    """A `BaseCheck.base`."""
    parts = (rational(base.right_norm), grid(base.left), grid(base.right))
    return f"(BaseCheck.Build_base {' '.join(parts)})"


def completion_cost(base: Base) -> float:
    """Seconds to read and complete a base, by the count of products in Residuals.v."""
    n, r = base.left.height, base.left.width
    words = base.left.words() * base.right.words()
    products = n * n * r if n < 3 * r else 2 * n * r * r
    return 1e-6 * products * words + 5e-5 * n * r + 1e-8 * n * n * r


def factorization_witness(node: Node) -> CoqWitness:
    base = factorization.read(node)
    return CoqWitness(
        "FactorizationCheck", base_term(base), base.left.height, completion_cost(base)
    )
