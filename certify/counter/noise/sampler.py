"""Exact discrete Laplace noise at any rational scale. See proofs/privacy.md.

The method is that of Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential
Privacy" (2020). It uses integers alone, so no scale is too large and no bit of a draw is biased.
"""

import os
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice, repeat


def discrete_laplace(scale: Fraction) -> int:
    """An integer u, with probability proportional to exp(−|u|/scale)."""
    top, bottom = scale.as_integer_ratio()
    source = _random_bytes()
    while True:
        magnitude = _geometric(top, source) // bottom
        is_negative = next(source) >= 128
        if not is_negative:
            return magnitude
        if magnitude > 0:  # zero has two signs, and must not count twice
            return -magnitude


def _random_bytes() -> Iterator[int]:
    """For one draw alone, so that neither a fork nor another thread can see the same bytes."""
    return chain.from_iterable(map(os.urandom, repeat(64)))


def _geometric(scale: int, source: Iterator[int]) -> int:
    """An integer x ≥ 0, with probability proportional to exp(−x/scale)."""
    remainder = _uniform_below(scale, source)
    while not _survives(remainder, scale, source):
        remainder = _uniform_below(scale, source)
    quotient = 0
    while _survives(1, 1, source):
        quotient += 1
    return quotient * scale + remainder


def _uniform_below(bound: int, source: Iterator[int]) -> int:
    size = bound.bit_length() // 8 + 2  # with bytes to spare, so that few tries are rejected
    while True:
        uniform = int.from_bytes(islice(source, size))
        remainder = uniform % bound
        is_in_whole_cycle = uniform - remainder + bound <= 1 << 8 * size
        if is_in_whole_cycle:
            return remainder


def _survives(numerator: int, denominator: int, source: Iterator[int]) -> bool:
    """True with probability exp(−γ), for γ = numerator/denominator in [0, 1].

    Trial k passes if a uniform real is below γ/k. The two are compared one base-256 digit at a
    time, until they differ. The result is whether the first trial to fail has an odd number.
    """
    trial, rest = 1, numerator
    while True:
        digit, rest = divmod(rest * 256, trial * denominator)
        byte = next(source)
        if byte > digit:
            return trial % 2 == 1
        if byte < digit:
            trial, rest = trial + 1, numerator
