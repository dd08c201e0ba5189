"""The costs of T₂, and the triangle inequality."""

from collections.abc import Iterable
from math import comb
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..kernel.non_norm import GOALS
from ..kernel.reader import Matrix, Node
from .coq_terms import WORD_BITS, CoqWitness, big, grid, integers, listed, rational

CHECKER = "NonNormCheck"
# Seconds to read a character of the term, and to multiply two words of two polynomials.
READING, PRODUCT = 1e-5, 1e-6


class Size(NamedTuple):
    """Upper bounds on a polynomial, from which the cost of expanding a proof is estimated."""

    monomials: int
    degree: int
    bits: int


def non_norm_witness(node: Node) -> CoqWitness:
    parts = [_pair(pair) for pair in (node["t2"], *node["parts"].items(2))]
    products = 0
    for name, make_goal in GOALS.items():
        bound = node[name]["bound"].rational()
        goal, hypotheses = make_goal(fmpq(*bound.as_integer_ratio()))
        known = [_size(hypothesis.polynomial) for hypothesis in hypotheses]
        writer = _ProofWriter(goal)
        parts.append(f"(Inequality {rational(bound)}\n{writer.proof(node[name]['proof'], known)})")
        products += writer.products
    term = "\n".join([f"{CHECKER}.Witness", *parts])
    return CoqWitness(CHECKER, term, cost=READING * len(term) + PRODUCT * products)


def _pair(node: Node) -> str:
    matrix, left, right = (node[name].matrix() for name in ("matrix", "left", "right"))
    columns = Matrix([list(column) for column in zip(*right.rows, strict=True)], right.denominator)
    return f"(Pair {grid(matrix)} {grid(left)} {grid(columns)})"


class _ProofWriter:
    """Writes a `NonNormRules.proof`, and counts the products of words that checking it takes."""

    def __init__(self, goal: fmpq_mpoly) -> None:
        self.variables = goal.context().names()
        self.goal = _size(goal)
        self.products = 0

    def proof(self, node: Node, known: list[Size]) -> str:
        if "split" in node:
            split, size = self._polynomial(node["split"])
            sides = (self.proof(node[s], [*known, size]) for s in ("nonnegative", "nonpositive"))
            return "\n".join([f"(Split {split}", *sides]) + ")"
        return f"(Case {self._sum(node['multiplier'], known)}\n{self._sum(node['terms'], known)})"

    def _sum(self, node: Node, known: list[Size]) -> str:
        terms = [self._term(term, known) for term in node.items()]
        if terms:  # each side of an identity is then multiplied by the goal, or by its denominator
            self._times(max(size for _, size in terms), self.goal)
        return listed((term for term, _ in terms), "\n")

    def _term(self, node: Node, known: list[Size]) -> tuple[str, Size]:
        coefficient = node["coefficient"].integer()
        cited = [index.integer() for index in node["hypotheses"].items()]
        square, size = self._polynomial(node["square"])
        product = Size(1, 0, coefficient.bit_length())
        for factor in (size, size, *(known[index] for index in reversed(cited))):
            product = self._times(product, factor)
        return f"Term {big(coefficient)} {_naturals(cited)} {square}", product

    def _polynomial(self, node: Node) -> tuple[str, Size]:
        names = node.mapping()
        monomials = [[self.variables.index(x) for x in m.split("*") if x != "1"] for m in names]
        coefficients = [node[name].integer() for name in names]
        term = f"(polynomial_of {listed(map(_naturals, monomials))} {integers(coefficients)})"
        degree = max(map(len, monomials), default=0)
        return term, Size(len(names), degree, max(map(int.bit_length, coefficients), default=0))

    def _times(self, p: Size, q: Size) -> Size:
        pairs, degree = p.monomials * q.monomials, p.degree + q.degree
        self.products += pairs * (p.bits // WORD_BITS + 1) * (q.bits // WORD_BITS + 1)
        return Size(min(pairs, comb(degree + len(self.variables), degree)), degree, p.bits + q.bits)


def _size(polynomial: fmpq_mpoly) -> Size:
    bits = max(c.height_bits() for c in polynomial.coeffs())
    return Size(len(polynomial), int(polynomial.total_degree()), bits)


def _naturals(numbers: Iterable[int]) -> str:
    return f"{listed(map(str, numbers))}%nat"
