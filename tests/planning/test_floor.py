"""The floor against the planner's upper bounds.

Default plans at all these lengths take minutes: `benchmarks/planner.py steps` and `default`
compare those. Here the plans use shipped parts.
"""

from fractions import Fraction
from functools import cache
from statistics import median

import pytest

from certify.kernel.limits import DEFAULT_LIMITS
from certify.planning.sources import sources_of
from certify.search.lower_bound import emit_lower_bound
from tests.constructions.samples import shipped
from tests.planning.plans import plan

GRID = [round(7.3**power) for power in range(4, 21)] + [10**18]


def floor_at(n):
    return emit_lower_bound(length=n).verdict.bounds["optimal_mean_se"].lower


@cache
def sources(name):
    return sources_of(shipped(name))


def least_error(parts, n):
    found = (each for part in parts for each in part.candidates(n, "mean", DEFAULT_LIMITS))
    return min(candidate.errors["mean"] for candidate in found)


def bases_for(n):
    """The shipped base that covers n, and the next."""
    power = max(2, (n - 1).bit_length())
    return [*sources(f"base-mean-{2**power:04}"), *sources(f"base-mean-{2 ** (power + 1):04}")]


@pytest.mark.parametrize(
    ("lengths", "parts"),
    [(range(1, 301), bases_for), (GRID, lambda n: sources("plan-mean-1e6"))],
    ids=["every short length", "a grid of long ones"],
)
def test_the_floor_never_exceeds_a_plan(lengths, parts):
    ratios = {n: floor_at(n) / least_error(parts(n), n) for n in lengths}
    assert [n for n, ratio in ratios.items() if ratio > 1] == []
    assert median(ratios.values()) > 0.4


@pytest.mark.parametrize(("n", "metric"), [(1, "max"), (2, "mean"), (17, "mean"), (144, "max")])
def test_a_plan_shows_the_certified_floor_which_is_below_it(n, metric):
    result = plan(n, metric)
    assert result.lower_bound == floor_at(n) <= result.best.error
    shown = Fraction(result.to_json(2)["lower_bound"])
    assert 0 <= result.lower_bound / 4 - shown < 1e-20
