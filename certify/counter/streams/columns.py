"""A stream as a table with a header: CSV or TSV. No message quotes any part of it."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, tee

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...text import TOTAL_LABEL, quoted
from .lines import NOT_TEXT, LineItems, blank_line, is_blank, is_garbled, item_of, lines_of

LONGEST_LINE = 2**20
SEPARATORS = ",\t;|"
_ABOVE_HEADER = re.compile(rf'(?:"?sep=.)?[\s"{SEPARATORS}]*')  # an empty row, or a hint for Excel
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}")


def read_columns(
    chunks: Iterable[bytes],
    names: Sequence[str],
    limits: Limits = DEFAULT_LIMITS,
    *,
    ended: bool = False,
) -> Iterator[LineItems]:
    """The named cells of each row, as soon as the row ends. A bad row raises InputError."""
    lines = (line.lstrip("\ufeff") + "\n" for line in lines_of(chunks, LONGEST_LINE, ended))
    filled = (pair for pair in enumerate(lines, 1) if not _ABOVE_HEADER.fullmatch(pair[1]))
    first, line = next(filled, (0, ""))
    if not line:
        return
    separator, lines_again = _separator(chain([line], lines), names)
    records = _records(lines_again, separator, first)
    _, header = next(records)
    places, blank, after_data = [_place(header, name, first) for name in names], None, False
    for number, cells in records:
        if is_blank("".join(cells)):
            blank = blank or number
        elif blank:
            raise blank_line(blank)
        elif len(cells) != len(header):
            raise InputError(
                f"line {number}: the row has {len(cells)} cell{'s' * (len(cells) > 1)}, but the"
                f" header has {len(header)}"
            )
        elif (is_total := bool(TOTAL_LABEL.fullmatch(cells[0]))) and after_data:
            raise InputError(
                f"line {number}: the row is labelled as a total, so it would count every event"
                " twice; remove it"
            )
        else:
            items, after_data = [], not is_total  # the first column may say "total" in every row
            for name, place in zip(names, places, strict=True):
                try:
                    items.append(_item(cells[place], separator, limits))
                except InputError as error:
                    raise InputError(f"line {number}, column {quoted(name)}: {error}") from None
            yield number, tuple(items)


def distinct_labels(names: Sequence[str]) -> tuple[str, ...]:
    labels = tuple(map(_label, names))
    for label in labels:
        if labels.count(label) > 1:
            raise InputError(
                f"the column {quoted(label)} is named twice, which would double epsilon"
            )
    return labels


def _label(name: str) -> str:
    """A column's name, without the differences that nobody can see."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def _records(lines: Iterator[str], separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, with the line on which it starts."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = first
    try:
        for cells in reader:
            yield number, cells
            number = first + reader.line_num
    except csv.Error:
        raise InputError(
            f"line {number}: a quoted cell is not closed, or has text after its closing quote,"
            f" or a cell is longer than {csv.field_size_limit():,} characters"
        ) from None


def _separator(lines: Iterator[str], names: Sequence[str]) -> tuple[str, Iterator[str]]:
    """The separator with which the header has the most of the names, and the same lines again."""
    wanted, scores = {_label(name).casefold() for name in names}, {}
    for separator in SEPARATORS:
        lines, trial = tee(lines)
        with suppress(csv.Error):
            header = next(csv.reader(trial, delimiter=separator, skipinitialspace=True))
            scores[separator] = len(wanted & {_label(c).casefold() for c in header}), len(header)
    return max(scores, key=scores.__getitem__, default=","), lines


def _place(header: list[str], name: str, number: int) -> int:
    labels, wanted = list(map(_label, header)), _label(name)
    if labels.count(wanted) == 1:
        return labels.index(wanted)
    if wanted in labels:
        raise InputError(f"line {number}: the header has more than one column {quoted(name)}")
    if wanted.casefold() in map(str.casefold, labels):
        cause = "one differs from it only in upper and lower case"
    elif is_garbled("".join(header)):
        cause = NOT_TEXT
    else:
        cause = "check the spelling, and that the header comes first, with no title above it"
    raise InputError(f"line {number}: the header has no column {quoted(name)}; {cause}")


def _item(cell: str, separator: str, limits: Limits) -> int:
    if is_blank(cell):
        raise InputError("the cell is empty; write 0 for a step with no events")
    # Where a comma marks decimals, tables have another separator, and 2.000 is two thousand.
    if separator != "," and _MAYBE_THOUSANDS.fullmatch(cell.strip()):
        raise InputError("the point may mark decimals or thousands; write the number without it")
    return item_of(cell, limits)
