"""Exact discrete Laplace noise at any rational scale. See proofs/privacy.md.

The method is that of Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential
Privacy" (2020). It uses integers alone, so no scale is too large and no bit of a draw is biased.
"""

import os
from fractions import Fraction


def discrete_laplace(scale: Fraction) -> int:
    """An integer u, with probability proportional to exp(−|u|/scale).

    Random bits are buffered for this one draw and then dropped. None outlives the call, so
    neither a fork nor another thread can ever see the same bits.
    """
    top, bottom = scale.as_integer_ratio()
    refill = top.bit_length() + 16  # bytes, which is enough for most draws
    pool = unused = 0

    def below(bound: int) -> int:
        """Uniform on 0 … bound − 1, by rejection."""
        nonlocal pool, unused
        bits = (bound - 1).bit_length()
        mask = (1 << bits) - 1
        while True:
            while unused < bits:
                pool = pool << 8 * refill | int.from_bytes(os.urandom(refill))
                unused += 8 * refill
            value = pool & mask
            pool >>= bits
            unused -= bits
            if value < bound:
                return value

    def survives(numerator: int, denominator: int) -> bool:
        """True with probability exp(−γ), for γ = numerator/denominator in [0, 1]."""
        trial = 1
        while below(trial * denominator) < numerator:
            trial += 1
        return trial % 2 == 1

    while True:
        remainder = below(top)
        if not survives(remainder, top):
            continue
        quotient = 0
        while survives(1, 1):
            quotient += 1
        size = (quotient * top + remainder) // bottom
        negative = below(2)
        if size > 0 or not negative:  # zero has two signs, and must not count twice
            return -size if negative else size
