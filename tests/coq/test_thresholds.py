"""Thresholds in Coq, with the kernel bypassed."""

import random

from certify.kernel.reader import Matrix
from tests.coq.support import assert_coq_matches, needs_coq

pytestmark = needs_coq

DIFFERENCES = [[4, 0, 1], [-4, 4, 0], [0, -4, 4]]  # near the inverse of the prefix sums


def witness(rows=DIFFERENCES, weights=(20, 90, 45), cuts=(7, 20, 33, 60, 90), **problem):
    given = {"matrix": Matrix(rows, 3), "weights": list(weights), "cuts": list(cuts)}
    usual = {"n": len(rows), "workload": {"name": "prefix"}, "noise": "laplace"}
    return usual | problem | {"thresholds": given}


def enclosed(bits):
    """W is the identity, but only known to 2⁻¹²⁷. From 126 bits on, that could hide all of σ."""
    return witness([[1, 0], [0, 2**bits]], [3, 2], [3], workload={"name": "decay", "parameter": 0})


def test_thresholds_prove_the_floor_of_the_definitions_and_nothing_beyond():
    source = random.Random(0)
    tall = Matrix([[2, 0], [0, 3], [1, -1]], 5)
    witnesses = [
        witness(cuts=[1, 2, 20, 33, 89, 91, 200], participation={"epochs": 3}),
        witness(),
        witness(weights=[45, 45, 1], cuts=[500], workload={"name": "window", "parameter": 3}),
        witness([[1], [0]], [7], [3, 9], workload={"name": "matrix", "entries": tall}),
        witness(
            [[entry * 10**40 + source.randrange(10**39) for entry in row] for row in DIFFERENCES],
            weights=[source.randrange(1, 10**30) for _ in range(3)],
            cuts=[10**29, 4 * 10**29 + 1, 10**30],
        ),
        enclosed(125),
    ]
    assert assert_coq_matches("workload", witnesses) == (len(witnesses), 0)


def test_each_requirement_is_enforced():
    forged = [
        witness(noise="gaussian"),
        witness(weights=[0, 90, 45]),
        witness(weights=[20, 90, -1]),
        witness(cuts=[]),
        witness(cuts=[0, 20, 90]),
        witness(cuts=[-7, 20, 90]),
        witness(cuts=[7, 20, 20, 90]),
        witness(cuts=[7, 33, 20, 90]),
        witness(cuts=[7, 20, 89]),
        witness([[2, 1], [-2, 0]], [2, 2], [2]),  # λ = 0, from the last row alone
        witness([[1, 2], [-1, 0]], [2, 2], [2]),  # λ < 0, from the first row alone
        enclosed(126),
    ]
    assert assert_coq_matches("workload", forged) == (0, len(forged))
