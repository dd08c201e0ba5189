"""A matrix in brackets, as JSON, Python, NumPy, MATLAB, Julia and Mathematica write it.

The text is only split, never evaluated. json and ast.literal_eval each read one of these spellings,
and neither reads 1/3.
"""

import re
from collections.abc import Iterator

from ...kernel.errors import InputError
from ...support.text import quoted
from ..reading import Log, ReadOptions, Stored
from ..refusals import abridged
from .body import read_rows
from .cells import ELLIPSIS
from .lines import Row, line_at, numbered
from .surroundings import Comments, require_alone

# Not IPython's Out[1]: nor pandas' [9 rows x 9 columns]. A round bracket must hold another.
_OUTER_BRACKET = r"(?:[\[{](?!\d+\][:=]|\d+ rows)|\((?=\s*\())"
_ROW_OR_NUMBER = r"(?:[-+−.\d\[{(]|\"[-\d]|(?i:true|false|np\.|fraction\())"
_OPENING = re.compile(rf"\[ *\n|{_OUTER_BRACKET}\s*+{_ROW_OR_NUMBER}")
_STARTS = re.compile(rf"\s*(?:\w+\()?(?:{_OPENING.pattern})")
_ENDS = re.compile(r"[\]})](?:[\s;.'T]*+|\s*[*/^].*\s*)\Z")  # perhaps transposed or scaled
# Only calls and types that leave the entries as they are written.
_CALL = re.compile(
    r"(?<![\w.])(?:(?:\w+\.)*(?i:(?:as|device)?array|matrix|(?:as_)?tensor|constant|sparse)"
    r"\(\s*|(?:Float|U?Int|Rational|Bool|Any|Real|Big)[\w{}]*)\Z"
)
_KEYWORDS = r"""(?:\s*,\s*(?:\w+\s*=\s*(?:\([\d, ]*\)|[\w.:<>'"]+))?)*+\s*\)"""  # to a call's end
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:float|u?int)\d+\(([^()\n]*)\)")
_RATIO = re.compile(r"\b(?:Fraction|Rational)\((-?\d+), *(\d+)\)")
_BRACKET = re.compile(r"(?P<opens>[\[{(])|[\]})](?P<another>(?=[\s,]*[\[{(]))?")
_NESTED = re.compile(r"(?:\s|\.\.\.)*+[\[{(]")
_INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")
_BETWEEN_ROWS = re.compile(r"[\s,;\[\]{}()]*+")
_CONTINUATION = re.compile(r"(?<=\S) *+\.\.\. *+(?=\n)")
# A row goes on in the next line after a comma, or after the \0 that stands for a continuation.
_FLAT_ROW = re.compile(r"[^;\s\0](?:[,\0]\s*\n|[^;\n])*+")


def is_bracketed(text: str) -> bool:
    """A table's title or labels may hold brackets too, but its last cell does not."""
    closed = _ENDS.search(text.rstrip()[-200:])
    return bool(_STARTS.match(text) or (closed and _OPENING.search(text)))


def read_bracketed(text: str, comments: Comments, options: ReadOptions, log: Log) -> Stored:
    text = _with_plain_numbers(text)
    start = _start(text)
    end = _end(text, start)
    require_alone(text, *_span_with_call(text, start, end), log)
    groups = list(_INNERMOST.finditer(text, start, end))
    if groups[0].span() == (start, end):
        rows = _flat_rows(text, start, end, options)
    else:
        rows = _nested_rows(text, start, end, groups)
    lines = range(line_at(text, start), line_at(text, end))
    inner_comments = (
        _row(line, re.sub(r"[][;]", "", comment))
        for line, comment in comments.items()
        if line in lines
    )
    return read_rows(rows, inner_comments, options, log)


def _with_plain_numbers(text: str) -> str:
    """np.float64(0.5), Fraction(1, 2) and Mathematica's 5*^-1, as a table spells them."""
    text = _SCALAR.sub(r"\1", text)
    text = _RATIO.sub(r"\1/\2", text)
    return text.replace("*^", "e")


def _start(text: str) -> int:
    """Where the brackets open."""
    opening = _OPENING.search(text)
    if opening is None:
        raise InputError("it holds no numbers")
    start = opening.start()
    belongs_to_call = text[start] == "(" and _CALL.search(text, max(0, start - 100), start + 1)
    return text.index("(", start + 1) if belongs_to_call else start


def _end(text: str, start: int) -> int:
    """Where the brackets close. Rows may also follow each other with none around them."""
    nested = _NESTED.match(text, start + 1) is not None
    deepest = 2 if nested else 1
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket["opens"] else -1
        if depth > deepest:
            raise InputError(
                f"line {line_at(text, bracket.start())} has a bracket inside a row",
                cure="a matrix has 2 axes, and its entries must be plain numbers",
            )
        another_row_follows = not nested and bracket["another"] is not None
        if depth == 0 and not another_row_follows:
            return bracket.end()
    raise InputError(f"the bracket in line {line_at(text, start)} is never closed")


def _span_with_call(text: str, start: int, end: int) -> tuple[int, int]:
    """Widen the span of the brackets by a call such as array(..., dtype=float), and a semicolon."""
    call = _CALL.search(text, max(0, start - 100), start)
    closing = _KEYWORDS if call and "(" in call[0] else ""
    tail = re.compile(rf"{closing}\s*;?").match(text, end)
    return (call.start() if call else start), (tail.end() if tail else end)


def _flat_rows(text: str, start: int, end: int, options: ReadOptions) -> Iterator[Row]:
    """[1 0; 1 1], where a semicolon or a new line ends a row."""
    is_matlab = ";" in text[start:end]
    if options.toeplitz and not is_matlab:  # NumPy wraps a long vector
        yield _row(line_at(text, start), text[start + 1 : end - 1])
        return
    if is_matlab:  # it continues a line with three dots, where NumPy leaves entries out
        text = _CONTINUATION.sub(lambda dots: "\0" * len(dots[0]), text)
    for line, match in numbered(text, _FLAT_ROW.finditer(text, start + 1, end - 1)):
        yield _row(line, match[0].replace("\0", " "))


def _nested_rows(text: str, start: int, end: int, groups: list[re.Match[str]]) -> Iterator[Row]:
    """[[1, 0], [1, 1]], where each inner pair of brackets is a row."""
    read_to = start
    for line, group in numbered(text, groups):
        _require_no_cell(text, read_to, group.start())
        gap = text[read_to : group.start()]
        beside_the_last = group is not groups[0] and not gap.strip(" ")
        if beside_the_last and "," in group[1]:
            raise InputError(
                f"line {line} has lists side by side, which are columns in Julia and rows"
                " elsewhere",
                cure="put a comma between rows",
            )
        read_to = group.end()
        yield _row(line, group[1])
    _require_no_cell(text, read_to, end)


def _require_no_cell(text: str, start: int, end: int) -> None:
    between = _BETWEEN_ROWS.match(text, start, end)
    if between and between.end() < end:
        found = text[between.end() : end].split()[0].rstrip(",")
        stray = InputError(f"{quoted(found)} is in no row")
        error = abridged() if ELLIPSIS.fullmatch(found) else stray
        raise error.at(f"line {line_at(text, between.end())}")


def _row(line: int, text: str) -> Row:
    text = text.replace("\n", " ").strip()
    separator = "," if "," in text else " "
    return Row(line, text.removesuffix(","), separator)
