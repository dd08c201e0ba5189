"""One record for each of the kernel's quantities: how LaTeX and Coq state a bound on it."""

from dataclasses import dataclass
from string import Template


@dataclass(frozen=True, kw_only=True)
class Forms:
    """The Coq forms are in the words of proofs/coq/Statements.v.

    In them {x} is the claim's number, n is the length, and L and R are factors of inner
    dimension r. A side that no witness bounds has no form. Kind `workload` has forms of its own.
    """

    # The formula completes this. @ is "n = 64" or so, # the problem, and & whose the bound is.
    latex_lead: str
    latex: str  # the formula; @ stands for a relation and a number
    coq_at_most: str | None = None
    coq_at_least: str | None = None
    coq_private: str | None = None  # "at most", as a theorem about private counters


AT_LENGTH = r"For @, there is a factorization $T_n = LR$ with"
IN_THE_LIMIT = r"At lengths $N \to \infty$, each bound here is met by some factorization of $T_N$:"
FLOOR = r"For @, every factorization $T_n = LR$, with any real entries, has"
FLOOR_LIMIT = r"At lengths $N \to \infty$, every factorization of $T_N$, with any real entries, has"
REALS = r"For all real $r > 0$,"
INTEGERS = r"For all integers $a, b \ge 1$,"
ZERO_ONE = r"For $n \ge 2$, every factorization $T_n = LR$ with entries 0 and 1 has"
ZERO_ONE_LIMIT = r"At lengths $N \to \infty$, every factorization of $T_N$ with entries 0 and 1 has"
ZERO_ONE_OPTIMUM = r"For @, over the factorizations of $T_n$ with entries 0 and 1,"
T2 = r"Over all inner dimensions,"
PARTS = r"There are matrices $A$ and $B$ with $A + B = 2T_2$ and"
SQUARE = r"For all $x, y \in [-1, 1]^2$,"
PLANE = r"For all $x, y$ in the plane,"
WHOSE = r"At @, for #, & has"
ANY_FLOOR = r"At @, for #, every factorization $W = LR$, with any real entries, has"

COST = r"\mathrm{sens}(R)\,\|L\|$L @"
PER_EPSILON = r"/\varepsilon^2"
LOG_CUBED = rf"\,\log_2^3(n){PER_EPSILON}"
ABOVE = rf"\,(1 + o(1))\,\log_2^3(N){PER_EPSILON}"
BELOW = rf"\,(1 - o(1))\,\log_2^3(N){PER_EPSILON}"

# What the forms of the max and of the mean differ in.
METRICS = (
    {"m": "max", "over": "largest", "SE": r"\mathrm{MaxSE}", "c": "c_2", "L": r"_{2 \to \infty}"},
    {"m": "mean", "over": "average", "SE": r"\mathrm{MeanSE}", "c": "c_F", "L": r"_F/\sqrt{m}"},
)


def _both_metrics(name: str, latex_lead: str, **forms: str) -> dict[str, Forms]:
    """The records of two quantities, in which each $word is filled in from METRICS."""
    records = {}
    for words in METRICS:
        filled = {field: Template(form).substitute(words) for field, form in forms.items()}
        records[Template(name).substitute(words)] = Forms(latex_lead=latex_lead, **filled)
    return records


# A report states its bounds in this order.
FORMS = {
    "n": Forms(
        latex_lead="",
        latex="n @",
        coq_at_most="INR n <= {x}",
        coq_at_least="{x} <= INR n",
    ),
    "right_norm": Forms(
        latex_lead=AT_LENGTH,
        latex=r"\|R\|_{1 \to 1} @",
        coq_at_most="right_norm n r R <= {x}",
    ),
    "left_max_norm": Forms(
        latex_lead=AT_LENGTH,
        latex=r"\|L\|_{2 \to \infty} @",
        coq_at_most="left_max_norm n r L <= {x}",
    ),
    "left_frobenius_norm": Forms(
        latex_lead=AT_LENGTH,
        latex=r"\|L\|_F @",
        coq_at_most="left_frobenius_norm n r L <= {x}",
    ),
    **_both_metrics(
        "${m}_se",
        latex_lead=AT_LENGTH,
        latex=f"$SE @{PER_EPSILON}",
        coq_at_most="${m}_se n r L R <= {x}",
        coq_private="privately_achievable $over n {x}",
    ),
    **_both_metrics(
        "base_${m}_constant",
        latex_lead=AT_LENGTH,
        latex=f"$SE @{LOG_CUBED}",
        coq_at_most="${m}_se n r L R / log2 (INR n) ^ 3 <= {x}",
        coq_private="privately_achievable $over n ({x} * log2 (INR n) ^ 3)",
    ),
    **_both_metrics(
        "${m}_constant",
        latex_lead=IN_THE_LIMIT,
        latex=f"$SE @{ABOVE}",
        coq_at_most="achievable_constant ${m}_se {x}",
        coq_private="privately_achievable_constant $over {x}",
    ),
    **_both_metrics(
        "optimal_${m}_se",
        latex_lead=FLOOR,
        latex=f"$SE @{PER_EPSILON}",
        coq_at_least="unavoidable ${m}_se n {x}",
    ),
    **_both_metrics(
        "optimal_${m}_constant",
        latex_lead=FLOOR_LIMIT,
        latex=f"$SE @{BELOW}",
        coq_at_least="unavoidable_constant ${m}_se {x}",
    ),
    "sensitivity": Forms(latex_lead=WHOSE, latex=r"\mathrm{sens}(R) @"),
    **_both_metrics(
        "${m}_cost",
        latex_lead=WHOSE,
        latex=COST,
        coq_at_most="cost ${m}_se n r L R <= {x}",
        coq_private="privately_achievable $over n (2 * {x} ^ 2)",
    ),
    **_both_metrics(
        "optimal_${m}_cost",
        latex_lead=ANY_FLOOR,
        latex=COST,
        coq_at_least="unavoidable (cost ${m}_se) n {x}",
    ),
    "entropy_constant": Forms(
        latex_lead=REALS,
        latex=r"\ln(1 + r) + r \ln(1 + 1/r) @\,r^{1/3}",
        coq_at_most="entropy_bound {x}",
    ),
    "binomial_constant": Forms(
        latex_lead=INTEGERS,
        latex=r"\ln\bigl((1 + a + b)!/(a!\,b!)\bigr) @\,(a^2 b)^{1/3}",
        coq_at_most="binomial_bound {x}",
    ),
    "zero_one_max_factor": Forms(
        latex_lead=ZERO_ONE,
        latex=r"\|L\|_{2 \to \infty} \|R\|_{1 \to 1} @\,\log_2^{3/2}(n - 1)",
        coq_at_least="zero_one_max_cost_bound {x}",
    ),
    "zero_one_mean_factor": Forms(
        latex_lead=ZERO_ONE,
        latex=r"\|L\|_F \|R\|_{1 \to 1}/\sqrt{n} @\,\sqrt{1 - 1/n}\,\log_2^{3/2}(n - 1)",
        coq_at_least="zero_one_mean_cost_bound {x}",
    ),
    **_both_metrics(
        "zero_one_${m}_constant",
        latex_lead=ZERO_ONE_LIMIT,
        latex=f"$SE @{BELOW}",
        coq_at_least="zero_one_constant ${m}_se {x}",
    ),
    "zero_one_max_se": Forms(
        latex_lead=ZERO_ONE_OPTIMUM,
        latex=rf"\min \mathrm{{MaxSE}} @{PER_EPSILON}",
        coq_at_most="zero_one_achievable max_se n {x}",
        coq_at_least="zero_one_unavoidable max_se n {x}",
    ),
    **_both_metrics(
        "t2_${m}_cost_squared",
        latex_lead=T2,
        latex="$c(T_2)^2 @",
        coq_at_most="achievable (squared_cost ${m}_se) 2 {x}",
        coq_at_least="unavoidable (squared_cost ${m}_se) 2 {x}",
    ),
    **_both_metrics(
        "triangle_gap_${m}",
        latex_lead=PARTS,
        latex="$c(2T_2) - $c(A) - $c(B) @",
        coq_at_least="triangle_gap ${m}_se {x}",
    ),
    "psi_minimum": Forms(
        latex_lead=SQUARE,
        latex=r"\|y\|_2^2 + \|x - y\|_2^2 - \frac{3}{2} \det(x, y)^2 @",
        coq_at_least="psi_bound {x}",
    ),
    "determinant_ratio": Forms(
        latex_lead=PLANE,
        latex=r"|\det(x, y)| @ \cdot \max(\|x\|_\infty, \|y\|_\infty)"
        r" \cdot \max(\|x\|_2, \|x + y\|_2)",
        coq_at_most="determinant_ratio_bound {x}",
    ),
}


def coq_form(quantity: str, relation: str) -> str | None:
    """The proposition for `quantity <= x` or `>= x`, or None if no witness bounds that side.

    >>> coq_form("max_se", "<=")
    'max_se n r L R <= {x}'
    >>> coq_form("max_se", ">=") is None
    True
    """
    forms = FORMS[quantity]
    return forms.coq_at_most if relation == "<=" else forms.coq_at_least
