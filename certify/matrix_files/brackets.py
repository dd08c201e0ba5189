"""A matrix in brackets, as JSON, Python, NumPy, MATLAB, Julia and Mathematica write it.

The text is only split, never evaluated.
"""

import re
from collections.abc import Iterator

from ..kernel.errors import InputError
from ..text import quoted
from .cells import ABRIDGED, ELLIPSIS
from .lines import Row, line_at, numbered, require_alone
from .request import Array, Request
from .table import read_rows

# Not IPython's Out[1]: nor pandas' [9 rows x 9 columns].
_OPENING = (
    r"\[ *\n|(?:[\[{](?!\d+\][:=]|\d+ rows)|\((?=\s*\())\s*+"
    r"(?:[-+−.\d\[{(]|\"[-\d]|(?i:true|false|np\.|fraction\())"
)
_STARTS = re.compile(rf"\s*(?:\w+\()?(?:{_OPENING})")
_ENDS = re.compile(r"[\]})](?:[\s;.'T]*+|\s*[*/^].*\s*)\Z")
# Only calls and types that leave the entries as they are written.
_CALL = re.compile(
    r"(?<![\w.])(?:(?:\w+\.)*(?i:(?:as|device)?array|matrix|(?:as_)?tensor|constant|sparse)"
    r"\(\s*|(?:Float|U?Int|Rational|Bool|Any|Real|Big)[\w{}]*)\Z"
)
_KEYWORDS = r"""(?:\s*,\s*(?:\w+\s*=\s*(?:\([\d, ]*\)|[\w.:<>'"]+))?)*+\s*\)"""
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:float|u?int)\d+\(([^()\n]*)\)")
_RATIO = re.compile(r"\b(?:Fraction|Rational)\((-?\d+), *(\d+)\)")
_BRACKET = re.compile(r"(?P<opens>[\[{(])|[\]})](?P<another>(?=[\s,]*[\[{(]))?")
_NESTED = re.compile(r"(?:\s|\.\.\.)*+[\[{(]")
_INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")
_BETWEEN_ROWS = re.compile(r"[\s,;\[\]{}()]*+")
_CONTINUATION = re.compile(r"(?<=\S) *+\.\.\. *+(?=\n)")
_FLAT_ROW = re.compile(r"[^;\s\0](?:[,\0]\s*\n|[^;\n])*+")


def is_bracketed(text: str) -> bool:
    """A table's title or labels may hold brackets too, but its last cell does not."""
    closed = _ENDS.search(text.rstrip()[-200:])
    return bool(_STARTS.match(text) or (closed and re.search(_OPENING, text)))


def read_bracketed(text: str, comments: dict[int, str], request: Request) -> Array:
    text = _RATIO.sub(r"\1/\2", _SCALAR.sub(r"\1", text)).replace("*^", "e")
    opening = re.search(_OPENING, text)
    if opening is None:
        raise InputError("it holds no numbers")
    start = opening.start()
    if text[start] == "(" and _CALL.search(text, max(0, start - 100), start + 1):
        start = text.index("(", start + 1)
    end = _end(text, start)
    call = _CALL.search(text, max(0, start - 100), start)
    closing = _KEYWORDS if call and "(" in call[0] else ""
    tail = re.compile(rf"{closing}\s*;?").match(text, end)
    require_alone(text, call.start() if call else start, tail.end() if tail else end, request)
    groups = list(_INNERMOST.finditer(text, start, end))
    if groups[0].span() == (start, end):
        rows = _flat_rows(text, start, end, request)
    else:
        rows = _nested_rows(text, start, end, groups)
    inside = range(line_at(text, start), line_at(text, end))
    marked = (
        _row(line, re.sub(r"[][;]", "", comments[line])) for line in comments if line in inside
    )
    return read_rows(rows, marked, request)


def _end(text: str, start: int) -> int:
    """Where the brackets close. Rows may also follow each other with none around them."""
    depth, deepest = 0, 2 if _NESTED.match(text, start + 1) else 1
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket["opens"] else -1
        if depth > deepest:
            raise InputError(
                f"line {line_at(text, bracket.start())} has a bracket inside a row; "
                "a matrix has 2 axes, and its entries must be plain numbers"
            )
        if depth == 0 and (deepest == 2 or bracket["another"] is None):
            return bracket.end()
    raise InputError(f"the bracket in line {line_at(text, start)} is never closed")


def _flat_rows(text: str, start: int, end: int, request: Request) -> Iterator[Row]:
    """[1 0; 1 1], where a semicolon or a new line ends a row."""
    matlab = ";" in text[start:end]
    if request.toeplitz and not matlab:  # NumPy wraps a long vector
        yield _row(line_at(text, start), text[start + 1 : end - 1])
        return
    if matlab:  # it continues a line with three dots, where NumPy leaves entries out
        text = _CONTINUATION.sub(lambda dots: "\0" * len(dots[0]), text)
    for line, match in numbered(text, _FLAT_ROW.finditer(text, start + 1, end - 1)):
        yield _row(line, match[0].replace("\0", " "))


def _nested_rows(text: str, start: int, end: int, groups: list[re.Match[str]]) -> Iterator[Row]:
    """[[1, 0], [1, 1]], where each inner pair of brackets is a row."""
    for line, group in numbered(text, groups):
        _require_no_cell(text, start, group.start())
        if (
            group is not groups[0]
            and "," in group[1]
            and not text[start : group.start()].strip(" ")
        ):
            raise InputError(
                f"line {line} has lists side by side, which are columns in Julia and rows "
                "elsewhere; put a comma between rows"
            )
        start = group.end()
        yield _row(line, group[1])
    _require_no_cell(text, start, end)


def _require_no_cell(text: str, start: int, end: int) -> None:
    between = _BETWEEN_ROWS.match(text, start, end)
    if between and between.end() < end:
        found = text[between.end() : end].split()[0].rstrip(",")
        cause = ABRIDGED if ELLIPSIS.fullmatch(found) else f"{quoted(found)} is in no row"
        raise InputError(f"line {line_at(text, between.end())}: {cause}")


def _row(line: int, text: str) -> Row:
    text = text.replace("\n", " ").strip()
    return Row(line, text.removesuffix(","), "," if "," in text else " ")
