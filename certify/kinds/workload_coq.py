"""Kind `workload` in Coq: its witness, and a statement that spells out its problem."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..kernel import workload
from ..kernel.ball import Ball
from ..kernel.bounds import spelled_exactly
from ..kernel.claims import Claim
from ..kernel.errors import Rejected
from ..kernel.padding import Factors
from ..kernel.problem import COUNTING, Problem
from ..kernel.quantities import ERRORS
from ..kernel.reader import Matrix, Node
from ..kernel.sensitivity import RightFactor
from ..kernel.workload import Witness
from ..kernel.workload_matrix import Workload
from . import quantities
from .coq_terms import (
    WORD_BITS,
    BoundSubject,
    CoqWitness,
    big,
    grid,
    integer,
    integers,
    listed,
    rational,
)
from .workload_coq_time import seconds_to_prove

CHECKER = "WorkloadCheck"
RIGHT_TABLE, WORKLOAD_TABLE = "given_R", "given_W"
LARGEST_NAT = 5000  # Coq prints a larger literal of type nat as a term of its digits

# In the words of proofs/coq/Statements.v, where {x} is the claim's number. L, R and s solve the
# problem P, and R has {r} rows. {own} is the matrix that has the sensitivity, after its rows.
FORMS = {
    ("n", "="): "INR (steps P) = {x}",
    ("n", "<="): "INR (steps P) <= {x}",
    ("n", ">="): "{x} <= INR (steps P)",
    ("sensitivity", "<="): "sensitivity_at_most P {own} {x}",
    ("sensitivity", ">="): "sensitivity_at_least P {own} {x}",
    ("max_cost", "<="): "max_cost P {r} L s <= {x}",
    ("mean_cost", "<="): "mean_cost P {r} L s <= {x}",
    ("max_cost", ">="): "cost_at_least P max_cost {r} R {x}",
    ("mean_cost", ">="): "cost_at_least P mean_cost {r} R {x}",
    ("max_se", "<="): "max_se (steps P) {r} L R <= {x}",
    ("mean_se", "<="): "mean_se (steps P) {r} L R <= {x}",
    ("max_se", ">="): "error_at_least max_se (steps P) {r} R {x}",
    ("mean_se", ">="): "error_at_least mean_se (steps P) {r} R {x}",
    ("optimal_max_cost", ">="): "unavoidable_cost P max_cost {x}",
    ("optimal_mean_cost", ">="): "unavoidable_cost P mean_cost {x}",
    ("optimal_max_se", ">="): "unavoidable max_se (steps P) {x}",
    ("optimal_mean_se", ">="): "unavoidable mean_se (steps P) {x}",
}


def workload_witness(node: Node) -> CoqWitness:
    """The problem is no part of the term: Coq reads it off the statement."""
    witness = workload.read(node)
    tables = []
    mechanism = "NoMechanism"
    if witness.workload.entries is not None:
        tables.append((WORKLOAD_TABLE, _table(witness.workload.entries)))
    if factor := witness.factors or witness.ball:
        tables.append((RIGHT_TABLE, _table(factor.right)))
        mechanism = _mechanism(factor)
    return CoqWitness(
        CHECKER,
        f"{CHECKER}.Build_witness {mechanism} {listed(_floors(witness))}",
        length=witness.workload.width,
        cost=seconds_to_prove(witness),
        data=tuple(tables),
        statement=partial(_statement, witness),
        tactic=f"{CHECKER}.by_checker",
        private_tactic="WorkloadPrivacy.by_checker",
    )


def _statement(
    witness: Witness, claims: Sequence[Claim], subject: BoundSubject, prefix: str
) -> str:
    """What is said of L and R comes last, under their quantifiers."""
    rows, own, quantifiers = "r", "", "exists r L R s,"
    if witness.factors:
        own = " ".join(_matrix(witness.factors, prefix))
    if witness.ball:
        rows, centre = _matrix(witness.ball, prefix)
        own, radius = f"{rows} R", _real(str(witness.ball.radius))
        quantifiers = f"forall R, in_ball P {rows} {centre} {radius} R ->\n  exists L s,"
    parts, of_factors = [], []
    for claim in claims:
        for form in _forms(witness, claim, subject):
            part = form.format(x=_real(claim.text.split()[-1]), r=rows, own=own)
            if not {"L", "R"} & set(part.split()):
                parts.append(part)
                continue
            of_factors.append(f"{quantifiers}\n  solves P {rows} L R s")
            if claim.name in ERRORS:
                of_factors.append(f"factors T (steps P) {rows} L R")
            of_factors.append(part)
    opening = f"let P := {_problem(witness, prefix)} in\n  "
    return opening + " /\\\n  ".join(dict.fromkeys(parts + of_factors))


def _forms(witness: Witness, claim: Claim, subject: BoundSubject) -> Iterator[str]:
    both_sides = claim.relation == "=" and claim.name != "n"
    for relation in (">=", "<=") if both_sides else (claim.relation,):
        side = (claim.name, relation)
        lacks_matrix = claim.name == "sensitivity" and not (witness.factors or witness.ball)
        if side not in FORMS or lacks_matrix:
            raise Rejected(f"'{claim.text}' is not established: no such witness bounds that side")
        of_counters = witness.problem == COUNTING and BoundSubject.COUNTERS in subject
        private = of_counters and relation == "<=" and quantities.FORMS[claim.name].coq_private
        # The private form says only that some counter exists, and a ball speaks of its own R.
        if BoundSubject.FACTORIZATIONS in subject or witness.ball or not private:
            yield FORMS[side]
        if private:
            yield private.replace(" n ", " (steps P) ")


def _matrix(factor: RightFactor, prefix: str) -> tuple[str, str]:
    """The number of rows of the certificate's own right factor, and that matrix."""
    if factor.toeplitz:
        return "(steps P)", f"(toeplitz (tabled {prefix}{RIGHT_TABLE} 0%nat))"
    return _nat(factor.right.height), f"(tabled {prefix}{RIGHT_TABLE})"


def _problem(witness: Witness, prefix: str) -> str:
    matrix = witness.workload
    fields = (
        f"workload := {_workload(matrix, prefix)}",
        f"queries := {_nat(matrix.height)}",
        f"steps := {_nat(matrix.width)}",
        f"added_noise := {witness.problem.noise.capitalize()}",
        f"participation := {_participation(witness.problem)}",
    )
    return f"{{| {'; '.join(fields)} |}}"


def _workload(matrix: Workload, prefix: str) -> str:
    if matrix.entries is not None:
        table = f"tabled {prefix}{WORKLOAD_TABLE}"
        return f"toeplitz ({table} 0%nat)" if matrix.name == "toeplitz" else table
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


def _mechanism(given: Factors | Ball) -> str:
    shape = f"InFull {_nat(given.right.height)}"
    if given.toeplitz:
        shape = f"Columns {str(given.programme).lower()}"
    right = f"(Build_right_factor ({shape}) {RIGHT_TABLE} {_grid(given.change)})"
    if isinstance(given, Factors):
        return f"(Padded (Build_factor_pair {right} {_grid(given.left)} {rational(given.padding)}))"
    top, bottom = map(integer, given.radius.as_integer_ratio())
    radius = f"Claims.Whole {top}" if bottom == "1" else f"Claims.Fraction {top} {bottom}"
    return f"(Ball (Build_ball {right} {_grid(given.inverse)} ({radius})))"


def _floors(witness: Witness) -> Iterator[str]:
    """With a `DualCheck.dual`, and a `ThresholdCheck.thresholds`."""
    if dual := witness.dual:
        parts = [
            grid(dual.matrix),
            integers(dual.row_weights.rows[0]),
            str(dual.changes.width),
            integers([len(steps) for steps in dual.patterns]),
            integers([step for steps in dual.patterns for step in steps]),
            integers([entry for row in dual.changes.rows for entry in row]),
        ]
        yield f"Dual (dual_of {' '.join(parts)})"
    if given := witness.thresholds:
        parts = [grid(given.matrix), integers(given.weights), integers(given.cuts)]
        yield f"Thresholds (Build_thresholds {' '.join(parts)})"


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
