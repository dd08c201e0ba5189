"""Checks on what a caller passes."""

from fractions import Fraction
from numbers import Integral
from typing import Literal, get_args

from ..certificate import Certificate, witness_of
from ..emit.writing import exact
from ..kernel.errors import InputError
from ..kernel.reader import Node

Metric = Literal["max", "mean"]


def require_metric(metric: object) -> None:
    if metric not in get_args(Metric):
        raise InputError(f"the metric must be 'max' or 'mean', not {metric!r}")


def whole_length(length: object) -> int:
    if not isinstance(length, Integral) or isinstance(length, bool):
        raise InputError(f"the length must be an int, not {length!r}")
    if length < 1:
        raise InputError("the length must be at least 1")
    return int(length)


def positive(number: object, name: str) -> Fraction:
    value = exact(number)
    if value <= 0:
        raise InputError(f"{name} must be positive")
    return value


def witness_for(certificate: object, *kinds: str) -> Node:
    """The witness of a verified certificate of one of these kinds."""
    if not isinstance(certificate, Certificate):
        raise InputError(
            f"expected a Certificate, found {type(certificate).__name__};"
            " Certificate.load reads one from a file"
        )
    if certificate.verdict.kind not in kinds:
        raise InputError(
            f"expected a certificate of kind {' or '.join(map(repr, kinds))},"
            f" found one of kind {certificate.verdict.kind!r}"
        )
    return witness_of(certificate)
