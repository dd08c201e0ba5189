"""The floor's rule against its definition, and each step of its proof against true values."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from certify.kernel.lower_bound import GRID, PI, Band, band_loads, closed_form, sine_sum, slope
from tests.kernel.comparing import assert_kernel_matches, assert_sharp, positive
from tests.kernel.definitions import mp, real


@st.composite
def floors(draw):
    n, sizes = draw(st.integers(3, 40)), st.integers(1, 30) | st.integers(1, 2**140)
    edges = sorted(draw(st.sets(st.integers(1, (n - 1) // 2), min_size=1, max_size=5)))
    bands = [Band(edge, draw(sizes), draw(sizes)) for edge in edges]
    # Cuts near the masses at which a band turns heavy, where the rule has its cases.
    turns = [Fraction(int(mp.sqrt(GRID**3 / mp.mpf(y))) + 1, GRID) for y in band_loads(n, bands)]
    near = st.builds(Fraction.__mul__, st.sampled_from(turns), positive)
    return n, bands, sorted(draw(st.sets(near, min_size=1, max_size=8)))


def witness(n, bands, cuts):
    return {"n": n, "bands": [band._asdict() for band in bands], "cuts": cuts}


def psi(u):
    return u if u <= 1 else 2 - 1 / u


@settings(max_examples=40)
@given(floors())
def test_the_floor_follows_its_definition(floor):
    assert assert_kernel_matches("lower-bound", witness(*floor)).verified


@pytest.mark.parametrize("n", [1, 2, 10**30])
def test_without_bands_the_floor_is_two(n):
    verdict = assert_kernel_matches("lower-bound", witness(n, [], []))
    assert verdict.bounds["optimal_mean_se"].lower == 2
    assert_sharp("lower-bound", witness(n, [], []))


@pytest.mark.parametrize("n", [None, 1, 2, 4, 5, 32, 33, 34, 1000, 10**18])
def test_the_closed_form_follows_its_definition(n):
    closed = {"rule": "closed-form"} | ({} if n is None else {"n": n})
    assert assert_kernel_matches("lower-bound", closed).verified
    assert_sharp("lower-bound", closed)


@given(st.integers(5, 200) | st.integers(5, 10**30))
def test_the_closed_form_is_just_below_the_theorem_with_its_true_harmonic_sum(n):
    harmonic = mp.digamma(n + mp.mpf(1) / 2) - mp.digamma(mp.mpf(1) / 2) - 1
    period = mp.mpf(2 * n + 1)
    true = 2 * n / period + (harmonic * period / n) ** 3 / (9 * mp.pi**2)
    assert (
        max(true * 0.9995, 8 * mp.log(n) ** 3 / (9 * mp.pi**2))
        < real(closed_form(n))
        < max(true, 3.01)
    )


def test_a_band_on_the_border_is_light_and_one_just_past_it_is_heavy():
    # Y = 3, so 1/Y is off the grid, and the two tangents differ by its rounding.
    cuts = [Fraction(1, 6), Fraction(2)]
    assert slope([1], [3 * GRID], cuts) == 6
    assert slope([1], [3 * GRID + 1], cuts) < 6


def test_the_bound_on_pi_is_above_it():
    assert 0 < real(PI) - mp.pi < 3e-7


@given(st.integers(3, 10**4) | st.integers(3, 10**19), st.data())
def test_the_sines_of_a_band_are_bounded_from_above_and_closely(n, data):
    last = (n - 1) // 2
    high = data.draw(st.just(last) | st.integers(1, last))
    low = data.draw(st.integers(max(high - 20, 0), high - 1))
    true = 8 * sum(mp.sinpi(mp.mpf(p) / n) ** 2 for p in range(low + 1, high + 1)) / n
    assert true < real(sine_sum(n, low, high)) < true * (1.01 if high == low + 1 else 2.5)


@given(floors(), positive)
def test_beta_is_a_slope_above_phi_at_every_mass(floor, factor):
    n, bands, cuts = floor
    weights, loads = [band.weight for band in bands], band_loads(n, bands)
    beta = slope(weights, loads, cuts)
    between = [(x + y) / 2 for x, y in pairwise(cuts)]
    for y in [*cuts, *between, *(cut * factor for cut in cuts)]:
        phi = sum(nu * psi(load * y * y / GRID) for nu, load in zip(weights, loads, strict=True))
        assert phi <= beta * y


@st.composite
def band_inequalities(draw):
    """An explicit L and R, and y_1 … y_k. With little disorder the inequality is almost tight."""
    n, disorder = draw(st.integers(3, 96)), draw(st.sampled_from([0.01, 0.1, 1]))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    k = (n - 1) // 2 - draw(st.integers(0, (n - 3) // 2))
    extra = disorder * random.normal(size=(draw(st.integers(0, 3)), n)) / n**0.5
    right = np.vstack([np.diag(np.exp(disorder * random.normal(size=n))), np.ones(n), extra])
    inverse = np.linalg.pinv(right)
    free = random.normal(size=(n, len(right))) @ (np.eye(len(right)) - right @ inverse)
    y = np.exp(disorder * random.normal(size=k))
    return np.tri(n) @ inverse + disorder**2 * free, right, y


def assert_band_inequality(left, right, y, psi_factor=1, load_factor=1):
    n, k = len(left), len(y)
    assert np.allclose(left @ right, np.tri(n))
    angles = 2 * np.pi * np.arange(1, k + 1) / n
    waves = np.sqrt(2 / n) * np.exp(1j * np.outer(angles, np.arange(n)))
    z = (abs(waves @ left) ** 2).sum(axis=1) * (2 * np.sin(angles / 2)) ** 2
    load = load_factor * 2 / n * y.sum()
    rows = sum(psi(load * mass**2) for mass in abs(right).sum(axis=1))
    assert 4 * k <= (z / y).sum() + psi_factor * rows + 1e-9, "the band inequality fails"


@given(band_inequalities())
def test_the_band_inequality_holds_for_explicit_factorizations(case):
    assert_band_inequality(*case)


@pytest.mark.parametrize("factor", ["psi_factor", "load_factor"])
def test_that_test_fails_if_psi_or_the_load_is_a_tenth_smaller(factor):
    @settings(phases=[Phase.generate])
    @given(band_inequalities())
    def stronger(case):
        assert_band_inequality(*case, **{factor: 0.9})

    with pytest.raises(AssertionError, match="the band inequality fails"):
        stronger()
