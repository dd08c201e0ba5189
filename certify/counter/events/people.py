"""Keeping the earliest units of each person. Section 6 of proofs/privacy.md says why this is right.

A row has as many units as the sizes of its counted cells add up to. A person's rows are in the
order of their times, and rows of one time in the order of their cells. Within a row, the columns
come in turn. So neither the order of the log nor anyone else's rows have any part in what is kept.
"""

import hashlib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from ...kernel.errors import InputError
from ..streams.decoding import is_garbled
from .calendar import Integers
from .cells import converted

LEAST_ROWS_TO_SORT = 2**20
NOBODY = {"", "\\N", "NULL", "<NA>"}  # as databases and pandas write a missing value
_WHOLE_FLOAT = re.compile(r"(-?[0-9]+)\.0+")


@dataclass(frozen=True)
class Rows:
    people: Integers  # each by their number
    instants: Integers
    amounts: Integers  # with a column for each counted one

    def __len__(self) -> int:
        return len(self.people)

    def at(self, chosen: np.ndarray | slice) -> Self:
        return type(self)(self.people[chosen], self.instants[chosen], self.amounts[chosen])

    def units(self) -> Integers:
        sizes: Integers = np.abs(self.amounts).sum(axis=1)
        return sizes


class People:
    """`used` has the units that earlier runs counted of each person, by their digest."""

    def __init__(self, most: int, columns: int, salt: bytes, used: Mapping[str, int]) -> None:
        self._most = most
        self._salt = salt
        self._number_of_digest = {digest: number for number, digest in enumerate(used)}
        self._number_of = cache(self._find_number)
        self._used = list(used.values())  # by number
        nothing = np.zeros(0, dtype=np.int64)
        self._parts = [Rows(nothing, nothing, np.zeros((0, columns), dtype=np.int64))]
        self._unsorted = 0

    def numbers_of(self, cells: Sequence[str], column: str) -> Integers:
        """A number for the person in each cell. Raises BadCell."""
        return np.array(converted(self._number_of, cells, column), dtype=np.int64)

    def capped(self, amounts: Sequence[Sequence[int]]) -> Integers:
        """From columns to rows of 64 bits. No more of a cell than the bound could ever be kept."""
        try:
            exact = np.array(amounts, dtype=np.int64)
        except OverflowError:
            exact = np.array(amounts, dtype=object)
        return np.array(np.clip(exact, -self._most, self._most), dtype=np.int64).T

    def add(self, rows: Rows) -> None:
        self._parts.append(rows.at(rows.units() > 0))
        self._unsorted += len(rows)
        if self._unsorted >= max(LEAST_ROWS_TO_SORT, len(self._parts[0])):
            self._parts = [self._earliest()[0]]  # rows that come later can only push others out
            self._unsorted = 0

    def kept(self) -> Rows:
        """The rows that count, with each person's last one cut down to fit."""
        rows, room = self._earliest()
        for column in rows.amounts.T:
            taken = np.minimum(np.abs(column), room)
            column[:] = np.sign(column) * taken
            room -= taken
        return rows

    def used_after(self, rows: Rows) -> dict[str, int]:
        """Note these kept rows as counted, and give the units of everyone who has used any."""
        used = np.array(self._used, dtype=np.int64)
        np.add.at(used, rows.people, rows.units())
        self._used = used.tolist()
        pairs = zip(self._number_of_digest, self._used, strict=True)
        return {digest: units for digest, units in pairs if units > 0}

    def _earliest(self) -> tuple[Rows, Integers]:
        """The rows of which some unit is kept, and how many units are left when each begins."""
        rows = Rows(
            np.concatenate([part.people for part in self._parts]),
            np.concatenate([part.instants for part in self._parts]),
            np.concatenate([part.amounts for part in self._parts]),
        )
        self._parts = []
        rows = rows.at(_order_of(rows))

        units = rows.units()
        before_row = np.cumsum(units) - units
        before_person = before_row[np.searchsorted(rows.people, rows.people)]
        allowance = self._most - np.array(self._used, dtype=np.int64)
        room = allowance[rows.people] - (before_row - before_person)
        return rows.at(room > 0), room[room > 0]

    def _find_number(self, cell: str) -> int:
        name = _name_in(cell).encode(errors="surrogatepass")
        digest = hashlib.blake2b(name, digest_size=16, salt=self._salt).hexdigest()
        number = self._number_of_digest.setdefault(digest, len(self._used))
        if number == len(self._used):
            self._used.append(0)
        return number


def _order_of(rows: Rows) -> Integers:
    """By person, then time, then cells. One lexsort would do, but takes three times as long."""
    order = np.argsort(rows.instants)
    instants = rows.instants[order]
    ties_with_next = np.diff(instants, append=-1) == 0
    is_tied = ties_with_next | np.roll(ties_with_next, 1)
    tied = rows.at(order[is_tied])
    last_key_first = [*tied.amounts.T[::-1], tied.instants]
    order[is_tied] = order[is_tied][np.lexsort(last_key_first)]

    places = np.arange(len(rows))
    by_person_then_place = np.sort(rows.people[order] * len(rows) + places)
    return np.asarray(order[by_person_then_place % max(len(rows), 1)])


def _name_in(cell: str) -> str:
    """One person must have one name in every export, or they would get a second allowance.

    States hold digests of these names, so this may never change.
    """
    name = unicodedata.normalize("NFC", cell.strip())
    if name in NOBODY:
        raise InputError("the person is missing; leave out such rows, or say whose they are")
    if is_garbled(name):
        raise InputError("the name is garbled, so two people might be taken for one; save as UTF-8")
    whole = _WHOLE_FLOAT.fullmatch(name)  # pandas writes 17 as 17.0 once a column has had a gap
    return whole[1] if whole else name
