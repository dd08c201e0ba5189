"""A user's factors for one problem, in floats. Every kind of witness is made from these."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...checking.stated_problem import StatedProblem
from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...kernel.padding import Factors
from ...kernel.problem import Problem
from ...kernel.reader import Matrix
from ...kernel.workload import Witness, admit
from ...kernel.workload_matrix import TOEPLITZ, Workload
from ...support.arrays import Array, Floats, exact_rows
from . import arrays, best_left
from .arrays import Scaled
from .factor_algebra import stable_quotient
from .given_factors import Given, inverted
from .workload_arrays import scaled_workload
from .worst_change import size_of_change, worst_change

ROUNDED_DIGITS = 8  # of a typical rounded entry, beyond its first


@dataclass(frozen=True)
class Fitted:
    """Each part is found when a witness first needs it, and raises InputError if there is none."""

    given: Given  # two matrices or two columns, with R in the place of R⁻¹
    stated: StatedProblem
    limits: Limits = DEFAULT_LIMITS
    scale: Fraction = Fraction(1)  # the certificate's R is this times the user's
    radius: Fraction = Fraction(0)  # the least that the user wants of a ball

    @property
    def toeplitz(self) -> bool:
        return self.given.right.ndim == 1

    @cached_property
    def problem(self) -> Problem:
        return self.stated.at(self.given.length)

    @cached_property
    def exact_workload(self) -> Workload:
        return self.stated.workload_at(self.given.length)

    @cached_property
    def workload(self) -> Scaled:
        return scaled_workload(self.exact_workload, as_column=self.toeplitz)

    @cached_property
    def right(self) -> Scaled:
        return Scaled.of(self.given.right)

    @cached_property
    def diagonal_rows(self) -> Array | None:
        """If R measures each item alone and has a few more rows, which those are. R may be huge."""
        n = self.given.length
        if not n < len(self.given.right) < 2 * n:
            return None
        is_diagonal = np.asarray(np.count_nonzero(self.right.floats, axis=1) == 1)
        return is_diagonal if is_diagonal.sum() == n else None

    @cached_property
    def pseudoinverse(self) -> Floats | None:
        """Of a matrix R with full column rank."""
        work = 2 * self.given.right.size * self.given.length
        self.limits.enforce("work", work, "the work of solving for L")
        return best_left.pseudoinverse(self.right.floats)

    @cached_property
    def best_left(self) -> Floats:
        """W·R⁺, in the unit of W over that of R."""
        if self.toeplitz:
            return stable_quotient(self.workload.floats, self.right.floats)
        if self.pseudoinverse is None:
            return best_left.left_of_singular(self.workload.floats, self.right.floats)
        return self.workload_times(self.pseudoinverse)

    @cached_property
    def left(self) -> Floats:
        """The user's L, or else the best one, in the same unit."""
        if self.given.left is None:
            return self.best_left
        exponent = self.workload.exponent - self.right.exponent
        if not self.given.left.any() or abs(arrays.exponent_of(self.given.left) - exponent) > 200:
            raise InputError("LR is nowhere near W in size", cure="check --left, or leave it out")
        return arrays.as_floats(self.given.left, exponent)

    @cached_property
    def change(self) -> Floats:
        """The worst change to the stream that was found."""
        return worst_change(self.right.floats, self.problem)

    @cached_property
    def sensitivity(self) -> float:
        """From below, in the unit of R."""
        return size_of_change(self.right.floats, self.change, self.problem)

    def exact_right(self) -> Matrix:
        """R with nothing rounded, however long its integers are."""
        if doubt := self.given.doubt:
            raise InputError(f"there is no witness: R⁻¹ gives R only to {doubt:.1g}. Save R itself")
        return exact_rows(self.given.right, self.limits)

    def workload_times(self, matrix: Floats) -> Floats:
        if self.stated.name == "prefix":
            return np.cumsum(matrix, axis=0)
        return self.workload.floats @ matrix


def fit(given: Given, inverse: bool, stated: StatedProblem, limits: Limits) -> Fitted:
    """The factors as columns if all is Toeplitz, and otherwise as matrices."""
    as_columns = given.has_only_columns and stated.name in TOEPLITZ
    if not given.right.any():
        raise InputError("R is all zeros, and so rank-deficient: no L gives LR = W")
    if inverse:
        given = inverted(given, limits)
    return Fitted(given if as_columns else given.in_full(), stated, limits)


def admit_as_workload(given: Given, stated: StatedProblem, limits: Limits) -> None:
    """Refuse at once what the kernel would refuse after the solving, even with short entries."""
    if given.has_only_columns and stated.name in TOEPLITZ:
        return
    workload, problem = stated.workload_at(given.length), stated.at(given.length)
    m, r, n = workload.height, len(given.right), given.length
    try:
        limits.enforce("dimension", max(m, r, n), "the size of R")
        limits.enforce("entries", m * r + r * n, "the number of entries of L and R")
        limits.enforce("unpacked_bytes", _likely_bytes(given, m), "the likely size of the file")
        left, right, row = (Matrix([[0] * w] * h, 1) for h, w in ((m, r), (r, n), (1, n)))
        zeros = Factors(left=left, right=right, toeplitz=False, padding=Fraction(1), change=row)
        admit(Witness(workload, problem, zeros), limits)
    except InputError as error:
        if given.right.ndim == 2:
            raise
        cause = "L is given in full" if stated.name in TOEPLITZ else "the workload is not Toeplitz"
        raise error.at(f"{cause}, so R must become a {n}×{n} matrix") from None


def _likely_bytes(given: Given, workload_rows: int) -> int:
    """Of L and R as text, if L is as dense as R. A zero takes a digit and a comma."""
    entries = len(given.right) * (workload_rows + given.length)
    last_row = np.atleast_2d(given.right)[-1]
    if arrays.exact_if_short(last_row) is not None:
        return 2 * entries
    density = np.count_nonzero(given.right) / given.right.size
    if given.right.ndim == 1:
        density /= 2
    return round(entries * (2 + ROUNDED_DIGITS * density))
