import json
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from certify.kernel.errors import InputError, Rejected
from certify.search import floor_bands
from certify.search.lower_bound import emit_lower_bound
from tests.constructions.samples import shipped, upper
from tests.corpus import judge
from tests.support import run


@cache
def emitted(n):
    return emit_lower_bound(length=n)


def floor_at(n):
    bounds = emitted(n).verdict.bounds
    assert bounds["n"].upper == n and bounds["optimal_max_se"] == bounds["optimal_mean_se"]
    return bounds["optimal_mean_se"].lower


@pytest.mark.parametrize(
    ("n", "least"), [(100, 11), (1024, 31), (10**6, 215), (10**9, 700), (10**18, 5480)]
)
def test_the_floor_reaches_its_figure_in_both_checkers_and_no_further(n, least):
    assert floor_at(n) >= least
    document = json.loads(emitted(n).data)
    for excess, status in ((0, "verified"), (Fraction(1, 10**60), "rejected")):
        claim = f"optimal_mean_se >= {floor_at(n) + excess}"
        assert judge(document | {"claims": [claim]}).status == status


def test_the_floor_is_at_most_the_exact_optima():
    two = shipped("non-norm").verdict.bounds["t2_mean_cost_squared"]
    assert floor_at(1) == 2  # L = R = 1
    assert floor_at(2) <= 2 * two.lower == 2 * two.upper


@pytest.mark.parametrize("name", ["base-mean-0004", "base-mean-0016", "plan-mean-1e6"])
def test_the_floor_is_below_a_shipped_mechanism(name):
    assert floor_at(int(upper(shipped(name), "n"))) < upper(shipped(name), "mean_se")


def classical_floor(n):
    return 2 * np.linalg.svd(np.tri(n), compute_uv=False).sum() ** 2 / n**2


@pytest.mark.parametrize(("n", "larger"), [(2, True), (44, True), (45, False), (83, False)])
def test_the_classical_bound_is_larger_where_the_manual_says(n, larger):
    assert (classical_floor(n) > floor_at(n)) == larger


@pytest.mark.parametrize("shift", [-20, 20])
def test_the_search_gains_nothing_by_moving_the_peak_off_its_masses(shift):
    arguments = (np.array([1.0, 2]), np.array([1.0, 4]), np.geomspace(0.01, 100, 80), 2048)
    here, moved = (floor_bands._loss(np.full(4, x), *arguments)[0] for x in (0, shift))
    assert moved > here


@pytest.mark.parametrize("masses", [(0.01, 10), (0.3, 0.5)], ids=["pieces", "tails"])
def test_the_gradient_is_that_of_the_loss(masses):
    random, k = np.random.default_rng(0), np.array([1.0, 2, 4, 7])
    arguments = (k, random.uniform(1, 9, 4), np.geomspace(*masses, 40), 8)
    point, direction = random.normal(size=(2, 8))
    ahead, behind = (floor_bands._loss(point + h * direction, *arguments)[0] for h in (1e-6, -1e-6))
    slope = floor_bands._loss(point, *arguments)[1] @ direction
    assert (ahead - behind) / 2e-6 == pytest.approx(slope, rel=1e-5)


def test_the_command_writes_what_the_library_does(tmp_path):
    assert run("emit", "lower-bound", "--length", "1e2", "-o", tmp_path / "a.json").exit_code == 0
    assert (tmp_path / "a.json").read_bytes() == emitted(100).data


def test_without_a_length_it_proves_the_constants_alone():
    certificate = emit_lower_bound(claims=["optimal_mean_constant >= 0.0253"], title="A floor")
    assert judge(certificate.data).title == "A floor"
    assert set(certificate.verdict.bounds) == {"optimal_max_constant", "optimal_mean_constant"}


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"length": 0}, InputError, "at least 1"),
        ({"length": 2.5}, InputError, "a whole number"),
        ({"claims": ["optimal_mean_se >= 2"]}, InputError, "needs a length"),
        ({"claims": ["optimal_mean_constant >= 0.02531"]}, Rejected, "proves only"),
        ({"length": 5, "claims": ["optimal_max_se <= 99"]}, Rejected, "proves only"),
    ],
)
def test_what_cannot_be_proved_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        emit_lower_bound(**arguments)
