"""Keeping the earliest units of each person. Section 6 of proofs/privacy.md says why this is right.

A row has as many units as the sizes of its counted cells add up to. A person's rows are in the
order of their times, and rows of one time in the order of their cells. Within a row, the columns
come in turn. So neither the order of the log nor anyone else's rows have any part in what is kept.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np

from .calendar import Integers
from .cells import Places, converted
from .names import MAYBE_NOBODY, text_of

LEAST_ROWS_TO_SORT = 2**20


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
    """Each has `most` units in each span of time. `spans_of` numbers the spans of some instants.

    `used` has the units that are counted of each person, by their digest.
    """

    def __init__(
        self,
        most: int,
        columns: int,
        digest_of: Callable[[str], str],
        spans_of: Callable[[Integers], Integers],
        used: dict[str, int],
    ) -> None:
        self.used = used
        self.capped_rows = 0  # so far, those that lose a unit or more
        self._most = most
        self._digest_of = digest_of
        self._spans_of = spans_of
        self._number_of = cache(self._find_number)
        self._marker: str | None = None  # the first cell that may mean nobody
        self._number_of_digest: dict[str, int] = {}
        self._digests: list[str] = []  # by number
        self._allowances: list[int] = []  # by number
        nothing = np.zeros(0, dtype=np.int64)
        self._parts = [Rows(nothing, nothing, np.zeros((0, columns), dtype=np.int64))]
        self._unsorted = 0

    def add(
        self, names: Sequence[Any], places: Places, instants: Integers, amounts: list[list[int]]
    ) -> None:
        """`amounts` has the cells of each counted column. With none, each row counts 1."""
        if set(map(type, names)) != {str}:
            names = converted(text_of, names, places)
        had_marker = self._marker is not None
        people = np.array(converted(self._number_of, names, places), dtype=np.int64)
        if self._marker is not None and not had_marker:
            warnings.warn(
                f"{places(names.index(self._marker))}: the name looks like a marker of a missing"
                " value. It counts as one person, so epsilon does not cover whoever such rows"
                " belong to; leave them out, or say whose they are",
                stacklevel=1,
            )
        cells = self._clipped(amounts) if amounts else np.ones((len(people), 1), dtype=np.int64)
        rows = Rows(people, instants, cells)
        self._parts.append(rows.at(rows.units() > 0))
        self._unsorted += len(rows)
        if self._unsorted >= max(LEAST_ROWS_TO_SORT, len(self._parts[0])):
            self._parts = [self._earliest()[0]]  # rows that come later can only push others out
            self._unsorted = 0

    def kept(self) -> Rows:
        """The rows that count, with each person's last one cut down to fit."""
        rows, room = self._earliest()
        self.capped_rows += int(np.count_nonzero(rows.units() > room))
        for column in rows.amounts.T:
            taken = np.minimum(np.abs(column), room)
            column[:] = np.sign(column) * taken
            room -= taken
        return rows

    def spend(self, rows: Rows) -> dict[str, int]:
        """Note these kept rows as counted, and give the entries of `used` that this changes."""
        people, person_of_row = np.unique(rows.people, return_inverse=True)
        units = np.zeros(len(people), dtype=np.int64)
        np.add.at(units, person_of_row, rows.units())
        pairs = zip(map(self._digests.__getitem__, people.tolist()), units.tolist(), strict=True)
        changed = {digest: self.used.get(digest, 0) + more for digest, more in pairs}
        self.used.update(changed)
        return changed

    def _clipped(self, amounts: Sequence[Sequence[int]]) -> Integers:
        """From columns to rows of 64 bits. One unit past the cap still shows that a cell is cut."""
        try:
            exact = np.array(amounts, dtype=np.int64)
        except OverflowError:
            exact = np.array(amounts, dtype=object)
        return np.array(np.clip(exact, -self._most - 1, self._most + 1), dtype=np.int64).T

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
        is_first = np.diff(rows.people, prepend=-1) != 0  # of its person in its span
        is_first |= np.diff(self._spans_of(rows.instants), prepend=-1) != 0
        before_span = np.maximum.accumulate(before_row * is_first)
        room = np.array(self._allowances, dtype=np.int64)[rows.people] - (before_row - before_span)
        self.capped_rows += int(np.count_nonzero(room <= 0))
        return rows.at(room > 0), room[room > 0]

    def _find_number(self, cell: str) -> int:
        if self._marker is None and MAYBE_NOBODY.fullmatch(cell):
            self._marker = cell
        digest = self._digest_of(cell)
        number = self._number_of_digest.setdefault(digest, len(self._digests))
        if number == len(self._digests):
            self._digests.append(digest)
            self._allowances.append(self._most - self.used.get(digest, 0))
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
