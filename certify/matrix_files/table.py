"""Tables of numbers: CSV and its relatives, and what MATLAB, Julia and pandas display."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from ..kernel.errors import InputError
from ..text import quoted
from .cells import ABRIDGED, ELLIPSIS, is_word, mostly_values, parse_cells
from .labels import Body, find_body
from .lines import FILLED_LINE, Row, line_at, numbered, rows_among
from .request import Array, Request
from .values import require_finite

_LABEL_LINES = 100  # room for titles and labels beside a matrix of the largest dimension
_SAMPLE_LINES = 20
_CELLS_AT_ONCE = 10_000
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}")
_BOOLEAN = re.compile(r"(?i)true|false")
_JULIA_TITLE = re.compile(r"(?m)^\d+(?:×\d+|-element) [A-Za-z].*:$")
_PRINTED_PLACE = re.compile(r"(?m)^ *+\((\d++), ?(\d++)\)[ \t]")  # SciPy's and MATLAB's (0, 1)
_MATLAB_LAYOUT = re.compile(
    r"(?m)^ *+(?:Columns? \d+(?: (?:through|and) \d+)?:?|[0-9.]+e[-+]\d+ +\*"
    r"|Common scale factor.*)$"
)


def read_table(text: str, comments: dict[int, str], request: Request) -> Array:
    if layout := _MATLAB_LAYOUT.search(text, 0, 1000):
        raise InputError(
            f"line {line_at(text, layout.start())}, {quoted(layout[0].strip())}, shows that it is "
            "displayed in pieces or to a scale; paste mat2str(R, 17), or use writematrix"
        )
    if julia := _JULIA_TITLE.search(text, 0, 1000):  # Julia shows a structural zero as a dot
        request.skip("title", line_at(text, julia.start()))
        text = text[: julia.start()] + text[julia.end() :].replace("⋅", "0")
    if request.triplets is not False and _PRINTED_PLACE.search(text, 0, 1000):
        text, request.triplets = _PRINTED_PLACE.sub(r"\1 \2 ", text), True
    rows = _split_rows(text, request)
    if not rows:
        raise InputError("it holds no numbers")
    separator = rows[0].separator
    widths = {len(row.cells()) for row in rows[-2:]}
    marked = (Row(line, _unterminated(text), separator) for line, text in comments.items())
    rows += rows_among((row for row in marked if len(row.cells()) in widths), max(widths), request)
    rows.sort(key=lambda row: row.line)
    body = find_body(rows, request)
    first, last = body.rows[0], body.rows[-1]
    if blanks := [row.line for row in rows if row.is_blank()]:
        request.skip("empty row", *blanks)
    if gaps := [line for line in blanks if first.line < line < last.line or separator == " "]:
        request.notes.append(f"skipped rows whose cells are all empty, first in line {gaps[0]}")
    if len(body.rows) > 1 and not body.left and not body.cells(first)[0] and not request.header:
        raise InputError(
            f"{_place(body, 0, 1, 0)}: the cell is empty; fill it in, with 0 for a zero, or use "
            "--header --index if the first row and column are labels"
        )
    matrix = _read_body(body, request)
    _warn_of_joined_matrices(body, matrix.shape[1], request)
    return matrix


def _warn_of_joined_matrices(body: Body, width: int, request: Request) -> None:
    """Blank lines and comments may part the levels of one R, but few levels are as tall as wide."""
    runs = groupby(enumerate(row.line for row in body.rows), lambda pair: pair[1] - pair[0])
    blocks = [block for _, run in runs if len(block := list(run)) >= max(width, 2)]
    if len(blocks) > 1:
        request.notes.append(
            f"joined the rows from line {blocks[1][0][1]} on to those above; if they are another "
            "matrix, give each its own file"
        )


def _bounded(rows: Iterable[Row], request: Request) -> list[Row]:
    """The rows, refused as soon as they pass a limit, and before any is split."""
    kept, entries, limits = [], 0, request.limits
    for row in rows:
        kept.append(row)
        if not request.triplets:
            limits.enforce("dimension", len(kept) - _LABEL_LINES, "the number of its rows")
        separator = None if row.separator == " " else row.separator
        cells = len(row.text.split(separator, limits.dimension + 3))
        limits.enforce("dimension", cells - 3, f"the number of cells in line {row.line}")
        entries += cells
        limits.enforce("entries", entries - 4 * limits.dimension, "the number of its cells")
    return kept


def read_rows(rows: Iterable[Row], comments: Iterable[Row], request: Request) -> Array:
    """The numbers in rows that have no labels. `comments` are those that stand among them."""
    kept = _bounded(rows, request)
    kept += rows_among(comments, len(kept[0].cells()) if kept else 0, request)
    return _read_body(Body(sorted(kept, key=lambda row: row.line)), request)


def _read_body(body: Body, request: Request) -> Array:
    """The numbers in rows that are all data."""
    if not body.rows:
        raise InputError("it holds no numbers")
    width = len(body.cells(body.rows[0]))
    request.admit((len(body.rows), width))
    decimal_commas = _has_decimal_commas(body)
    matrix = np.empty((len(body.rows), width))
    step = 1 + _CELLS_AT_ONCE // width
    for start in range(0, len(body.rows), step):
        cells = []
        for number, row in enumerate(body.rows[start : start + step], start):
            cells += body.cells(row)
            if len(cells) != (number + 1 - start) * width:
                raise _ragged(body, number)
        if decimal_commas:
            cells = [cell.replace(",", ".") if cell.count(",") == 1 else cell for cell in cells]
        values = parse_cells(cells, partial(_place, body, start, width), request.limits)
        if values.dtype == object:
            matrix = matrix.astype(object, copy=False)
        matrix[start : start + step] = values.reshape(-1, width)
    require_finite(matrix, [row.line for row in body.rows])
    return _with_booleans(matrix, body, request)


def _split_rows(text: str, request: Request) -> list[Row]:
    """The lines that are not empty, with the separator that finds most numbers in the last ones."""
    lines = numbered(text, FILLED_LINE.finditer(text))
    rows = _bounded((Row(line, _unterminated(match[0]), "\n") for line, match in lines), request)
    declared = re.fullmatch(r'(?i)"?sep=([,;\t| ])"?[,;\t]*', rows[0].text) if rows else None
    if declared:
        separator = declared[1]
        request.skip("title", rows.pop(0).line)
    else:  # a title or a note may use any punctuation
        last = [Row.alone(0, row.text[:10_000]) for row in reversed(rows[-_SAMPLE_LINES:])]
        candidates = dict.fromkeys(row.separator for row in last if mostly_values(row.filled()))
        separator = max(candidates or " ", key=partial(_count_values, last))
    return _bounded((replace(row, separator=separator) for row in rows), request)


def _count_values(rows: list[Row], separator: str) -> int:
    return sum(not is_word(cell) for row in rows for cell in Row(0, row.text, separator).filled())


def _unterminated(line: str) -> str:
    """Without the semicolon that ends a row in MATLAB."""
    if line.count(";") == 1 and re.search(r"[0-9.][, ]+[-+.0-9]", line):
        return line.rstrip(" ").removesuffix(";")
    return line


def _ragged(body: Body, number: int) -> InputError:
    first, row = body.rows[0], body.rows[number]
    for other in (first, row):
        if any(map(ELLIPSIS.fullmatch, other.cells())):
            return InputError(f"line {other.line}: {ABRIDGED}")
    count = len(body.cells(row))
    return InputError(
        f"row {number + 1} (line {row.line}) has {count} cell{'s' * (count != 1)}, but row 1 (line "
        f"{first.line}) has {len(body.cells(first))}; write every row in full, zeros too, and "
        "begin any other line with '# '"
    )


def _with_booleans(matrix: Array, body: Body, request: Request) -> Array:
    """True and False are 1 and 0, but among numbers they may be a formula's stray result."""
    spelled = (row for row in body.rows if any(letter in row.text for letter in "uUlL"))
    row = next((row for row in spelled if any(map(_BOOLEAN.fullmatch, body.cells(row)))), None)
    if row is None:
        return matrix
    entries = slice(2 if request.triplets else 0, None)
    if all(_BOOLEAN.fullmatch(cell) for other in body.rows for cell in body.cells(other)[entries]):
        request.booleans = True
    else:
        request.notes.append(f"read True or False among numbers as 1 or 0, in line {row.line}")
    return matrix


def _has_decimal_commas(body: Body) -> bool:
    """Whether cells hold commas, all of which are safe to read as decimal marks."""
    with_commas = (
        (row, cell)
        for row in body.rows
        if ('"' if row.separator == "," else ",") in row.text
        for cell in body.cells(row)
        if "," in cell
    )
    row, cell = next(with_commas, (None, ""))
    if row is None:
        return False
    for other in body.rows:
        if "." in other.text and "." in "".join(body.cells(other)):
            raise InputError(
                f"it mixes commas ({quoted(cell)} in line {row.line}) and points (line "
                f"{other.line}) in its numbers; use one decimal mark and no thousands separators"
            )
    could_group = _MAYBE_THOUSANDS.fullmatch
    if row.separator != ";" and could_group(cell) and all(could_group(c) for _, c in with_commas):
        raise InputError(
            f"the comma in {quoted(cell)} (line {row.line}) may mark decimals or thousands; "
            "write decimal points and no thousands separators"
        )
    return True


def _place(body: Body, start: int, width: int, position: int) -> str:
    number, column = start + position // width, position % width
    return f"row {number + 1}, column {column + 1} (line {body.rows[number].line})"
