"""Small certificates of kind `workload`, built without the emitter's fitting."""

from fractions import Fraction

import numpy as np

from certify.checking.stated_problem import stated_problem
from certify.emit.writing import certificate_for
from certify.kernel.reader import Matrix
from certify.support.rationals import exact_matrix

CHANGE = Matrix([[1]], 1)


def toeplitz(column):
    n = len(column)
    return [[column[t - j] if j <= t else 0 for j in range(n)] for t in range(n)]


def exact(array):
    return exact_matrix([list(map(Fraction, row)) for row in np.atleast_2d(array).tolist()])


def certificate(n, part, problem):
    fields = stated_problem(**{"noise": "gaussian"} | problem).witness_fields(n)
    return certificate_for("workload", fields | part)


def ball(right, radius=0, **problem):
    """A flat `right` is the first column of a Toeplitz R."""
    floats = np.array(right, float)
    if floats.ndim == 1:
        inverse = np.linalg.inv(toeplitz(floats))[:, 0]
        fields = {"right_column": exact(right), "inverse_column": exact(inverse)}
    else:
        fields = {"right": exact(right), "inverse": exact(np.linalg.inv(np.linalg.qr(floats).R))}
        if len(floats) == floats.shape[1]:
            fields["inverse"] = exact(np.linalg.inv(floats))
    fields |= {"radius": Fraction(radius), "change": CHANGE}
    return certificate(floats.shape[-1], {"ball": fields}, problem)


def padded(right, left, padding, **problem):
    fields = {"right": exact(right), "left": exact(left), "padding": padding, "change": CHANGE}
    return certificate(len(right[0]), {"factors": fields}, problem)
