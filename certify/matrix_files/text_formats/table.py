"""Tables of numbers: CSV and its relatives, and what MATLAB, Julia and pandas display."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from ...kernel.errors import InputError
from ..reading import Log, ReadOptions, Stored
from ..refusals import FlagNeeded
from .body import Body, read_body, within_limits
from .cells import is_word, mostly_values
from .labels import find_body
from .lines import FILLED_LINE, SAMPLE_CHARACTERS, Row, line_at, numbered
from .surroundings import Comments, rows_among

_SAMPLE_LINES = 20
_HEAD_CHARACTERS = 1000  # a display shows what it is within these
_DECLARED_SEPARATOR = re.compile(r'(?i)"?sep=([,;\t| ])"?[,;\t]*')  # Excel's first line
_TWO_NUMBERS = re.compile(r"[0-9.][, ]+[-+.0-9]")
_JULIA_TITLE = re.compile(r"(?m)^\d+(?:×\d+|-element) [A-Za-z].*:$")
_PRINTED_PLACE = re.compile(r"(?m)^ *+\((\d++), ?(\d++)\)[ \t]")  # SciPy's and MATLAB's (0, 1)


def read_table(text: str, comments: Comments, options: ReadOptions, log: Log) -> Stored:
    if title := _JULIA_TITLE.search(text, 0, _HEAD_CHARACTERS):
        log.skip("title", line_at(text, title.start()))
        below = text[title.end() :].replace("⋅", "0")  # Julia shows a structural zero as a dot
        text = text[: title.start()] + below
    if options.triplets is not False and _PRINTED_PLACE.search(text, 0, _HEAD_CHARACTERS):
        text = _PRINTED_PLACE.sub(r"\1 \2 ", text)
        table = _read_plain_table(text, comments, replace(options, triplets=True), log)
        return replace(table, triplets=True)
    return _read_plain_table(text, comments, options, log)


def _read_plain_table(text: str, comments: Comments, options: ReadOptions, log: Log) -> Stored:
    rows = _split_rows(text, options, log)
    if not rows:
        raise InputError("it holds no numbers")
    rows += _rows_taken_for_comments(rows, comments, log)
    rows.sort(key=lambda row: row.line)
    body, names = find_body(rows, options, log)
    _skip_blank_rows(rows, body, log)
    _require_corner(body, options)
    stored = read_body(body, options, log)
    _warn_of_joined_matrices(body, stored.values.shape[1], log)
    return replace(stored, column_names=names)


def _split_rows(text: str, options: ReadOptions, log: Log) -> list[Row]:
    """The lines that are not empty, all with one separator."""
    lines = numbered(text, FILLED_LINE.finditer(text))
    unsplit = (Row(line, _unterminated(match[0]), "\n") for line, match in lines)
    rows = within_limits(unsplit, options)
    declared = _DECLARED_SEPARATOR.fullmatch(rows[0].text) if rows else None
    if declared:
        separator = declared[1]
        log.skip("title", rows.pop(0).line)
    else:
        separator = _best_separator(rows)
    return within_limits((Row(row.line, row.text, separator) for row in rows), options)


def _best_separator(rows: list[Row]) -> str:
    """The one that finds most numbers in the last rows. A title may use any punctuation."""
    last_rows = reversed(rows[-_SAMPLE_LINES:])
    sample = [Row.alone(row.line, row.text[:SAMPLE_CHARACTERS]) for row in last_rows]
    suggested = dict.fromkeys(row.separator for row in sample if mostly_values(row.filled()))
    return max(suggested, key=partial(_count_values, sample), default=" ")


def _count_values(rows: list[Row], separator: str) -> int:
    cells = (cell for row in rows for cell in replace(row, separator=separator).filled())
    return sum(not is_word(cell) for cell in cells)


def _unterminated(line: str) -> str:
    """Without the semicolon that ends a row in MATLAB."""
    if line.count(";") == 1 and _TWO_NUMBERS.search(line):
        return line.rstrip(" ").removesuffix(";")
    return line


def _rows_taken_for_comments(rows: list[Row], comments: Comments, log: Log) -> list[Row]:
    separator = rows[0].separator
    widths = {len(row.cells()) for row in rows[-2:]}
    candidates = (Row(line, _unterminated(text), separator) for line, text in comments.items())
    as_wide = (row for row in candidates if len(row.cells()) in widths)
    return rows_among(as_wide, max(widths), log)


def _skip_blank_rows(rows: list[Row], body: Body, log: Log) -> None:
    """Spreadsheets pad a table with them, but one inside it may stand for a row of zeros."""
    blanks = [row.line for row in rows if row.is_blank()]
    if not blanks:
        return
    log.skip("empty row", *blanks)
    inside = range(body.rows[0].line + 1, body.rows[-1].line)
    can_be_padding = rows[0].separator != " "
    doubtful = [line for line in blanks if line in inside or not can_be_padding]
    if doubtful:
        log.warn(f"skipped rows whose cells are all empty, first in line {doubtful[0]}")


def _require_corner(body: Body, options: ReadOptions) -> None:
    """An empty first cell suggests labels that were not recognised."""
    may_have_labels = len(body.rows) > 1 and not body.left and not options.header
    if may_have_labels and not body.first_row()[0]:
        raise FlagNeeded(
            f"{body.place(0, 0)}: the cell is empty",
            cure="fill it in, with 0 for a zero, or use --header --index if the first row and"
            " column are labels",
        )


def _warn_of_joined_matrices(body: Body, width: int, log: Log) -> None:
    """Blank lines and comments may part the levels of one R, but few levels are as tall as wide."""
    lines = [row.line for row in body.rows]
    after_gaps = [
        number for number in range(1, len(lines)) if lines[number] != lines[number - 1] + 1
    ]
    blocks = pairwise([0, *after_gaps, len(lines)])
    tall_from = [lines[start] for start, stop in blocks if stop - start >= max(width, 2)]
    if len(tall_from) > 1:
        log.warn(
            f"joined the rows from line {tall_from[1]} on to those above",
            cure="if they are another matrix, give each its own file",
        )
