"""A certified factorization as NumPy files, for other tools."""

import io

import numpy as np
from numpy.typing import NDArray

from ..certificate import Certificate, witness_of
from ..kernel import factorization
from .completing import slacks

Array = NDArray[np.float64]


def float_factors(certificate: Certificate) -> tuple[Array, Array]:
    """The completed L and R, to which the certified bounds belong, rounded to float64."""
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


def npy_bytes(matrix: Array) -> bytes:
    stream = io.BytesIO()
    np.save(stream, matrix, allow_pickle=False)
    return stream.getvalue()
