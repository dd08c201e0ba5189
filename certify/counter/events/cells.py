"""Reading a column of cells at once, and still saying which one was bad."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ...kernel.errors import InputError

Cell = TypeVar("Cell")
Value = TypeVar("Value")
Places = Callable[[int], str]  # where the cell with an index is, in the user's terms


def converted(
    convert: Callable[[Cell], Value], cells: Sequence[Cell], places: Places
) -> list[Value]:
    values: list[Value] = []
    try:
        values.extend(map(convert, cells))  # which keeps the values before a failure
    except InputError as error:
        raise error.at(places(len(values))) from None
    return values
