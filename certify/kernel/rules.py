"""The mathematics that verdicts take on trust, and where each piece of it is proved."""

from dataclasses import dataclass
from typing import Literal

SOFTWARE = (
    "The Python that applies the rules is tested, not proved; so are CPython and FLINT under it."
)


@dataclass(frozen=True)
class Rule:
    name: str
    status: Literal["coq", "prose", "cited"]
    source: str  # the page with the prose proof, or the citation
    theorems: tuple[str, ...] = ()  # in proofs/coq, if the status is "coq"

    def __str__(self) -> str:
        if self.status == "coq":
            return f"{self.name}: proved in Coq ({', '.join(self.theorems)}) and in {self.source}"
        how = "proved in prose, in" if self.status == "prose" else "cited from"
        return f"{self.name}: {how} {self.source}"


COMPLETION = Rule("completion", "prose", "proofs/completion.md")
LIFT = Rule("the lift to every length", "prose", "proofs/lift.md")
FINITE_LIFT = Rule("the lift at one length", "prose", "proofs/lift.md")
CASCADE = Rule("the cascade theorem", "prose", "proofs/cascade.md")
FINITE_CASCADE = Rule("a cascade at one length", "prose", "proofs/cascade.md")
SMOOTH_TREE = Rule("the smooth binary tree", "prose", "proofs/zero-one.md")
ENTROPY_COVER = Rule("the cover and tails of the real inequality", "prose", "proofs/zero-one.md")
BINOMIAL_TAIL = Rule("the tail of the integer inequality", "prose", "proofs/zero-one.md")
ZERO_ONE_BOUNDS = Rule("from set systems to the 0/1 bounds", "prose", "proofs/zero-one.md")
ZERO_ONE_OPTIMUM = Rule("the exact 0/1 optimum", "prose", "proofs/zero-one.md")
UNIFORM_BOLLOBAS = Rule("the uniform skew Bollobás inequality", "cited", "Frankl, European J. Combin. 3 (1982)")
WEIGHTED_BOLLOBAS = Rule(
    "the weighted skew Bollobás inequality", "cited", "Yue, arXiv 2405.17639"
)
CASE_IDENTITIES = Rule("case splits and identities", "prose", "proofs/non-norm.md")
GRAM_BOUND = Rule("the bound on the Gram determinant", "prose", "proofs/non-norm.md")
ROTATION = Rule("the rotation lemma, and the max cost in the plane", "prose", "proofs/non-norm.md")
TRIANGLE_GAP = Rule("from the costs to the triangle gaps", "prose", "proofs/non-norm.md")

RULES = tuple(rule for rule in list(globals().values()) if isinstance(rule, Rule))
