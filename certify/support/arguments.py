"""Checks on what a caller passes."""

from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Literal, get_args

from ..kernel.errors import InputError
from .number_text import parse_number
from .rationals import exact

Metric = Literal["max", "mean"]


def require_metric(metric: object) -> None:
    if metric not in get_args(Metric):
        raise InputError(f"the metric must be 'max' or 'mean', not {metric!r}")


def whole_length(length: object) -> int:
    return whole_count(length, "the length")


def whole_count(number: object, name: str) -> int:
    value = _meant(number, name)
    if value.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {number!r}")
    if value < 1:
        raise InputError(f"{name} must be at least 1")
    return value.numerator


def epsilon_of(number: object) -> Fraction:
    return positive(_meant(number, "epsilon"), "epsilon")


def positive(number: object, name: str) -> Fraction:
    value = exact(number)
    if value <= 0:
        raise InputError(f"{name} must be positive")
    return value


def _meant(number: object, name: str) -> Fraction:
    """Exact as it is, but a float means its shortest decimal, so that 0.1 is 1/10."""
    if isinstance(number, bool) or not isinstance(number, str | Real | Decimal):
        raise InputError(f"{name} must be a number, not a {type(number).__name__}")
    if isinstance(number, Rational):
        return exact(number)
    try:
        return parse_number(str(number))
    except InputError as error:
        raise error.at(name) from None
