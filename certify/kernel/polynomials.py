"""One rule for polynomial inequalities: split into cases, and give an identity in each.

The goal and its hypotheses come from the caller. The witness supplies only the proof.
"""

from dataclasses import dataclass
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from .errors import quoted, require
from .estimates import IdentityWork
from .reader import Node


@dataclass(frozen=True)
class Hypothesis:
    """The polynomial is at least zero, or above it if `strict`."""

    polynomial: fmpq_mpoly
    strict: bool = False


@dataclass(frozen=True)
class Term:
    """A term is the coefficient, times each hypothesis, times the square of a polynomial."""

    coefficient: int
    hypotheses: list[Hypothesis]
    square: fmpq_mpoly

    def factors(self) -> list[fmpq_mpoly]:
        constant = self.square.context().constant(self.coefficient)
        return [constant, self.square, self.square, *(h.polynomial for h in self.hypotheses)]

    def is_positive(self) -> bool:
        constant = self.square.is_constant() and not self.square.is_zero()
        return self.coefficient > 0 and constant and all(h.strict for h in self.hypotheses)


@dataclass(frozen=True)
class Case:
    """A case asserts that the sum of the multiplier, times the goal, is the sum of the terms."""

    place: str
    multiplier: list[Term]
    terms: list[Term]


def read_proof(node: Node, ring: fmpq_mpoly_ctx, hypotheses: list[Hypothesis]) -> list[Case]:
    """Read a tree of splits, and return its cases, each under its own hypotheses."""
    cases: list[Case] = []
    work = IdentityWork()

    def read_term(node: Node, known: list[Hypothesis]) -> Term:
        node.allow("coefficient", "hypotheses", "square")
        chosen = []
        for index in node["hypotheses"].items(limit="degree"):
            if not 0 <= index.integer() < len(known):
                index.expected(f"the number of a hypothesis, from 0 to {len(known) - 1}")
            chosen.append(known[index.integer()])
        term = Term(node["coefficient"].integer(), chosen, _read_polynomial(node["square"], ring))
        work.admit_term(term.factors(), node)
        return term

    def read_tree(node: Node, known: list[Hypothesis]) -> None:
        node.enforce("nesting", len(known) - len(hypotheses), "the depth of the case splits")
        if "split" in node:
            node.allow("split", "nonnegative", "nonpositive")
            split = _read_polynomial(node["split"], ring)
            read_tree(node["nonnegative"], [*known, Hypothesis(split)])
            read_tree(node["nonpositive"], [*known, Hypothesis(-split)])
        else:
            node.allow("multiplier", "terms")
            multiplier = [read_term(term, known) for term in node["multiplier"].items()]
            terms = [read_term(term, known) for term in node["terms"].items()]
            cases.append(Case(node.place, multiplier, terms))

    read_tree(node, hypotheses)
    return cases


def prove_nonnegative(goal: fmpq_mpoly, cases: list[Case]) -> None:
    """Reject the witness unless the identity of each case shows that the goal is at least zero."""
    for case in cases:
        signs_hold = all(term.coefficient >= 0 for term in case.multiplier + case.terms)
        require(signs_hold, f"{case.place}: a coefficient is negative")
        positive = any(term.is_positive() for term in case.multiplier)
        require(positive, f"{case.place}: the multiplier is not evidently positive")
        multiplier = sum(prod(term.factors()) for term in case.multiplier)
        difference = goal * multiplier - sum(prod(term.factors()) for term in case.terms)
        require(difference.is_zero(), f"{case.place}: the identity does not hold")


def _read_polynomial(node: Node, ring: fmpq_mpoly_ctx) -> fmpq_mpoly:
    """Read a polynomial with integer coefficients in the variables of `ring`."""
    names = ring.names()
    node.enforce("table", len(node.mapping()), "the number of monomials")
    coefficients = {}
    for monomial in node.mapping():
        node.enforce("degree", monomial.count("*") + 1, "the degree of a monomial")
        exponents = tuple(monomial.split("*").count(name) for name in names)
        factors = (name for name, e in zip(names, exponents, strict=True) for _ in range(e))
        if monomial != ("*".join(factors) or "1"):
            node.refuse(f"{quoted(monomial)} is not 1 or a product of {', '.join(names)} in order")
        coefficients[exponents] = node[monomial].integer()
        if coefficients[exponents] == 0:
            node[monomial].expected("a coefficient other than zero")
    return ring.from_dict(coefficients)
