"""The second checker's bounds against what they mean, by brute force and with no other checker."""

from itertools import combinations, product

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.standalone.support import encode, table
from tests.standalone.witnesses import (
    entries_of,
    newer_witnesses,
    right_floats,
    toeplitz_matrix,
    workload_floats,
)

BLUR = 1 + 1e-9


def derived(witness):
    bounds = second.judge(encode("workload", witness)).derived.bounds
    assume(bounds)
    return bounds


def patterns_of(witness):
    n, rule = witness["n"], witness.get("participation", {"most": 1, "separation": 1})
    if "epochs" in rule:
        gap = n // rule["epochs"]
        return [range(first, n, gap) for first in range(gap)]
    subsets = (steps for k in range(rule["most"]) for steps in combinations(range(n), k + 1))
    return [steps for steps in subsets if all(np.diff(steps) >= rule["separation"])]


def sensitivity_by_signs(R, witness):
    """With Gaussian noise, vectors can do more than signs."""
    order = 1 if witness["noise"] == "laplace" else 2
    changes = (
        R[:, list(steps)] @ np.array(list(product([1, -1], repeat=len(steps)))).T
        for steps in patterns_of(witness)
    )
    return max(np.linalg.norm(moved, order, axis=0).max() for moved in changes)


def norms_of(L):
    rows = np.linalg.norm(L, axis=1)
    return {"max": rows.max(), "mean": np.sqrt(np.mean(rows**2))}


@given(newer_witnesses(longest=5, parts="ball"), st.integers(0, 99))
def test_a_ball_holds_the_costs_of_the_matrices_at_its_corners(witness, seed):
    bounds, ball = derived(witness), witness["ball"]
    centre, W = right_floats(ball, witness["n"]), workload_floats(witness)
    random_signs = np.random.default_rng(seed).choice([1, -1], centre.shape)
    for signs in random_signs, np.sign(centre), -np.sign(centre), np.ones_like(centre):
        R = centre + float(ball["radius"]) * signs
        sensitivity = sensitivity_by_signs(R, witness)
        truths = {f"{x}_cost": sensitivity * y for x, y in norms_of(W @ np.linalg.pinv(R)).items()}
        for name, truth in (truths | {"sensitivity": sensitivity}).items():
            assert bounds[name, ">="] / BLUR <= truth <= bounds[name, "<="] * BLUR


@given(newer_witnesses(parts="factors"))
def test_the_programme_is_the_better_of_the_envelope_and_the_matrix_in_full(witness):
    assume("factors" in witness)
    n, factors = witness["n"], witness["factors"]
    unit = factors["right_column"]["denominator"]
    rows = toeplitz_matrix([x * unit for x in entries_of(factors["right_column"], n)])
    in_full = {"right": table(*rows, denominator=unit), "left": table(*[[0] * n] * n)}
    in_full |= {"padding": 1, "change": factors["change"]}
    envelope = {name: value for name, value in factors.items() if name != "sensitivity"}
    both, *each = (
        derived(witness | {"factors": form})["sensitivity", "<="]
        for form in (factors, in_full, envelope)
    )
    assert both == min(each)


@given(st.sampled_from(["dual", "thresholds"]).flatmap(lambda part: newer_witnesses(5, part)))
def test_no_floor_is_above_the_cost_of_a_factorization(witness):
    bounds, W = derived(witness), workload_floats(witness)
    left, singular, right = np.linalg.svd(W, full_matrices=False)
    balanced = left * np.sqrt(singular), np.sqrt(singular)[:, None] * right
    for L, R in (W, np.eye(witness["n"])), (np.eye(len(W)), W), balanced:
        gram = np.abs(R.T @ R)
        at_most = np.sqrt(max(gram[np.ix_(steps, steps)].sum() for steps in patterns_of(witness)))
        sensitivity = sensitivity_by_signs(R, witness) if witness["noise"] == "laplace" else at_most
        for metric, norm in norms_of(L).items():
            assert bounds[f"optimal_{metric}_cost", ">="] <= sensitivity * norm * BLUR
