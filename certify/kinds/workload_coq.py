"""Kind `workload` in Coq: its witness, and a statement that spells out its problem."""

from collections.abc import Mapping, Sequence
from functools import partial

from ..kernel import workload
from ..kernel.bounds import spelled_exactly
from ..kernel.claims import Claim
from ..kernel.errors import Rejected
from ..kernel.problem import Problem
from ..kernel.reader import Matrix, Node
from ..kernel.workload import Factors, Witness
from ..kernel.workload_matrix import Workload
from .coq_terms import WORD_BITS, CoqWitness, big, integer, integers, listed, rational
from .dual import dual_seconds, dual_term
from .workload_coq_time import seconds_to_prove

CHECKER = "WorkloadCheck"
RIGHT_TABLE, WORKLOAD_TABLE = "given_R", "given_W"
LARGEST_NAT = 5000  # Coq prints a larger literal of type nat as a term of its digits

# In the words of proofs/coq/Statements.v. {x} is the claim's number, and {own} is the certificate's
# own right factor after its number of rows. L, R and s solve the problem P.
FORMS = {
    ("n", "="): "INR (steps P) = {x}",
    ("n", "<="): "INR (steps P) <= {x}",
    ("n", ">="): "{x} <= INR (steps P)",
    ("sensitivity", "<="): "sensitivity_at_most P {own} {x}",
    ("sensitivity", ">="): "sensitivity_at_least P {own} {x}",
    ("sensitivity", "="): "sensitivity_at_least P {own} {x} /\\ sensitivity_at_most P {own} {x}",
    ("max_cost", "<="): "max_cost P r L s <= {x}",
    ("mean_cost", "<="): "mean_cost P r L s <= {x}",
    ("optimal_max_cost", ">="): "unavoidable_cost P max_cost {x}",
    ("optimal_mean_cost", ">="): "unavoidable_cost P mean_cost {x}",
}


def workload_witness(node: Node) -> CoqWitness:
    """The problem is no part of the term: Coq reads it off the statement."""
    witness = workload.read(node)
    seconds = seconds_to_prove(witness)
    tables = []
    if witness.workload.entries is not None:
        tables.append((WORKLOAD_TABLE, _table(witness.workload.entries)))
    factors = dual = "None"
    if witness.factors is not None:
        tables.append((RIGHT_TABLE, _table(witness.factors.right)))
        factors = f"(Some {_factors(witness.factors)})"
    if witness.dual is not None:
        dual = f"(Some {dual_term(witness.dual)})"
        seconds += dual_seconds(witness.dual, witness.workload.width)
    return CoqWitness(
        CHECKER,
        f"{CHECKER}.Build_witness {factors} {dual}",
        length=witness.workload.width,
        cost=seconds,
        data=tuple(tables),
        statement=partial(_statement, witness),
        tactic=f"{CHECKER}.by_checker",
    )


def _statement(witness: Witness, claims: Sequence[Claim], spelling: Mapping[str, str]) -> str:
    own = None if witness.factors is None else _own_factor(witness.factors, spelling[RIGHT_TABLE])
    parts = [_part(claim, own) for claim in claims]
    opening = f"let P := {_problem(witness, spelling)} in\n  "
    if any(claim.name in ("max_cost", "mean_cost") for claim in claims):
        opening += "exists r L R s,\n  "
        parts.insert(0, "solves P r L R s")
    return opening + " /\\\n  ".join(dict.fromkeys(parts))


def _part(claim: Claim, own: str | None) -> str:
    form = FORMS.get((claim.name, claim.relation))
    if form is None or (claim.name == "sensitivity" and own is None):
        raise Rejected(f"'{claim.text}' is not established: the witness does not bound that side")
    return form.format(x=_real(claim.text.split()[-1]), own=own)


def _own_factor(factors: Factors, table: str) -> str:
    if factors.toeplitz:
        return f"(steps P) (toeplitz (tabled {table} 0%nat))"
    return f"{_nat(factors.right.height)} (tabled {table})"


def _problem(witness: Witness, spelling: Mapping[str, str]) -> str:
    matrix = witness.workload
    fields = (
        f"workload := {_workload(matrix, spelling)}",
        f"queries := {_nat(matrix.height)}",
        f"steps := {_nat(matrix.width)}",
        f"added_noise := {witness.problem.noise.capitalize()}",
        f"participation := {_participation(witness.problem)}",
    )
    return f"{{| {'; '.join(fields)} |}}"


def _workload(matrix: Workload, spelling: Mapping[str, str]) -> str:
    if matrix.entries is not None:
        return f"tabled {spelling[WORKLOAD_TABLE]}"
    if matrix.parameter is None:
        return matrix.name
    return f"{matrix.name} {_real(spelled_exactly(matrix.parameter))}"


def _participation(problem: Problem) -> str:
    if problem.participations == 1:
        return "Once"
    if problem.epochs:
        return f"Epochs {_nat(problem.participations)}"
    return f"Separated {_nat(problem.participations)} {_nat(problem.separation)}"


def _nat(number: int) -> str:
    return str(number) if number <= LARGEST_NAT else f"(BinInt.Z.to_nat {integer(number)})"


def _real(spelled: str) -> str:
    return f"({spelled})" if "/" in spelled or "-" in spelled else spelled


def _factors(factors: Factors) -> str:
    shape = "Columns" if factors.toeplitz else f"(InFull {_nat(factors.right.height)})"
    parts = (shape, _grid(factors.left), RIGHT_TABLE, rational(factors.padding))
    return f"(Build_factor_pair {' '.join(parts)} {_grid(factors.change)})"


def _grid(matrix: Matrix) -> str:
    rows = listed((integers(_trimmed(row)) for row in matrix.rows), "\n")
    return f"(Build_grid {big(matrix.denominator)} {rows})"


def _table(matrix: Matrix) -> str:
    """A `Statements.table`."""
    rows = listed((listed(map(_numeral, _trimmed(row))) for row in matrix.rows), "\n")
    return f"(Statements.Build_table ({_numeral(matrix.denominator)}) {rows})%uint63"


def _numeral(number: int) -> str:
    """A `Statements.numeral`, which has its lowest word outermost.

    >>> _numeral(-(2**60) - 7)
    'Down 7 (Down 1 Nought)'
    """
    if number == 0:
        return "Nought"
    high, low = divmod(abs(number), 2**WORD_BITS)
    direction, sign = ("Up", 1) if number > 0 else ("Down", -1)
    rest = f"({_numeral(sign * high)})" if high else "Nought"
    return f"{direction} {low} {rest}"


def _trimmed(row: Sequence[int]) -> Sequence[int]:
    """Past its end a list reads as zero, so half of a triangular matrix need not be written."""
    end = len(row)
    while end > 0 and row[end - 1] == 0:
        end -= 1
    return row[:end]
