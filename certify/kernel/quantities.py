"""The names that a claim may use, and the kernel's own sentence for each."""

from collections.abc import Mapping
from dataclasses import dataclass

from .bounds import DIGITS, Bound
from .problem import Problem


@dataclass(frozen=True)
class Quantity:
    """In the sentence, {} stands for "at most 0.071" or the like, and {about} for `Bound.about`."""

    sentence: str
    depends_on_length: bool = False
    names_problem: bool = False  # whether the sentence holds only for a certificate's own problem
    version: int = 1  # of the format that first had the name


def _at_length(sentence: str, version: int = 1) -> Quantity:
    """Make a quantity that means nothing without the length of the stream."""
    return Quantity(f"At n = {{n}}, {sentence}", depends_on_length=True, version=version)


def _for_long_streams(metric: str) -> Quantity:
    """Make the constant that growing factorizations reach."""
    return Quantity(
        f"Streams of growing length N have factorizations whose {metric} squared error is"
        " {} · log₂³(N)/ε² · (1 + o(1))."
    )


def _floor_for_long_streams(metric: str, entries: str, version: int = 1) -> Quantity:
    """Make the constant that no growing factorizations with such entries beat."""
    return Quantity(
        f"On streams of growing length N, the {metric} squared error of every {entries}"
        " factorization is {} · log₂³(N)/ε² · (1 − o(1)).",
        version=version,
    )


def _floor(metric: str) -> Quantity:
    """Make the floor under an error at one length."""
    return _at_length(f"the {metric} squared error of every real factorization is {{}}/ε².", 2)


def _of_problem(subject: str) -> Quantity:
    """Make a quantity of any problem."""
    sentence = f"For {{problem}}, at n = {{n}}, {subject} is {{}}."
    return Quantity(sentence, depends_on_length=True, names_problem=True, version=3)


def _triangle_gap(metric: str) -> Quantity:
    """Make the amount by which a cost breaks the triangle inequality."""
    return Quantity(f"The {metric} cost of 2T₂, less the {metric} costs of its two parts, is {{}}.")


QUANTITIES = {
    "n": Quantity("The length of the stream is {}."),
    "right_norm": _at_length("every column of R has ℓ1 norm {}."),
    "left_max_norm": _at_length("every row of L has ℓ2 norm {}."),
    "left_frobenius_norm": _at_length("L has Frobenius norm {}."),
    "max_se": _at_length("ε² times the max squared error of {about} is {}."),
    "mean_se": _at_length("ε² times the mean squared error of {about} is {}."),
    "base_max_constant": Quantity("At n = {n}, max_se / log₂³(n) is {}."),
    "base_mean_constant": Quantity("At n = {n}, mean_se / log₂³(n) is {}."),
    "max_constant": _for_long_streams("max"),
    "mean_constant": _for_long_streams("mean"),
    "optimal_max_constant": _floor_for_long_streams("max", "real", version=2),
    "optimal_mean_constant": _floor_for_long_streams("mean", "real", version=2),
    "optimal_max_se": _floor("max"),
    "optimal_mean_se": _floor("mean"),
    "sensitivity": _of_problem("the sensitivity of {about}"),
    "max_cost": _of_problem("the max cost of {about}"),
    "mean_cost": _of_problem("the mean cost of {about}"),
    "optimal_max_cost": _of_problem("the max cost of every real factorization"),
    "optimal_mean_cost": _of_problem("the mean cost of every real factorization"),
    "entropy_constant": Quantity("For all r > 0, ln(1+r) + r·ln(1+1/r) is {} · ∛r."),
    "binomial_constant": Quantity(
        "For all integers a, b ≥ 1, ln((1+a+b)·C(a+b, a)) is {} · ∛(a²b)."
    ),
    "zero_one_max_factor": Quantity(
        "For n ≥ 2, the max cost of every 0/1 factorization is {} · √(log₂³(n−1))."
    ),
    "zero_one_mean_factor": Quantity(
        "For n ≥ 2, the mean cost of every 0/1 factorization is {} · √((1 − 1/n)·log₂³(n−1))."
    ),
    "zero_one_max_constant": _floor_for_long_streams("max", "0/1"),
    "zero_one_mean_constant": _floor_for_long_streams("mean", "0/1"),
    "zero_one_max_se": _at_length("the least max squared error of a 0/1 factorization is {}/ε²."),
    "t2_max_cost_squared": Quantity(
        "Over all inner dimensions, the max cost of T₂, squared, is {}."
    ),
    "t2_mean_cost_squared": Quantity(
        "Over all inner dimensions, the mean cost of T₂, squared, is {}."
    ),
    "triangle_gap_max": _triangle_gap("max"),
    "triangle_gap_mean": _triangle_gap("mean"),
    "psi_minimum": Quantity("For x, y in [−1, 1]², ‖y‖² + ‖x−y‖² − (3/2)·det(x, y)² is {}."),
    "determinant_ratio": Quantity(
        "For x, y in the plane, |det(x, y)| is {} · max(‖x‖∞, ‖y‖∞) · max(‖x‖, ‖x+y‖)."
    ),
}
WORDS = {"<=": "at most", ">=": "at least", "=": "exactly"}
ERRORS = ("max_se", "mean_se", "optimal_max_se", "optimal_mean_se")
COSTS = ("max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost")


def is_twin(name: str, kind: str) -> bool:
    """Tell whether a kind bounds this quantity only as the twin of one of its own."""
    return name in (ERRORS if kind == "workload" else COSTS)


def statement(
    name: str, bounds: Mapping[str, Bound], digits: int = DIGITS, problem: Problem | None = None
) -> str:
    """Say in a sentence what a certificate's bounds, for its problem, say of one quantity."""
    sides = (f"{WORDS[sign]} {number}" for sign, number in bounds[name].relations(digits))
    return sentence(name, " and ".join(sides), bounds, problem)


def sentence(name: str, sides: str, bounds: Mapping[str, Bound], problem: Problem | None) -> str:
    """Complete a quantity's sentence with `sides`, such as "at most 0.071"."""
    quantity = QUANTITIES[name]
    if quantity.names_problem and problem is None:
        raise TypeError(f"a sentence on {name} needs its problem")
    fields = {"problem": problem, "about": bounds[name].about}
    if "n" in bounds:
        [(_, fields["n"])] = bounds["n"].relations()
    return quantity.sentence.format(sides, **fields)
