"""A witness that is not yet checked, and what padded factors and a ball have in common."""

from typing import NamedTuple

from ...kernel import estimates
from ...kernel.bounds import spelled_exactly
from ...kernel.errors import InputError
from ...kernel.reader import Matrix
from ...kernel.sensitivity import RightFactor, needs_gram
from ...support.rationals import folded
from ..writing import WitnessFields
from .arrays import Scaled, times
from .fitted import Fitted
from .worst_change import envelope_gap


class Draft(NamedTuple):
    kind: str
    witness: WitnessFields
    remarks: list[str]
    slack: float = 0.0  # about the share by which a witness with no rounding might be tighter


def factor_fields(
    fitted: Fitted, right: Matrix, bits: int | None, change: Matrix, **partner: Matrix
) -> tuple[WitnessFields, list[str]]:
    """The fields of R, which is exact without `bits`, and of its partner, scaled; and remarks."""
    whose = "your R" if fitted.given.inverse is None else "the inverse of your R⁻¹"
    if fitted.scale != 1:
        whose = f"{spelled_exactly(fitted.scale)} times {whose} (--scale)"
    remarks = [f"The certificate holds {whose} exactly, with no rounding."]
    if bits is not None:
        remarks = [
            f"The certificate holds {whose}, rounded to {bits} bits. Each bound that has two sides"
            " allows for the rounding, and so holds for that matrix too."
        ]
    matrices = {name: times(matrix, 1 / fitted.scale) for name, matrix in partner.items()}
    matrices["right"] = right = times(right, fitted.scale)
    fields = WitnessFields(change=folded(change))
    if not fitted.toeplitz:
        return fields | matrices, remarks

    fields |= {f"{name}_column": folded(column) for name, column in matrices.items()}
    problem = fitted.problem
    if not needs_gram(problem):
        return fields, remarks
    if gap := envelope_gap(Scaled.of_matrix(right).floats[0], fitted.change, problem):
        factor = RightFactor(right=right, toeplitz=True, change=change, programme=True)
        try:
            estimates.admit_sensitivity(factor, problem, fitted.limits)
            fields["sensitivity"] = "programme"
        except InputError as error:
            remarks.append(
                f"The upper bounds rest on the envelope of the column, and may be {100 * gap:.2g}%"
                f" too high. The general programme may be tighter, but {error}."
            )
    return fields, remarks
