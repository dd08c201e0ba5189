import os
import random
from fractions import Fraction as F
from math import exp, log, sqrt

import numpy as np
import opendp.prelude as dp
import pytest
from scipy import stats

from certify.counter.noise.sampler import _survives, discrete_laplace


def draws(scale, count):
    return [discrete_laplace(F(scale)) for _ in range(count)]


def fits_the_law(sample, scale):
    """A chi-squared test on each value out to four scales, and on the two tails."""
    edge, law = int(4 * scale) + 1, stats.dlaplace(1 / float(scale))
    counts = np.bincount(np.clip(sample, -edge, edge) + edge, minlength=2 * edge + 1)
    shares = np.diff([0, *law.cdf(np.arange(-edge, edge)), 1])
    return stats.chisquare(counts, shares * len(sample)).pvalue > 1e-3


@pytest.mark.parametrize("scale", [F(1, 3), F(1), F(7, 2), F(10)])
def test_small_scales_follow_the_exact_law(seeded, scale):
    assert fits_the_law(draws(scale, 15_000), scale)
    assert not fits_the_law(draws(scale * F(6, 5), 5000), scale)
    assert not fits_the_law(draws(scale * F(4, 5), 5000), scale)


@pytest.mark.parametrize("scale", [F(3, 2), F(10)])
def test_small_scales_agree_with_opendp(scale):
    """Neither side is seeded. By the Dvoretzky–Kiefer–Wolfowitz inequality, two samples of one
    law are further apart than `tolerance` with probability below 10⁻¹⁰. A scale 20% off moves
    the law of |u| by over 0.06, which is seven standard deviations past the tolerance."""
    count = 40_000
    tolerance = 2 * sqrt(log(4e10) / (2 * count))
    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l1_distance(T="i64")
    reference = dp.m.make_laplace(*space, scale=float(scale))([0] * count)

    def distance(sample):
        return stats.ks_2samp(np.abs(sample), np.abs(reference), method="asymp").statistic

    assert distance(draws(scale, count)) < tolerance
    assert distance(draws(scale * F(6, 5), count)) > tolerance


@pytest.mark.parametrize("gamma", [F(0), F(1, 3), F(5, 7), F(1, 2), F(1)])
def test_the_coin_has_exactly_its_probability(gamma):
    """Follows every byte string that matters, which bounds the probability with no sampling."""
    accepted = undecided = F(0)
    pending = [((), F(1))]
    while pending:
        prefix, weight = pending.pop()
        try:
            accepted += weight * _survives(*gamma.as_integer_ratio(), iter(prefix))
        except StopIteration:
            if weight < 1e-9:
                undecided += weight
                continue
            # Bytes on the same side of the digit of γ/k are alike, so one stands for all.
            pending += [
                ((*prefix, run[0]), weight * len(run) / 256) for run in alike(gamma, prefix)
            ]
    assert undecided < 1e-7 and accepted <= exp(-gamma) + 1e-15 <= accepted + undecided + 2e-15


def alike(gamma, prefix):
    trial, rest = 1, gamma
    for byte in prefix:
        digit, rest = divmod(256 * rest, 1)
        if byte < digit:
            trial, rest = trial + 1, gamma / (trial + 1)
    digit = int(256 * rest)
    return filter(None, [range(digit), range(digit, min(digit + 1, 256)), range(digit + 1, 256)])


def has_the_shape(sample, scale):
    """At such scales the discrete law and the continuous one differ by 1/scale."""
    return stats.kstest([float(u / scale) for u in sample], "laplace").pvalue > 1e-3


def has_uniform_bytes(sample):
    """Each of the nine low bytes of |u|. The top one's bias, 2⁻⁸, is too small to show here."""
    bytes_at = (np.array([abs(u) >> shift & 255 for u in sample]) for shift in range(0, 72, 8))
    return all(stats.chisquare(np.bincount(b, minlength=256)).pvalue > 1e-4 for b in bytes_at)


@pytest.mark.parametrize("scale", [F(2**80), F(3 * 2**80 + 1, 3)])
def test_a_huge_scale_follows_the_exact_law_down_to_its_low_bits(seeded, scale):
    sample = draws(scale, 20_000)
    assert has_the_shape(sample, scale) and has_uniform_bytes(sample)
    assert not has_the_shape(draws(scale * F(6, 5), 5000), scale)
    assert not has_the_shape(draws(scale * F(4, 5), 5000), scale)


def test_the_low_bits_of_a_floating_point_sampler_would_be_noticed():
    generator = random.Random(0)
    sample = [
        round(generator.choice([-1, 1]) * generator.expovariate(1) * 2**80) for _ in range(5000)
    ]
    assert has_the_shape(sample, 2**80) and not has_uniform_bytes(sample)


def test_a_draw_depends_on_fresh_system_randomness_alone(monkeypatch):
    """No bits are carried over from an earlier draw, so a fork has none to repeat."""

    def draw(seed):
        monkeypatch.setattr(os, "urandom", random.Random(seed).randbytes)
        return discrete_laplace(F(2**80))

    assert draw(1) == draw(1) != draw(2)
