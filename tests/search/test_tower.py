"""The float model of a tower against the kernel's rule, and its gradient against differences."""

from bisect import bisect_left

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import threadpool_limits

from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.tower import Tower
from certify.planning.sources import fitted_source
from certify.search import tower_rounding
from certify.search.base_forms import bumps
from certify.search.tournament import Contestant
from certify.search.tower import (
    LONGEST_BASE,
    QUICK,
    THOROUGH,
    shape_for,
    squared_error,
    tower_tournament,
)
from certify.search.tower_model import Shape, Towers

SHAPES = [Shape(202, 4, 1), Shape(1003, 5, 2), Shape(30_011, 6, 4)]


def random_tower(shape, random):
    top, start = bumps(shape.top_size, [(3, 0.6, 0.75)])
    family = Towers(shape, 2, top, start.size)
    point = family.join(family.tables.start(1.05), start)
    return family, (point * random.uniform(0.9, 1.1, point.size)).clip(*family.bounds)


@pytest.mark.parametrize("metric", ["max", "mean"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_model_gives_the_error_that_the_kernel_finds_after_rounding(shape, metric):
    family, point = random_tower(shape, np.random.default_rng(0))
    fit = Contestant(family, point, family.constant(family.errors(point)[0], metric))
    source = fitted_source(fit, metric, "test", DEFAULT_LIMITS)
    found = source.candidates(shape.length, metric, DEFAULT_LIMITS)
    exact = min(candidate.errors[metric] for candidate in found)
    assert squared_error(fit) == pytest.approx(float(exact), rel=0.005)


@pytest.mark.parametrize("power", [1, 32])
@pytest.mark.parametrize("shape", SHAPES)
def test_gradients_match_differences(shape, power):
    random = np.random.default_rng(1)
    family, point = random_tower(shape, random)
    direction = random.normal(size=point.size)
    errors, pullback = family.errors(point)
    ahead, behind = (
        family.smoothed(family.errors(point + step * direction)[0], power)[0]
        for step in (1e-6, -1e-6)
    )
    slope = pullback(family.smoothed(errors, power)[1]) @ direction
    assert slope == pytest.approx((ahead - behind) / 2e-6, rel=1e-4)


@given(
    st.integers(4, 18).flatmap(lambda digits: st.integers(LONGEST_BASE + 1, 10**digits)),
    st.sampled_from([QUICK, THOROUGH]),
)
def test_the_top_has_just_the_size_that_the_kernel_needs(length, effort):
    shape = shape_for(length, effort)
    family, point = random_tower(shape, np.random.default_rng(0))
    tables, top = tower_rounding.exact_tower(family, point, "mean")
    kept = Tower(length, [tables], [0] * shape.height, [], top).kept_indices()[-1]
    assert len(kept) == top.left.height <= effort.largest_top


def test_the_step_that_needs_a_second_level_adds_under_one_percent():
    first = bisect_left(range(10**5), 2, lo=10**4, key=lambda n: shape_for(n, QUICK).height)
    fits = [tower_tournament(n, "max", QUICK) for n in (first - 1, first)]
    with threadpool_limits(limits=1):
        for fit in fits:
            fit.play()
    assert squared_error(fits[1].best) == pytest.approx(squared_error(fits[0].best), rel=0.01)


def test_a_base_takes_a_coarser_grid_until_it_fits_its_file(monkeypatch):
    def written(base):
        return len(f"{base.left.rows}{base.right.rows}".replace(" ", ""))

    family, point = bumps(200, [(12, 0.6, 0.75)])
    fine = tower_rounding.exact_base(family, point)
    monkeypatch.setattr(tower_rounding, "MOST_BYTES", room := written(fine) - 2000)
    coarse = tower_rounding.exact_base(family, point)
    assert 0.8 * room < written(coarse) <= room and coarse.right == fine.right
