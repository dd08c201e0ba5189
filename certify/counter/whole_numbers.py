"""The whole numbers that a program passes. No message shows one, since they are private."""

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..kernel.errors import InputError


def require_sequence(values: object, what: str) -> None:
    """A table or a mapping would yield its labels, and a set has no order."""
    is_unordered = isinstance(values, str | bytes | Mapping | Set)
    if is_unordered or getattr(values, "ndim", 1) != 1 or not isinstance(values, Iterable):
        raise InputError(
            f"expected a one-dimensional array or an iterable of {what}, not this"
            f" {type(values).__name__}"
        )


def whole_numbers(items: Iterable[object]) -> Iterator[int]:
    require_sequence(items, "items")
    return (whole(item, "each item", place) for place, item in enumerate(items))


def whole(value: Any, what: str, place: int | None = None) -> int:
    if isinstance(value, int | Integral | np.bool_):
        return int(value)
    found = f"a {type(value).__name__}"
    if isinstance(value, Real | Decimal):
        found += " that is not whole"
        with suppress(ValueError, OverflowError):
            if (number := int(value)) == value:  # type: ignore[arg-type]
                return number
    where = "" if place is None else f", at index {place}"
    raise InputError(f"{what} must be an int or another whole number; found {found}{where}")
