from fractions import Fraction
from itertools import pairwise, product
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel import zero_one
from certify.kernel.enclosures import Interval
from certify.kernel.errors import Rejected
from tests.kernel.comparing import MARGIN, NOISE, assert_kernel_matches, positive
from tests.kernel.definitions import cheapest_tree, entropy, mp, rational, real
from tests.support import document, verdict_of

wide = st.builds(lambda x, power: x * Fraction(10) ** power, positive, st.integers(-12, 12))
share = st.builds(Fraction, st.integers(1, 64), st.just(64))


def cubed_ratio(r):
    return rational(entropy(r) ** 3) / r


def covering(points, cutoff):
    ends = {"left_cutoff": points[0], "right_cutoff": points[-1]}
    return ends | {"cover": list(pairwise(points)), "binomial_cutoff": cutoff}


@settings(max_examples=25)
@given(st.sets(positive | wide, min_size=1, max_size=5), st.integers(19, 40))
def test_bounds_follow_the_definitions(points, cutoff):
    assert assert_kernel_matches("zero-one", covering(sorted(points), cutoff)).verified


def test_small_pairs_decide_the_binomial_constant_once_the_tail_is_low():
    points = [Fraction(1, 2), *map(Fraction, range(1, 17))]
    verdict = assert_kernel_matches("zero-one", covering(points, 1100))
    assert Fraction("2.274") < verdict.bounds["binomial_constant"].upper < Fraction("2.275")


@given(positive | wide, share)
def test_each_tail_is_above_the_function_everywhere_beyond_its_cutoff(cutoff, share):
    assert zero_one.left_tail_cube(cutoff) >= cubed_ratio(cutoff * share)
    assert zero_one.right_tail_cube(cutoff) >= cubed_ratio(cutoff / share)


@given(positive | wide, positive | wide, share)
def test_a_piece_is_above_the_function_all_along_it(low, width, share):
    cube = zero_one.piece_cube(low, low + width)
    assert cube >= max(cubed_ratio(low), cubed_ratio(low + share * width))


@given(positive)
def test_every_part_of_the_cover_rounds_up(x):
    left, right = 1 + mp.log1p(real(1 / x)), 1 + mp.log1p(real(x))
    for cube, true in (
        (zero_one.left_tail_cube(x), rational(left**3) * x**2),
        (zero_one.right_tail_cube(x), rational(right**3) / x),
        (zero_one.piece_cube(x, x), cubed_ratio(x)),
    ):
        assert 1 + NOISE < cube / true < 1 + MARGIN


@pytest.mark.parametrize("cutoff", [19, 27, 64, 1000])
def test_the_binomial_tail_rounds_up_and_serves_beyond_its_cutoff(cutoff):
    kappa = Fraction("1.58108")
    tail = zero_one.binomial_tail(cutoff, kappa)
    assert 0 < tail - kappa - rational(mp.log(2 + cutoff) / mp.cbrt(cutoff)) < MARGIN
    for a, b in product(range(1, 12), range(1, 30)):
        if a * a * b >= cutoff:
            assert mp.log((1 + a + b) * comb(a + b, a)) / mp.cbrt(a * a * b) < real(tail)


def test_no_pair_below_the_cutoff_is_left_out():
    for cutoff in range(19, 52):
        grid = product(range(1, cutoff), repeat=2)
        expected = [(a, b, (1 + a + b) * comb(a + b, a)) for a, b in grid if a * a * b < cutoff]
        assert list(zero_one.pairs_below(cutoff)) == expected


@pytest.mark.parametrize("n", [1, 2, 3, 5, 6, 19, 20, 21, 27, 28, 35, 36, 55, 56, 120])
def test_only_a_cheapest_tree_passes_as_the_optimum(n):
    accepted = set()
    for a, b in product(range(1, 6), range(1, 40)):
        if comb(a + b, a) > n and a * a * b == cheapest_tree(n):
            accepted.add(zero_one.least_max_se(n, a, b))
        else:
            with pytest.raises(Rejected):
                zero_one.least_max_se(n, a, b)
    assert accepted == {2 * cheapest_tree(n)}


@pytest.mark.parametrize(("name", "degree"), [("ln", ()), ("root", (2,)), ("root", (3,))])
@pytest.mark.parametrize("cutoff", [19, 1100], ids=["the tail decides", "a pair decides"])
def test_each_bound_takes_the_safe_end_of_every_enclosure(name, degree, cutoff, monkeypatch):
    # At full precision, the slack of one enclosure can hide the wrong end of another.
    certificate = document("zero-one", covering([Fraction(1, 2), *range(1, 17)], cutoff), "n = 0")
    sharp, tight = verdict_of(certificate).bounds, getattr(zero_one, name)

    def lowered(x, *rest):
        low, high = tight(x, *rest)
        return Interval(low * (1 - MARGIN * (rest == degree)), high)

    def raised(x, *rest):
        low, high = tight(x, *rest)
        return Interval(low, high * (1 + MARGIN * (rest == degree)))

    for loose in (lowered, raised):
        monkeypatch.setattr(zero_one, name, loose)
        for quantity, bound in verdict_of(certificate).bounds.items():
            assert bound.upper is None or bound.upper >= sharp[quantity].upper, quantity
            assert bound.lower is None or bound.lower <= sharp[quantity].lower, quantity


@pytest.mark.parametrize(("n", "a", "b"), [(1, 1, 1), (27, 2, 6)])
def test_the_optimum_is_stated_for_its_own_length(n, a, b):
    optimum = {"n": n, "column_ones": a, "row_ones": b}
    verdict = assert_kernel_matches("zero-one", covering([1], 19) | {"optimum": optimum})
    assert verdict.bounds["zero_one_max_se"].lower == 2 * a * a * b
