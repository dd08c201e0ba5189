"""Noticing, from its labels alone, that a row of a table is not the next step.

A row of totals counts each event twice, and a missing day moves every later step. In any language,
the label of a total is vaguer than those of the steps: words among numbers, or nothing at all.
"""

import re
import warnings
from collections.abc import Sequence
from enum import IntEnum

from ...kernel.errors import InputError
from ...support.text import TOTAL_LABEL
from ..events.calendar import microseconds_of
from ..events.times import moment_of

MOST_WARNINGS = 10
UNEVEN = 1.4  # the ratio of two gaps that neither months nor summer time explain
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[-+/:.,0-9TZ ]*(?:UTC|GMT)?")
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d_]{2}")  # one letter alone may be the T of a time


class LabelShape(IntEnum):
    """From the vaguest to the most exact."""

    BLANK = 0
    WORDS = 1
    WORDS_AND_NUMBERS = 2
    NUMBERS = 3


def shape_of(label: str) -> LabelShape:
    if _DIGIT.search(label):
        return LabelShape.WORDS_AND_NUMBERS if _WORD.search(label) else LabelShape.NUMBERS
    return LabelShape.WORDS if label else LabelShape.BLANK


class LabelWatch:
    """The labels are the cells before the counted ones, or else the first cell after them."""

    def __init__(self, width: int, counted: Sequence[int]) -> None:
        others = [place for place in range(width) if place not in counted]
        self._places = [place for place in others if place < min(counted)] or others[:1]
        self._rows = 0
        self._first_line = 0
        self._usual: list[LabelShape] = []  # by label, the more exact of the first two rows
        self._follows_step = False
        self._warnings = 0
        self._dated: int | None = None  # which label is a date
        self._spacing = _SpacingWatch()

    def see(self, number: int, cells: list[str]) -> None:
        """Raise InputError for a row that is surely a total, and warn of one that may be."""
        if not self._places:
            return
        labels = [cells[place].strip() for place in self._places]
        shapes = list(map(shape_of, labels))
        self._rows += 1
        if self._rows <= 2:
            self._learn(number, labels, shapes)

        says_total = bool(TOTAL_LABEL.fullmatch(cells[0].strip()))
        has_words_for_date = self._dated is not None and shapes[self._dated] is LabelShape.WORDS
        if (says_total and self._follows_step) or has_words_for_date:
            raise InputError(
                f"line {number}: the row is labelled as a total, so it would count events twice",
                cure="remove it",
            )
        self._follows_step = not says_total  # the first column may say "total" in every row

        if shapes != self._usual and _is_vaguer(shapes, self._usual):
            self._warn_of_total(number)
        elif self._dated is not None:
            self._spacing.see(number, labels[self._dated])

    def _learn(self, number: int, labels: list[str], shapes: list[LabelShape]) -> None:
        if self._rows == 1:
            self._first_line = number
            self._usual = shapes
        elif _is_vaguer(self._usual, shapes):
            self._warn_of_total(self._first_line)
            self._usual = list(map(max, self._usual, shapes))
        if self._dated is None:
            dated = (place for place, label in enumerate(labels) if _DATE.fullmatch(label))
            self._dated = next(dated, None)

    def _warn_of_total(self, number: int) -> None:
        self._warnings += 1
        if self._warnings <= MOST_WARNINGS:
            last = "; later ones get no warning" if self._warnings == MOST_WARNINGS else ""
            warnings.warn(
                f"line {number}: the row is not labelled like the others. It is counted as a step;"
                f" if it is a total, its events count twice, and epsilon does not cover them{last}",
                stacklevel=1,
            )


def _is_vaguer(shapes: list[LabelShape], others: list[LabelShape]) -> bool:
    return any(shape < other for shape, other in zip(shapes, others, strict=True))


class _SpacingWatch:
    """Warns once if the dates do not rise evenly."""

    def __init__(self) -> None:
        self._latest: int | None = None  # in microseconds from the start of 1970
        self._first_gap: int | None = None
        self._has_warned = False

    def see(self, number: int, label: str) -> None:
        previous = self._latest
        try:
            self._latest = microseconds_of(moment_of(label))
        except InputError:
            return
        if previous is None or self._has_warned:
            return
        gap = self._latest - previous
        if gap == self._first_gap:
            return
        self._first_gap = self._first_gap or gap
        if gap <= 0 or not 1 / UNEVEN < gap / self._first_gap < UNEVEN:
            self._has_warned = True
            warnings.warn(
                f"line {number}: the dates do not rise evenly, but each row is counted as the next"
                " step. If a step with no events has no row, epsilon does not cover the totals;"
                " give --time COLUMN, so that a calendar fixes the steps",
                stacklevel=1,
            )
