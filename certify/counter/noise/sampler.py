"""Exact discrete Laplace noise at any rational scale. See proofs/privacy.md.

The method is that of Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential
Privacy" (2020). It uses integers alone, so no scale is too large and no bit of a draw is biased.
"""

import os
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice, repeat


def discrete_laplace(scale: Fraction) -> int:
    """An integer u, with probability proportional to exp(−|u|/scale).

    Random bytes are buffered for this one draw and then dropped. None outlives the call, so
    neither a fork nor another thread can ever see the same bytes.
    """
    top, bottom = scale.as_integer_ratio()
    size = top.bit_length() // 8 + 2  # with bytes to spare, so that few tries are rejected
    limit = 256**size // top * top
    source = chain.from_iterable(map(os.urandom, repeat(3 * size + 16)))
    while True:
        uniform = int.from_bytes(islice(source, size))
        remainder = uniform % top
        if uniform >= limit or not _survives(remainder, top, source):
            continue
        quotient = 0
        while _survives(1, 1, source):
            quotient += 1
        magnitude = (quotient * top + remainder) // bottom
        if next(source) < 128:
            return magnitude
        if magnitude > 0:  # zero has two signs, and must not count twice
            return -magnitude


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
