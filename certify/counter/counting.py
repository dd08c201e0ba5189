"""The private counter. proofs/privacy.md states its guarantee and proves it."""

import os
import threading
from fractions import Fraction
from numbers import Integral
from operator import index
from typing import NoReturn

from ..certificate import Certificate
from ..constructions.arguments import positive, witness_for
from ..kernel import mechanism
from ..kernel.errors import InputError
from .cascade_noise import cascade_noise
from .lift_noise import lift_noise
from .noise import Draw
from .sampler import discrete_laplace


class Counter:
    """Running totals of whole numbers that are ε-private for a change of 1 at one step.

    `certificate` is of kind `mechanism`, such as `plan(length, metric).certificate`, and `epsilon`
    is an int or a Fraction. Each Counter spends its own ε, even on the same data.

    `noise(row, scale)` replaces the sampler in tests, and then nothing is private. It returns an
    integer u, which adds u·Δ/(ε·scale) to that row of Rx, where R is as in `factors_of`.
    """

    def __init__(
        self, certificate: Certificate, epsilon: Fraction | int, *, noise: Draw | None = None
    ) -> None:
        self._epsilon = positive(epsilon, "epsilon")
        plan = mechanism.read(witness_for(certificate, "mechanism"))
        draw = _secure if noise is None else lambda row, scale: index(noise(row, scale))
        if isinstance(plan, mechanism.LiftPlan):
            self._noise = lift_noise(plan, self._epsilon, draw)
        else:
            self._noise = cascade_noise(plan, self._epsilon, draw)
        self._length, self._steps, self._total = plan.length, 0, 0
        self._process, self._lock, self._in_step = os.getpid(), threading.Lock(), False

    @property
    def epsilon(self) -> Fraction:
        return self._epsilon

    @property
    def length(self) -> int:
        return self._length

    @property
    def steps(self) -> int:
        """How many totals have been released."""
        return self._steps

    def add(self, value: int) -> Fraction:
        """The exact private total after one more item. A refused item uses no step."""
        if not isinstance(value, Integral):
            raise InputError(f"an item must be an int, not a {type(value).__name__}")
        return Fraction(*self._step(int(value)))

    def _step(self, item: int) -> tuple[int, int]:
        """The private total, as a numerator over a denominator that is fixed by the plan and ε."""
        # The same noise on two different streams would reveal their exact difference.
        if os.getpid() != self._process:
            raise RuntimeError("a Counter cannot be used after a fork: it would reuse its noise")
        with self._lock:
            if self._in_step:
                raise RuntimeError("this Counter failed in the middle of a step, and cannot go on")
            if self._steps == self._length:
                raise InputError(f"the plan ends after {self._length:,} steps")
            self._in_step = True
            noise, unit = next(self._noise.numerators), self._noise.denominator
            self._total += item
            self._steps += 1
            self._in_step = False
            return self._total * unit + noise, unit

    def __reduce_ex__(self, protocol: object) -> NoReturn:
        """Stops copy.copy, copy.deepcopy and pickle alike."""
        raise TypeError("a Counter cannot be copied or pickled: it would reuse its noise")

    def __repr__(self) -> str:
        return f"<Counter at step {self._steps} of {self._length}, epsilon = {self._epsilon}>"


def _secure(row: int, scale: Fraction) -> int:
    return discrete_laplace(scale)
