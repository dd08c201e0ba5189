"""Checks on the whole numbers that a search takes: a size, a radix, a seed."""

from numbers import Integral

import numpy as np

from ..kernel.errors import InputError


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"the {name} must be a whole number, at least {least}, not {value!r}")
    return int(value)


def seeded_random(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole_number("seed", seed, 0))
