"""A sparse matrix as a table of triplets: a row number, a column number and a value."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..kernel.errors import InputError
from ..support.arrays import Array
from .reading import Log, ReadOptions, Stored, admit
from .refusals import FlagNeeded
from .values import FLOATS_SKIP_INTEGERS_FROM, are_indices, exact_matrix, from_triplets

_ROW_NAME = re.compile(r"(?i)i|r|rows?(?:[ _.]?(?:id|idx|ind|index|indices))?")
_COLUMN_NAME = re.compile(r"(?i)j|c|col(?:umn)?s?(?:[ _.]?(?:id|idx|ind|index|indices))?")


def read_triplets(table: Array, stored: Stored, options: ReadOptions, log: Log) -> Array:
    """The matrix that `table` lists. That is the exact form of `stored`."""
    if table.shape[1] != 3:
        raise InputError(
            f"--triplets needs 3 columns (row, column, value), but it has {table.shape[1]}"
        )
    table = table[:, _named_order(stored.column_names) or [0, 1, 2]]
    _require_places(table)
    size = None
    if options.header is not False and _has_size_line(table, log):
        size = table[0, :2]
        table = table[1:]
    # A factor of T has an entry in its first row or column, so a 0 shows where places start.
    first_place = min(1, int(table[:, :2].min()))
    if size is None:
        size = table[:, :2].max(axis=0) + 1 - first_place
    shape = int(size[0]), int(size[1])
    admit(shape, replace(options, triplets=False))

    places = table[:, :2].astype(np.int64)
    repeat = _first_repeat(places)
    if repeat is not None:
        row, column = places[repeat]
        log.warn(f"combined the values at repeated places, first at row {row}, column {column}")
    log.made_from(f"{len(table)} triplets counted from {first_place}")
    if not options.has_flags:
        log.warn("took the size of the matrix, and its first place, from printed triplets")
    rows, columns = (places - first_place).T
    values = table[:, 2].astype(bool) if stored.booleans else table[:, 2]
    return exact_matrix(from_triplets(shape, rows, columns, values))


def warn_of_triplets(table: Array, column_names: Sequence[str], log: Log) -> None:
    """Any list of triplets is also a matrix with three columns."""
    if table.shape[1] != 3:
        return
    cure = "use --triplets if each line is a row, a column and a value, or else --no-triplets"
    order = _named_order(column_names)
    if order and _begin_with_places(table[:, order]).all():
        raise FlagNeeded("its header names triplets", cure=cure)
    if _looks_like_triplets(table):
        log.warn("read it as a matrix of 3 columns, but it looks like triplets", cure=cure)


def _looks_like_triplets(table: Array) -> bool:
    if len(table) < 3 or not _begin_with_places(table).all():
        return False
    entries = table[1:] if _may_have_size_line(table) else table
    places = entries[:, :2].astype(float)
    columns = np.unique(places[:, 1])
    # A factor of T has an entry in every column.
    from_first_place = columns[0] == places.min() and columns[0] <= 1
    consecutive = len(columns) > 1 and columns[-1] - columns[0] + 1 == len(columns)
    # Without one of these, small matrices of zeros and ones would qualify.
    lists_no_zero = entries[:, 2].all()
    is_large = len(entries) > 3 and places.max() > 1
    telling = from_first_place and consecutive and (lists_no_zero or is_large)
    return bool(telling) and _first_repeat(places) is None


def _named_order(names: Sequence[str]) -> list[int] | None:
    """Where a header puts the row, the column and the value, if it says."""
    order = [
        position
        for pattern in (_ROW_NAME, _COLUMN_NAME)
        for position, name in enumerate(names)
        if pattern.fullmatch(name)
    ]
    if len(names) != 3 or len(order) != 2:
        return None
    return order + [position for position in range(3) if position not in order]


def _begin_with_places(table: Array) -> Array:
    """Whether the first two numbers of each row could be a row and a column."""
    return np.asarray(are_indices(table[:, :2], FLOATS_SKIP_INTEGERS_FROM).all(axis=1))


def _require_places(table: Array) -> None:
    valid = _begin_with_places(table)
    if not valid.all():
        number = int(np.argmin(valid))
        raise InputError(
            f"triplet {number + 1} begins {table[number, 0]}, {table[number, 1]}, "
            "but a row and a column are whole numbers, counted from 0 or 1"
        )


def _may_have_size_line(table: Array) -> bool:
    """Whether the first triplet could be the numbers of rows, columns and entries."""
    holds_the_rest = (table[0, :2] >= table[1:, :2]).all()
    count = table[0, 2]
    return bool(len(table) > 1 and holds_the_rest and count > 1 and count % 1 == 0)


def _has_size_line(table: Array, log: Log) -> bool:
    if not _may_have_size_line(table):
        return False
    declared = int(table[0, 2])
    following = len(table) - 1
    if declared != following:
        log.warn(
            f"read its first triplet as an entry; if that is a size line, it declares "
            f"{declared} entries, and {following} follow"
        )
        return False
    log.skip("size line")
    return True


def _first_repeat(places: Array) -> int | None:
    """The position of the first place that came before."""
    _, first_positions = np.unique(places, axis=0, return_index=True)
    is_repeat = np.ones(len(places), bool)
    is_repeat[first_positions] = False
    return int(np.argmax(is_repeat)) if is_repeat.any() else None
