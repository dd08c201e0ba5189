"""What the searches share: their arguments, their single thread and their answer to Ctrl-C."""

from collections.abc import Callable
from numbers import Integral
from typing import TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from ..certificate import Certificate
from ..kernel.errors import InputError
from .descent import Family
from .tournament import Candidate, Tournament

F = TypeVar("F", bound=Family)


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a search early. `certificate` is its best result until then, checked."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__()
        self.certificate = certificate


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"the {name} must be a whole number, at least {least}, not {value!r}")
    return int(value)


def generator(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole_number("seed", seed, 0))


def certify_winner(
    tournament: Tournament[F], emit: Callable[[Candidate[F]], Certificate]
) -> Certificate:
    """Play, and emit the best candidate. One Ctrl-C stops the play; a second gives up."""
    # The matrices are too small to gain from threads, whose number would change the rounding.
    with threadpool_limits(limits=1):
        try:
            tournament.play()
            return emit(tournament.best)
        except KeyboardInterrupt:
            raise SearchInterrupted(emit(tournament.best)) from None
