"""The numbers in a text file. Integers and fractions are exact; decimals are float64."""

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice

import numpy as np

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.arrays import Array
from ...support.number_text import parse_number
from ...support.text import quoted
from ..refusals import COMPLEX_CURE, abridged, damaged
from ..values import FLOATS_SKIP_INTEGERS_FROM, fits_float
from .lines import line_at

# In any language: #N/A, #NV, #DIV/0!, #¡VALOR!, #Н/Д, and #### for a narrow column.
SPREADSHEET_ERROR = r"#(?!TODO|NOTE|FIXME)(?:#+|[^\sa-z1-9,;|#]{2,}+|[^\s,;|#]+[!?]|n/a)"
ELLIPSIS = re.compile(r"\.\.\.?|[…⋮⋯⋱]|\\[cdlv]?dots")
_NAMED = {"true": 1.0, "false": 0.0} | {
    sign + name: math.nan if name == "nan" else math.inf
    for sign in ("", "+", "-")
    for name in ("nan", "inf", "infinity")
}
# What programs write for a missing value or for NaN, and the empty cell.
_MISSING = re.compile(
    rf"{SPREADSHEET_ERROR}|(?i:|n/?a|<na>|null|none|missing|undefined|indeterminate|[-–—?.]|--"
    r"|(?:err|fehler):\d+|[-+]?(?:\d[.,]#\w+|[qs]?nan(?:[qs]|\d+|\(\w*\))?|∞))"
)
_REAL = r"(?:\d[\d_]*+[.,]?\d*+|[.,]\d++)(?:[eEdD][-+−]?\d++)?"
_NUMBER = re.compile(rf"[-+−–]?{_REAL}(?: ?//? ?{_REAL})?")
_COMPLEX = re.compile(rf"\(?(?:[-+]?{_REAL} ?[-+] ?)?[-+]?{_REAL} ?(?:[ij]|im|\*I)\)?")
# Such as ½, 1/sqrt(2), 50% and 2^3.
_FORMULA = re.compile(
    r"(?i)^[-+−(=\d.*/ ]*+(?:[¼-¾⅐-⅞√π]|\\[a-z]?frac|pi\b"
    r"|(?:\w+\.|\\)?(?:sqrt|exp|log|sin|cos)[(\[{](?:\d|pi))"
    r"|^[-+−=]?[\d.,]++ ?(?:%|[*^][-*^\d.]++)$"
)
_JULIA_FRACTION_BAR = re.compile(r"(?<=\d)//(?=\d)")
_FORTRAN_EXPONENT = re.compile(r"(?<=[0-9.])[dD](?=[-+]?[0-9])")
_CELL = re.compile(r"\S+")
_CHUNK = re.compile(r"(?s).{1,1000000}\S*")  # it never ends inside a number


def is_word(cell: str) -> bool:
    """Whether a cell can be a label: it is no number, nor what is written in place of one."""
    return not (
        _NUMBER.fullmatch(cell)
        or _MISSING.fullmatch(cell)
        or _COMPLEX.fullmatch(cell)
        or _FORMULA.match(cell)
        or cell.lower() in _NAMED
    )


def mostly_values(cells: Sequence[str]) -> bool:
    """Whether there are cells, and at most half of them are words."""
    words = sum(map(is_word, cells))
    return bool(cells) and 2 * words <= len(cells)


def parse_cells(cells: Sequence[str], place: Callable[[int], str], limits: Limits) -> Array:
    """A vector of float64, or of objects if some cell needs that. `place` names a position."""
    values = _as_floats(cells, limits)
    # float() is wrong about long integers, and silent about exponents that are out of range.
    reliable = (np.abs(values) < FLOATS_SKIP_INTEGERS_FROM) & (values != 0)
    doubtful = np.flatnonzero(~reliable)
    spellings = [cells[position] for position in doubtful.tolist()]
    parsed = {}
    for cell in dict.fromkeys(spellings):
        try:
            parsed[cell] = _parse_cell(cell, limits)
        except InputError as error:
            raise error.at(place(cells.index(cell))) from None
    if not all(isinstance(value, float) for value in parsed.values()):
        values = values.astype(object)
    values[doubtful] = [parsed[cell] for cell in spellings]
    return values


def _as_floats(cells: Sequence[str], limits: Limits) -> Array:
    """The quick way, which suits nearly every file. It gives NaN where it cannot be used."""
    longest = max(map(len, cells), default=0)
    if longest <= limits.digits and "".join(cells).isascii():
        try:
            return np.fromiter(map(float, cells), np.float64, len(cells))
        except ValueError:
            pass
    return np.full(len(cells), np.nan)


def _parse_cell(cell: str, limits: Limits) -> float | Fraction:
    if cell.lower() in _NAMED:
        return _NAMED[cell.lower()]
    if ELLIPSIS.fullmatch(cell):
        raise abridged()
    if _MISSING.fullmatch(cell):
        found = f"holds {quoted(cell)}, not a number" if cell else "is empty"
        raise InputError(f"the cell {found}", cure="fill it in, with 0 for a zero")
    if _COMPLEX.fullmatch(cell):
        raise InputError(f"{quoted(cell)} is complex", cure=COMPLEX_CURE)
    spelling = _JULIA_FRACTION_BAR.sub("/", cell)
    spelling = _FORTRAN_EXPONENT.sub("e", spelling)
    value = parse_number(spelling, limits)
    is_decimal = "/" not in spelling and re.search("[.eE]", spelling)
    if not is_decimal:
        return float(value) if fits_float(value) else value
    try:
        return float(value)
    except OverflowError:
        raise InputError(
            f"{quoted(cell)} is too large for a float64", cure="rescale the matrix"
        ) from None


def read_entries(text: str, start: int, end: int, count: int, width: int, limits: Limits) -> Array:
    """The declared `count` entries, of `width` numbers between white space, in text[start:end]."""
    limits.enforce("entries", count, f"a list of {count:,} entries")
    pieces = [np.empty(0)]
    seen = 0

    def place(position: int) -> str:
        """Of a number in the chunk that is being parsed."""
        cell = next(islice(_CELL.finditer(text, chunk.start()), position, None))
        entry = (seen + position) // width + 1
        return f"line {line_at(text, cell.start())}, entry {entry}"

    for chunk in _CHUNK.finditer(text, start, end):
        numbers = parse_cells(chunk[0].split(), place, limits)
        pieces.append(numbers)
        seen += len(numbers)
        if seen > count * width:
            raise InputError(f"it holds more than the {count:,} entries that it declares")
    if seen < count * width:
        raise damaged("matrix", f"it declares {count:,} entries and holds {seen // width:,}")
    return np.concatenate(pieces).reshape(count, width)
