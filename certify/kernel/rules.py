"""The mathematics that verdicts take on trust, and where each piece of it is proved."""

from dataclasses import dataclass
from typing import Literal

SOFTWARE = (
    "The Python that applies the rules is tested, not proved; so are CPython and FLINT under it."
)


@dataclass(frozen=True)
class Rule:
    """A rule is a piece of mathematics that the kernel applies and does not itself prove."""

    name: str
    source: str  # the page with its prose proof, or the work that it is cited from
    theorems: tuple[str, ...] = ()  # of proofs/coq/Theorems.v; a test checks the names

    @property
    def cited(self) -> bool:
        return not self.source.startswith("proofs/")

    @property
    def status(self) -> Literal["coq", "prose", "cited"]:
        return "coq" if self.theorems else "cited" if self.cited else "prose"

    def __str__(self) -> str:
        written = f"cited from {self.source}" if self.cited else f"proved in {self.source}"
        formal = f"and proved in Coq as {', '.join(self.theorems)}"
        return f"{self.name}: {written}, {formal if self.theorems else 'in prose only'}"


_CASCADE = "proofs/cascade.md"
_BALL = "proofs/ball.md"
_FLOOR = "proofs/lower-bound.md"
_LIFT = "proofs/lift.md"
_NON_NORM = "proofs/non-norm.md"
_THRESHOLDS = "proofs/thresholds.md"
_TOWER = "proofs/tower.md"
_WORKLOAD = "proofs/workload.md"
_ZERO_ONE = "proofs/zero-one.md"

COMPLETION = Rule("completion", "proofs/completion.md", ("completion", "completion_expansion"))
LIFT = Rule("the lift to every length", _LIFT, ("lift_max", "lift_mean"))
FINITE_LIFT = Rule("the lift at one length", _LIFT, ("lift_finite",))
CASCADE = Rule("the cascade theorem", _CASCADE, ("cascade_max", "cascade_mean"))
FINITE_CASCADE = Rule("a cascade at one length", _TOWER, ("cascade_finite", "cascade_visits"))
TOWER = Rule("a tower at one length", _TOWER, ("tower", "completion_gram", "cascade_visits"))
BAND_INEQUALITY = Rule("the band inequality", _FLOOR, ("lower_bound_band",))
FLOOR_CONSTANT = Rule("the floor on long streams", _FLOOR, ("lower_bound_constant",))
FINITE_FLOOR = Rule("the floor at one length", _FLOOR, ("lower_bound_finite",))
BUDGETED_CASCADE = Rule(
    "the theorem on budgeted cascades",
    "proofs/budgeted-cascade.md",
    ("budgeted_cascade_max", "budgeted_cascade_mean"),
)
PADDING = Rule("padding", _WORKLOAD, ("workload_padding", "workload_enclosure"))
SENSITIVITY = Rule(
    "the bound on the sensitivity",
    _WORKLOAD,
    ("workload_sensitivity", "workload_rows", "workload_programme"),
)
TOEPLITZ_SENSITIVITY = Rule(
    "the sensitivity of a Toeplitz factor", _WORKLOAD, ("toeplitz_sensitivity",)
)
TOEPLITZ_GRAM = Rule("the Gram matrix of a Toeplitz factor", _WORKLOAD, ("toeplitz_gram",))
TWINS = Rule("errors from costs", _WORKLOAD, ("counting_twins",))
BALL = Rule(
    "the costs in a ball",
    _BALL,
    ("ball_sensitivity", "ball_shapes", "ball_left", "workload_enclosure"),
)
DUAL_FLOOR = Rule("the floor from a dual", "proofs/dual.md", ("workload_floor",))
THRESHOLD_INEQUALITY = Rule(
    "the threshold inequality",
    _THRESHOLDS,
    ("threshold_inequality", "threshold_inequality_rank_one"),
)
THRESHOLD_FLOOR = Rule(
    "the floor from thresholds",
    _THRESHOLDS,
    ("threshold_floor", "threshold_cuts", "workload_enclosure"),
)
CLOSED_FORM = Rule("the closed form", _FLOOR, ("threshold_closed_form", "threshold_constant"))
SHORT_STREAMS = Rule("the floor on short streams", _FLOOR, ("short_streams",))
SMOOTH_TREE = Rule("the smooth binary tree", _ZERO_ONE, ("smooth_tree",))
ENTROPY_COVER = Rule("the cover and tails of the real inequality", _ZERO_ONE, ("entropy_cover",))
BINOMIAL_TAIL = Rule("the tail of the integer inequality", _ZERO_ONE, ("binomial_tail",))
ZERO_ONE_BOUNDS = Rule(
    "from set systems to the 0/1 bounds",
    _ZERO_ONE,
    ("zero_one_max_factor", "zero_one_mean_factor", "zero_one_constants"),
)
ZERO_ONE_OPTIMUM = Rule("the exact 0/1 optimum", _ZERO_ONE, ("zero_one_optimum",))
UNIFORM_BOLLOBAS = Rule(
    "the uniform skew Bollobás inequality",
    "Frankl, European J. Combin. 3 (1982)",
    ("uniform_skew_bollobas",),
)
WEIGHTED_BOLLOBAS = Rule(
    "the weighted skew Bollobás inequality", "Yue, arXiv 2405.17639", ("weighted_skew_bollobas",)
)
CASE_IDENTITIES = Rule("case splits and identities", _NON_NORM, ("case_identities",))
GRAM_BOUND = Rule("the bound on the Gram determinant", _NON_NORM, ("gram_bound",))
ROTATION = Rule(
    "from the determinant ratio to the max cost (the prose uses the rotation lemma; Coq does not)",
    _NON_NORM,
    ("determinant_bound",),
)
TRIANGLE_GAP = Rule("from the costs to the triangle gaps", _NON_NORM, ("triangle_gaps",))

# In the order in which a verdict or a report lists them.
RULES = (
    COMPLETION,
    LIFT,
    FINITE_LIFT,
    CASCADE,
    FINITE_CASCADE,
    TOWER,
    BAND_INEQUALITY,
    FLOOR_CONSTANT,
    FINITE_FLOOR,
    BUDGETED_CASCADE,
    PADDING,
    SENSITIVITY,
    TOEPLITZ_SENSITIVITY,
    TOEPLITZ_GRAM,
    TWINS,
    BALL,
    DUAL_FLOOR,
    THRESHOLD_INEQUALITY,
    THRESHOLD_FLOOR,
    CLOSED_FORM,
    SHORT_STREAMS,
    SMOOTH_TREE,
    ENTROPY_COVER,
    BINOMIAL_TAIL,
    ZERO_ONE_BOUNDS,
    ZERO_ONE_OPTIMUM,
    UNIFORM_BOLLOBAS,
    WEIGHTED_BOLLOBAS,
    CASE_IDENTITIES,
    GRAM_BOUND,
    ROTATION,
    TRIANGLE_GAP,
)
