"""The private counter of the library. docs/mechanism.md describes it."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from ..checking.certificate import Certificate, certificate_of
from ..kernel.bounds import rounded_up
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import epsilon_of
from ..support.files import StrPath
from ..support.text import shortened
from .noise.stream import Draw
from .options import CounterOptions
from .running_totals import as_float
from .start_or_resume import start_or_resume
from .whole_numbers import whole, whole_numbers

if TYPE_CHECKING:
    from ..planning.planning import Plan

Item = int | float | Fraction | np.integer[Any] | np.floating[Any] | np.bool_


class Counter:
    """Running totals of whole numbers that are ε-private for a change of 1 at one step.

    `certificate` is a `Plan`, or a certificate of kind `mechanism`. A float `epsilon` means its
    shortest decimal. Each Counter spends its own ε, even on the same data, unless it goes on from
    a `state`: a file, created if it is missing, that stores each step before its total is returned.

    `noise(row, scale)` replaces the sampler in tests, and then nothing is private. It returns an
    integer u, which adds u·Δ/(ε·scale) to that row of Rx, where R is as in `factors_of`.

    >>> import certify
    >>> counter = certify.Counter(certify.plan(10, "mean"), epsilon=1e9)  # next to no noise
    >>> round(counter.add(3))
    3
    >>> counter.extend([0, 5]).round().tolist()
    [3.0, 8.0]
    >>> counter
    <Counter at step 3 of 10, epsilon = 1000000000>
    """

    def __init__(
        self,
        certificate: "Certificate | Plan",
        epsilon: Fraction | float | str,
        *,
        state: StrPath | None = None,
        noise: Draw | None = None,
    ) -> None:
        plan = certificate_of(certificate)
        self._start(CounterOptions.read(epsilon=epsilon_of(epsilon), plan=plan, state=state), noise)

    @classmethod
    def resume(
        cls, state: StrPath, *, limits: Limits = DEFAULT_LIMITS, noise: Draw | None = None
    ) -> Self:
        """Go on from an existing state, with the plan and the ε that it holds."""
        counter = cls.__new__(cls)
        counter._start(CounterOptions.read(state=state, limits=limits), noise)
        return counter

    @property
    def epsilon(self) -> Fraction:
        """The privacy budget of all the totals together."""
        return self._run.settings.epsilon

    @property
    def length(self) -> int:
        """The most steps that the plan allows."""
        return self._run.length

    @property
    def steps(self) -> int:
        """How many items have been counted, those before a restart included."""
        return self._run.steps

    @property
    def standard_error(self) -> float:
        """A certified bound on the standard deviation of the latest total; 0 before the first."""
        steps = self.steps
        return self._run.standard_error(steps) if steps > 0 else 0.0

    def add(self, value: Item) -> Fraction:
        """The exact private total after one more item. A refused item uses no step."""
        ((total,),) = self._run.advance([[whole(value, "an item")]], delivered=True)
        return Fraction(total, self._run.denominator)

    def extend(self, items: Iterable[Item], *, replay: bool = False) -> NDArray[np.float64]:
        """The private total after each item, as floats. If one item is refused, none is counted.

        With `replay`, `items` is the whole stream from step 1. The steps that the state has
        counted are checked and skipped, and only the new ones get a total.
        """
        run = self._run
        numbers = whole_numbers(items)
        with run.exclusively():
            if replay:
                run.skip_counted(zip(numbers))
            # One more than fits is enough to refuse an endless iterable.
            most = min(run.length - run.steps + 1, 2**62)
            (totals,) = run.advance([list(islice(numbers, most))], delivered=True)
        return np.array([as_float(total, run.denominator) for total in totals], dtype=np.float64)

    def resend(self, step: int) -> list[Fraction]:
        """The totals that the state has stored, from `step` to the latest. They cost no ε."""
        with self._run.exclusively():
            if self._run.file is None:
                raise InputError("only a Counter with a state keeps its totals")
            return [total for (total,) in self._run.file.totals_from(whole(step, "the step"))]

    def close(self) -> None:
        """Let go of the state, which already holds every step."""
        self._run.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __reduce_ex__(self, protocol: object) -> NoReturn:
        """Stops copy.copy, copy.deepcopy and pickle alike."""
        raise TypeError("a Counter cannot be copied or pickled: it would reuse its noise")

    def __repr__(self) -> str:
        is_short = max(self.epsilon.as_integer_ratio()) < 10**30
        epsilon = self.epsilon if is_short else f"about {rounded_up(self.epsilon)}"
        return shortened(
            f"<Counter at step {self.steps} of {self.length}, epsilon = {epsilon}>", 200
        )

    def _start(self, options: CounterOptions, noise: Draw | None) -> None:
        self._run = start_or_resume(options, noise)
        if len(self._run.columns) > 1:
            self.close()
            raise InputError(f"{options.state} counts several columns, as only certify count can")
