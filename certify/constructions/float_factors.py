"""The factors to which a certificate's bounds belong, in float64, for other tools."""

import io
import sys
from dataclasses import dataclass

import numpy as np

from ..checking.certificate import Certificate, witness_of
from ..kernel import factorization, mechanism, workload
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.limits import Limits
from ..kernel.reader import Matrix
from ..kernel.tower import Tower
from ..support.arrays import Floats
from .cascading import tower_factors
from .completing import Stretches, completed, slacks, with_diagonal
from .factorization import Factorization
from .lifting import iterated_lift


@dataclass(frozen=True)
class ExportedFactors:
    left: Floats
    right: Floats
    added_rows: str  # a sentence on the rows of R that completion or padding adds


def exported_factors(certificate: Certificate) -> ExportedFactors:
    """The exact L and R of a certificate, each entry rounded once.

    >>> import certify
    >>> exported = exported_factors(certify.emit_factorization([[1, 0], [0, 1]]))
    >>> exported.left.tolist(), exported.added_rows
    ([[1.0, 0.0], [1.0, 1.0]], 'No row of R is completion.')
    """
    kind = certificate.verdict.kind
    witness = witness_of(certificate)
    if kind == "factorization":
        return _of_base(factorization.read(witness), witness.limits)
    if kind == "mechanism":
        return _of_mechanism(mechanism.read(witness), witness.limits)
    if kind == "workload":
        return _of_workload(workload.read(witness), witness.limits)
    cure = "; certify plan --using makes a mechanism of it at one length" * (kind == "cascade")
    raise InputError(f"a certificate of kind {kind!r} holds no factors of one length{cure}")


def float_factors(certificate: Certificate) -> tuple[Floats, Floats]:
    """L and R of a search's own result.

    A base is completed in floats, which takes a small part of the memory at the largest sizes. That
    is accurate because a search leaves no tiny slack, which another certificate may do.
    """
    if certificate.verdict.kind != "factorization":
        exported = exported_factors(certificate)
        return exported.left, exported.right
    base = factorization.read(witness_of(certificate))
    left, right = (
        np.array(matrix.rows, dtype=np.float64) / matrix.denominator
        for matrix in (base.left, base.right)
    )
    slack = np.array(slacks(base), dtype=np.float64)
    residual = np.tri(len(left)) - left @ right
    kept = slack > 0
    return (
        np.hstack([left, residual[:, kept] / slack[kept]]),
        np.vstack([right, np.diag(slack)[kept]]),
    )


def npy_bytes(matrix: Floats) -> bytes:
    stream = io.BytesIO()
    np.save(stream, matrix, allow_pickle=False)
    return stream.getvalue()


def _of_base(base: Base, limits: Limits) -> ExportedFactors:
    added = _completion_rows(base)
    _admit(base.left.height, base.right.height + added, limits)
    return _rounded(completed(base), _last_rows(base.right.height + added, added, "completion"))


def _of_mechanism(parts: Tower | mechanism.Lift, limits: Limits) -> ExportedFactors:
    _admit(parts.length, parts.length, limits)  # R has at least as many rows as columns
    if isinstance(parts, Tower):
        factors = tower_factors(parts)
        top = parts.cut_top()
        added = 0 if top is None else _completion_rows(top)
        note = _last_rows(factors.inner_dimension, added, "completion")
    else:
        _admit(parts.base.left.height, parts.base.left.height, limits)
        base = completed(parts.base)
        factors = iterated_lift(base, parts.alphas, parts.length)
        note = _last_rows(base.inner_dimension, _completion_rows(parts.base), "completion")
        if factors.inner_dimension > base.inner_dimension > parts.base.right.height:
            note += f" So are the same rows of each later block of {base.inner_dimension} rows."
    _admit(factors.length, factors.inner_dimension, limits)
    return _rounded(factors, note)


def _of_workload(witness: workload.Witness, limits: Limits) -> ExportedFactors:
    factors, wanted = witness.factors, witness.workload
    if factors is None:
        raise InputError("this certificate holds a floor alone, and no factors")
    height, width = wanted.height, wanted.width
    added = width if factors.padding > 0 else 0
    inner = added + (width if factors.toeplitz else factors.right.height)
    _admit(max(height, width), inner, limits)
    left, right = factors.left, factors.right
    if factors.toeplitz:
        left, right = _in_full(left), _in_full(right)
    wanted_columns = zip(*wanted.rows(), strict=True)
    diagonal = [factors.padding] * width
    columns, rows = with_diagonal(left, right, diagonal, wanted_columns, wanted.denominator)
    note = _last_rows(inner, added, "padding")
    return ExportedFactors(_floats(columns, height).T.copy(), _floats(rows, width), note)


def _in_full(first_column: Matrix) -> Matrix:
    (column,) = first_column.rows
    n = len(column)
    return Matrix([column[t::-1] + [0] * (n - 1 - t) for t in range(n)], first_column.denominator)


def _admit(length: int, inner: int, limits: Limits) -> None:
    limits.enforce("entries", length * inner, f"a factor of {length:,}×{inner:,} entries or more")


def _completion_rows(base: Base) -> int:
    return sum(slack > 0 for slack in slacks(base))


def _last_rows(height: int, count: int, name: str) -> str:
    if count == 0:
        return f"No row of R is {name}."
    return f"The rows R[{height - count}:{height}] are {name}."


def _rounded(factors: Factorization, note: str) -> ExportedFactors:
    left = _floats(factors._columns, factors.length).T.copy()
    return ExportedFactors(left, _floats(factors._rows, factors.length), note)


def _floats(stretches: Stretches, length: int) -> Floats:
    array = np.zeros((len(stretches), length))
    for row, stretch in zip(array, stretches, strict=True):
        largest = max(map(abs, stretch.integers), default=0) * abs(stretch.scale)
        if largest and not sys.float_info.min <= largest <= sys.float_info.max:
            raise InputError("the factors have entries too large or too small for float64")
        numerator, denominator = stretch.scale.as_integer_ratio()
        # Python divides integers of any length with one rounding.
        row[stretch.start : stretch.stop] = [x * numerator / denominator for x in stretch.integers]
    return array
