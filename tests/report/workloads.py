"""Small certificates of kind `workload`, made without the emitters."""

from fractions import Fraction

import numpy as np

from certify.emit.writing import certificate_for
from certify.kernel.reader import Matrix

GRID = 2**36
EPOCHS = "the workload momentum:0.9 with Gaussian noise and 2 epochs"
ONCE = "prefix sums with Gaussian noise and one participation"


def on_grid(array):
    return Matrix(np.rint(np.atleast_2d(array) * GRID).astype(int).tolist(), GRID)


def momentum(n):
    lags = np.subtract.outer(np.arange(n), np.arange(n))
    return np.tril((1 - 0.9 ** (np.abs(lags) + 1)) / 0.1)


def dual_of(workload):
    left, _, right = np.linalg.svd(workload, full_matrices=False)
    rows, columns = (on_grid(np.ones(size)) for size in workload.shape)
    return {"matrix": on_grid(left @ right), "row_weights": rows, "column_weights": columns}


def factors_of(workload, right):
    left = workload @ np.linalg.inv(right)
    padding, change = Fraction(1, 10**4), Matrix([[1]], 1)
    return {"left": on_grid(left), "right": on_grid(right), "padding": padding, "change": change}


def right_factor(n):
    return np.eye(n) + np.tri(n, k=-1) / 4


def training(n=8, **keywords):
    """Factors and a dual, for the problem EPOCHS."""
    witness = {
        "n": n,
        "workload": {"name": "momentum", "parameter": Fraction(9, 10)},
        "noise": "gaussian",
        "participation": {"epochs": 2},
        "factors": factors_of(momentum(n), right_factor(n)),
        "dual": dual_of(momentum(n)),
    }
    return certificate_for("workload", witness, **keywords)


def floor(n=8):
    """A dual alone, for the problem ONCE."""
    witness = {"n": n, "workload": {"name": "prefix"}, "noise": "gaussian"}
    return certificate_for("workload", witness | {"dual": dual_of(np.tri(n))})


def toeplitz(n=8):
    """R has the first column 1, 1, 0, …, and L has 1, 0, 1, 0, …, for the problem ONCE."""
    columns = {"left_column": Matrix([[1, 0]] * (n // 2), 1), "right_column": Matrix([[1, 1]], 1)}
    witness = {"n": n, "workload": {"name": "prefix"}, "noise": "gaussian"}
    factors = columns | {"padding": 0, "change": Matrix([[1]], 1)}
    return certificate_for("workload", witness | {"factors": factors})


def ranges(n=6):
    """A rectangular workload that only its digest names, with Laplace noise."""
    items = np.arange(n)
    workload = np.array([(i <= items) & (items <= j) for i in items for j in items[i:]], float)
    witness = {
        "n": n,
        "workload": {"name": "matrix", "entries": on_grid(workload)},
        "noise": "laplace",
        "participation": {"most": 2, "separation": 3},
        "factors": factors_of(workload, np.eye(n)),
    }
    return certificate_for("workload", witness)


def saved(folder):
    """One of each, as files named after these functions."""
    folder.mkdir(exist_ok=True)
    for make in (training, floor, toeplitz, ranges):
        make().save(folder / f"{make.__name__}.json")
    return folder
