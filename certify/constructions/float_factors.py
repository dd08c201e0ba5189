"""The factors to which a certificate's bounds belong, in float64, for other tools."""

import io
import sys
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ..checking.certificate import Certificate, witness_of
from ..emit.fitting.arrays import Scaled
from ..emit.fitting.factor_algebra import toeplitz_quotient
from ..emit.fitting.workload_arrays import scaled_workload
from ..kernel import factorization, mechanism, workload
from ..kernel.ball import Ball
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..kernel.padding import Factors
from ..kernel.reader import Matrix, Node
from ..kernel.tower import Tower
from ..kernel.workload_matrix import Workload, digest
from ..support.arrays import Floats, exact_rows
from .completing import Stretches, slacks, with_diagonal
from .explicit import factors_of, in_full
from .stretches import Stretch


@dataclass(frozen=True)
class ExportedFactors:
    """An array with one axis is the first column of a lower-triangular Toeplitz matrix."""

    left: Floats
    right: Floats
    added_rows: str  # a sentence on the rows of R that completion or padding adds
    more_files: dict[str, bytes] = field(default_factory=dict)  # which that sentence explains


def exported_factors(certificate: Certificate) -> ExportedFactors:
    """The exact L and R of a certificate, each entry rounded once.

    >>> import certify
    >>> exported = exported_factors(certify.emit_factorization([[1, 0], [0, 1]]))
    >>> exported.left.tolist(), exported.added_rows
    ([[1.0, 0.0], [1.0, 1.0]], 'No row of R is completion.')
    """
    kind = certificate.verdict.kind
    witness = witness_of(certificate)
    if kind in ("factorization", "mechanism"):
        return _of_counting(certificate, witness)
    if kind == "workload":
        parts = workload.read(witness)
        if parts.ball:
            return _of_ball(parts.ball, parts.workload, witness.limits)
        if parts.factors:
            return _of_padded(parts.factors, parts.workload, witness.limits)
        raise InputError("this certificate holds a floor alone, and no factors")
    cure = "certify plan --using makes a mechanism of it" if kind == "cascade" else None
    raise InputError(f"a certificate of kind {kind!r} holds no factors of one length", cure=cure)


def float_factors(certificate: Certificate) -> tuple[Floats, Floats]:
    """L and R of a search's own result.

    A base is completed in floats, which takes a small part of the memory at the largest sizes. That
    is accurate because a search leaves no tiny slack, which another certificate may do.
    """
    if certificate.verdict.kind != "factorization":
        exported = exported_factors(certificate)
        return exported.left, exported.right
    base = factorization.read(witness_of(certificate))
    left, right = _array(base.left), _array(base.right)
    slack = np.array(slacks(base), dtype=np.float64)
    residual = np.tri(len(left)) - left @ right
    kept = slack > 0
    completed_left = np.hstack([left, residual[:, kept] / slack[kept]])
    return completed_left, np.vstack([right, np.diag(slack)[kept]])


def npy_bytes(matrix: Floats) -> bytes:
    stream = io.BytesIO()
    np.save(stream, matrix, allow_pickle=False)
    return stream.getvalue()


def _of_counting(certificate: Certificate, witness: Node) -> ExportedFactors:
    parts = mechanism.read(witness) if certificate.verdict.kind == "mechanism" else None
    if isinstance(parts, Tower):
        base = parts.cut_top()
    else:
        base = parts.base if parts else factorization.read(witness)
    for length in (parts.length if parts else 0, base.left.height if base else 0):
        _admit(length, length, witness.limits)  # R has at least as many rows as columns
    factors = factors_of(certificate)
    _admit(factors.length, factors.inner_dimension, witness.limits)

    added = sum(slack > 0 for slack in slacks(base)) if base else 0
    block = factors.inner_dimension
    if base and isinstance(parts, mechanism.Lift):
        block = base.right.height + added
    note = _last_rows(block, added, "completion")
    if added and factors.inner_dimension > block:
        note += f" So are the same rows of each later block of {block} rows."
    left = _floats(factors._columns, factors.length).T.copy()
    return ExportedFactors(left, _floats(factors._rows, factors.length), note)


def _of_ball(ball: Ball, wanted: Workload, limits: Limits) -> ExportedFactors:
    """The centre R, and W·R⁺ in floats."""
    right = _array(ball.right)
    target = scaled_workload(wanted, as_column=ball.toeplitz)
    centre = Scaled.of(right)
    if ball.toeplitz:
        left = toeplitz_quotient(target.floats, centre.floats[0])
    else:  # RS is well conditioned, even where R is not
        _admit(wanted.height, ball.height, limits)
        inverse = Scaled.of_matrix(ball.inverse).floats
        left = target.floats @ inverse @ np.linalg.pinv(centre.floats @ inverse)
    with np.errstate(over="ignore"):
        left = np.ldexp(left, target.exponent - centre.exponent)
    _require_floats(np.abs(left).max())

    note = "R is the centre of the ball, and L is the best for it. No row of R is padding."
    more_files = {}
    may_round_out = ball.radius < np.spacing(np.abs(right).max())
    if may_round_out and digest(exact_rows(right, limits)) != digest(ball.right):
        note += " Rounding to float64 may take R out of the ball, so R.txt has its exact entries."
        rows = zip(*ball.right.rows, strict=True) if ball.toeplitz else ball.right.rows
        lines = (" ".join(f"{x}/{ball.right.denominator}" for x in row) + "\n" for row in rows)
        more_files["R.txt"] = "".join(lines).encode()
    return ExportedFactors(left, right[0] if ball.toeplitz else right, note, more_files)


def _of_padded(factors: Factors, wanted: Workload, limits: Limits) -> ExportedFactors:
    height, width = wanted.height, wanted.width
    added = width if factors.padding > 0 else 0
    inner = added + (width if factors.toeplitz else factors.right.height)
    left, right = factors.left, factors.right
    note = _last_rows(inner, added, "padding")
    if factors.toeplitz:
        # Padded factors are no longer Toeplitz, and are written in full if they can be.
        if not added or width * inner > limits.entries:
            if added:
                note = f"The costs are those of [R; g·I], with the padding g = {factors.padding}."
            return ExportedFactors(_array(left)[0], _array(right)[0], note)
        left, right = in_full(left), in_full(right)
    _admit(max(height, width), inner, limits)
    columns, rows = with_diagonal(left, right, [factors.padding] * width, wanted)
    return ExportedFactors(_floats(columns, height).T.copy(), _floats(rows, width), note)


def _admit(length: int, inner: int, limits: Limits) -> None:
    limits.enforce("entries", length * inner, f"a factor of {length:,}×{inner:,} entries or more")


def _last_rows(height: int, count: int, name: str) -> str:
    if count == 0:
        return f"No row of R is {name}."
    return f"The rows R[{height - count}:{height}] are {name}."


def _array(matrix: Matrix) -> Floats:
    unit = Fraction(1, matrix.denominator)
    return _floats(tuple(Stretch(0, tuple(row), unit) for row in matrix.rows), matrix.width)


def _require_floats(largest: Fraction | float) -> None:
    if not sys.float_info.min <= largest <= sys.float_info.max:
        raise InputError("the factors have entries too large or too small for float64")


def _floats(stretches: Stretches, length: int) -> Floats:
    array = np.zeros((len(stretches), length))
    for row, stretch in zip(array, stretches, strict=True):
        if any(stretch.integers):
            _require_floats(max(map(abs, stretch.integers)) * abs(stretch.scale))
        numerator, denominator = stretch.scale.as_integer_ratio()
        # Python divides integers of any length with one rounding.
        row[stretch.start : stretch.stop] = [x * numerator / denominator for x in stretch.integers]
    return array
