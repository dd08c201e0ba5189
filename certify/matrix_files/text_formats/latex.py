"""A matrix in LaTeX: pmatrix and its relatives, array, or only the rows of one."""

import re

from ...kernel.errors import InputError
from ..reading import Log, ReadOptions, Stored
from .body import read_rows
from .lines import Row, line_at, numbered
from .surroundings import Comments, require_alone

_MATRIX = r"[a-zA-Z]*matrix\*?\}(?:\[[lcr]\])?"  # with any alignment
_ARRAY = r"(?:array|tabular)\}(?:\{(?:[^{}]|\{\w*\})*+\})?"  # with its columns
_BEGIN = re.compile(rf"\\begin\{{(?:{_MATRIX}|{_ARRAY})")
_END = re.compile(r"\\end\{[a-zA-Z]*\*?\}")
_BARE_ROW = re.compile(r"\s*+[-.\d\\][^&\n]*+&.*\\\\")
_ROW_END = re.compile(r"\\\\(?:\[[\w. ]*\])?|\\cr\b")
_ROW = re.compile(r"[^\s\0][^\0]*+")  # once the end of each row is a \0
_DECORATION = re.compile(
    r"\\(?:left|right)[()\[\].]|\$|\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}"
    r"|\\(?:label|phantom)\{[^{}\n]*\}|\\(?:hline|toprule|midrule|bottomrule|displaystyle)\b|(?m:%$)"
)
_FRACTION = re.compile(r"(?<![\d.])\\(?:[dts]|nice)?frac *(?:\{(-?\d+)\}|(\d)) *(?:\{(\d+)\}|(\d))")
_POWER_OF_TEN = re.compile(r" *\\(?:cdot|times) *10\^(?:\{(-?\d+)\}|(\d))")


def is_latex(text: str) -> bool:
    return bool(_BEGIN.search(text) or _BARE_ROW.match(text))


def read_latex(text: str, comments: Comments, options: ReadOptions, log: Log) -> Stored:
    text = _ROW_END.sub("\0", text)
    text = _DECORATION.sub("", text)
    start, end = _span_of_rows(text, log)
    found = numbered(text, _ROW.finditer(text, start, end))
    rows = (Row(line, _plain(match[0]), "&") for line, match in found)
    lines = range(line_at(text, start), line_at(text, end) + 1)
    inner_comments = (
        Row(line, comment.rstrip("\\ "), "&") for line, comment in comments.items() if line in lines
    )
    return read_rows(rows, inner_comments, options, log)


def _span_of_rows(text: str, log: Log) -> tuple[int, int]:
    begin = _BEGIN.search(text)
    if begin is None:
        return 0, len(text)
    end = _END.search(text, begin.end())
    if end is None:
        raise InputError(f"the \\begin in line {line_at(text, begin.start())} has no \\end")
    without_punctuation = text.rstrip(" \n.,")
    require_alone(without_punctuation, begin.start(), end.end(), log)
    return begin.end(), end.start()


def _plain(row: str) -> str:
    """Fractions and powers of ten as a table spells them."""
    row = row.replace("\n", " ")
    row = re.sub(r"-\s+", "-", row)
    # The space keeps a neighbouring digit from joining the number.
    row = _FRACTION.sub(r"\1\2/\3\4 ", row)
    return _POWER_OF_TEN.sub(r"e\1\2 ", row)
