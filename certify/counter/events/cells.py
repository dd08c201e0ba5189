"""Reading a column of cells at once, and still saying which one was bad."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from ...kernel.errors import InputError

Cell = TypeVar("Cell")
Value = TypeVar("Value")


class BadCell(Exception):
    """The caller knows the line or the row that `index` stands for."""

    def __init__(self, column: str, index: int, cause: str) -> None:
        super().__init__(cause)
        self.column = column
        self.index = index
        self.cause = cause


def converted(convert: Callable[[Cell], Value], cells: Sequence[Cell], column: str) -> list[Value]:
    """Each cell through `convert`, whose InputError becomes a BadCell."""
    with suppress(InputError):
        return list(map(convert, cells))
    values: list[Value] = []  # again, and slowly, to find the place
    try:
        for cell in cells:
            values.append(convert(cell))
    except InputError as error:
        raise BadCell(column, len(values), str(error)) from None
    return values
