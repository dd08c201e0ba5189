"""A CSV or TSV with a header, whether its rows are steps or events."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat, tee

from ...kernel.errors import InputError
from ...support.text import quoted
from ..column_names import tidy_name
from .decoding import NOT_TEXT, is_blank, is_garbled, lines_of
from .labels import LabelShape, shape_of

Record = tuple[int, list[str]]  # the line on which a row starts, and its cells

LONGEST_LINE = 2**20
LINES_AT_ONCE = 16
SEPARATORS = ",\t;|"
_ABOVE_HEADER = re.compile(rf'(?:"?sep=.)?[\s"{SEPARATORS}]*')  # an empty row, or a hint for Excel
_PSQL_FOOTER = re.compile(r"\([0-9]+ \w+\)")


def open_table(chunks: Iterable[bytes], names: Sequence[str], ended: bool) -> "InputTable | None":
    """Reads as far as the header, which must have these names. None if the input is empty.

    The cells under the first name must be of a kind that has digits: numbers, or times.
    """
    lines = lines_of(chunks, LONGEST_LINE, ended)
    for number, line in enumerate(lines, 1):
        if not _ABOVE_HEADER.fullmatch(line):
            _refuse_spaces(number, line, names)
            return InputTable(number, line, lines, names)
    return None


class InputTable:
    """`places` has the index of each of the names among the cells of a row."""

    def __init__(self, number: int, line: str, rest: Iterator[str], names: Sequence[str]) -> None:
        self.separator, self._rest = _separator(line, rest, names)
        self._quotes = _QuoteReader(self._rest, self.separator)
        self.header = self._quotes.cells(number, line)
        self.places = [_place(self.header, name, number, line) for name in names]
        self._next_number = number + len(self._quotes.lines)
        self._width: int | None = None  # of the first row

    def records(self) -> Iterator[Record]:
        """Each row as soon as it ends, with no cells if it is blank. Raises InputError."""
        return self._records(self._rest)

    def blocks(self, size: int) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """For about `size` characters at a time: the rows' lines, and their cells under each name.

        It is for rows whose order means nothing. So blank ones are skipped, and so is a header that
        comes again where files were joined.
        """
        while block := _first_lines(self._rest, size):
            numbers: Sequence[int]
            if cells := self._ordinary_cells(block):
                numbers = range(self._next_number, self._next_number + len(block))
                self._next_number += len(block)
            else:
                records = self._records(iter(block))
                rows = {number: row for number, row in records if row and row != self.header}
                numbers = list(rows)
                cells = list(chain.from_iterable(rows.values()))
            if numbers:
                yield numbers, [cells[place :: len(self.header)] for place in self.places]

    def _ordinary_cells(self, lines: list[str]) -> list[str] | None:
        """All the cells of these lines in one list, if each is a whole row with no quotes."""
        named = len(self.header)
        text = self.separator.join(lines)
        separator_counts = set(map(str.count, lines, repeat(self.separator)))
        if '"' in text or separator_counts != {named - 1} or self._width is None:
            return None
        cells = text.split(self.separator)
        key = self.places[0]
        keys = cells[key::named]
        has_blank_row = not all(map(str.strip, keys))
        repeats_header = self.header[key] in keys
        if has_blank_row or repeats_header:
            return None
        return cells

    def _records(self, lines: Iterator[str]) -> Iterator[Record]:
        """The rows that start on these lines. The last may run on into the rest."""
        self._quotes.rest = chain(lines, self._rest)
        for line in lines:
            number = self._next_number
            if '"' in line:
                cells = self._quoted_cells(number, line)
                self._next_number += len(self._quotes.lines)
            else:
                cells = line.split(self.separator)
                self._next_number += 1
            if len(cells) == self._width == len(self.header) and cells[self.places[0]].strip():
                yield number, cells  # as nearly all are
            elif self._is_blank(line, cells):
                yield number, []
            else:
                self._require_width(number, cells)
                yield number, cells[: len(self.header)]

    def _quoted_cells(self, number: int, line: str) -> list[str]:
        cells = self._quotes.cells(number, line)
        lines = self._quotes.lines
        if len(lines) > 1 and self._are_rows_alone(lines[0], lines[-1]):
            raise InputError(
                f"line {number}: a quote joins this whole row to line {number + len(lines) - 1}",
                cure="remove the stray quotes",
            )
        return cells

    def _are_rows_alone(self, first: str, last: str) -> bool:
        """A note's last line may have enough cells, but words where a row has a number."""
        rows = [line.split(self.separator) for line in (first, last)]
        if any(len(cells) != len(self.header) for cells in rows):
            return False
        first_key, last_key = (shape_of(cells[self.places[0]]) for cells in rows)
        return LabelShape.WORDS_AND_NUMBERS <= first_key <= last_key

    def _is_blank(self, line: str, cells: list[str]) -> bool:
        if len(self.header) == 1 and '"' in line:  # how pandas writes a missing value there
            return False
        return is_blank("".join(cells)) or (len(cells) == 1 and bool(_PSQL_FOOTER.fullmatch(line)))

    def _require_width(self, number: int, cells: list[str]) -> None:
        """Rows may end with a separator, if the first one does."""
        named = len(self.header)
        ends_with_separator = len(cells) == named + 1 and is_blank(cells[-1])
        if len(cells) == named or (ends_with_separator and self._width in (None, len(cells))):
            self._width = self._width or len(cells)
            return
        may_be_from_r = self._width is None and len(cells) == named + 1
        raise InputError(
            f"line {number}: the row has {len(cells)} cell{'s' if len(cells) > 1 else ''}, but the"
            f" header has {named}",
            cure="if R wrote it, give row.names = FALSE" if may_be_from_r else None,
        )


class _QuoteReader:
    """Reads one record with Python's csv, which takes further lines while a quote is open."""

    def __init__(self, rest: Iterator[str], separator: str) -> None:
        self.lines: list[str] = []  # of the latest record
        self.rest = rest
        self._separator = separator
        self._is_first_unread = False
        source = iter(self._next_line, None)
        self._reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)

    def cells(self, number: int, line: str) -> list[str]:
        self.lines = [line]
        self._is_first_unread = True
        with suppress(csv.Error):
            return next(self._reader)
        if self._separator == "\t" and len(self.lines) == 1 and line.count('"') % 2 == 0:
            # Many programs write TSV with no quoting, so that a quote is like any other character.
            return list(map(_unquoted, line.split("\t")))
        raise InputError(
            f"line {number}: a quoted cell is not closed, or has text after its closing quote,"
            f" or a cell is longer than {csv.field_size_limit():,} characters"
        )

    def _next_line(self) -> str | None:
        if self._is_first_unread:
            self._is_first_unread = False
        elif (following := next(self.rest, None)) is not None:
            self.lines.append(following)
        else:
            return None
        return self.lines[-1] + "\n"


def _first_lines(lines: Iterator[str], characters: int) -> list[str]:
    """About so many characters. Lines come several at a time, as a loop over each is slow."""
    block: list[str] = []
    while characters > 0 and (more := list(islice(lines, min(len(block) + 1, LINES_AT_ONCE)))):
        block += more
        characters -= len("".join(more)) + len(more)
    return block


def _refuse_spaces(number: int, header: str, names: Sequence[str]) -> None:
    words = [_unquoted(word) for word in header.removeprefix("#").split()]
    has_separator = any(separator in header for separator in SEPARATORS)
    if len(words) > 1 and not has_separator and names[0] in words:
        raise InputError(
            f"line {number}: spaces seem to separate the cells", cure="use commas or tabs"
        )


def _unquoted(cell: str) -> str:
    return cell[1:-1] if cell.startswith('"') and cell.endswith('"') else cell


def _separator(line: str, rest: Iterator[str], names: Sequence[str]) -> tuple[str, Iterator[str]]:
    """The separator with which the header has the most of the names, and the rest again."""
    wanted = {tidy_name(name).casefold() for name in names}
    scores = {}
    for separator in SEPARATORS:
        rest, trial = tee(rest)
        lines = (text + "\n" for text in chain([line], trial))
        with suppress(csv.Error):
            header = next(csv.reader(lines, delimiter=separator, skipinitialspace=True))
            found = wanted & {tidy_name(cell).casefold() for cell in header}
            scores[separator] = len(found), len(header)
    return max(scores, key=scores.__getitem__, default=","), rest


def _place(header: list[str], name: str, number: int, line: str) -> int:
    names = list(map(tidy_name, header))
    wanted = tidy_name(name)
    if wanted not in names:  # NumPy's savetxt writes its header as a comment
        names[0] = names[0].removeprefix("#").lstrip()
    if names.count(wanted) == 1:
        return names.index(wanted)
    if wanted in names:
        raise InputError(f"line {number}: the header has more than one column {quoted(name)}")
    if wanted.casefold() in map(str.casefold, names):
        cure = "one differs from it only in upper and lower case"
    elif is_garbled(line):
        cure = NOT_TEXT
    else:
        cure = "check the spelling, and that the header comes first, with no title above it"
    raise InputError(f"line {number}: the header has no column {quoted(name)}", cure=cure)
