"""Telling what was copied from a screen, and saying how to save the matrix instead.

A display rounds, wraps and labels a matrix in each program's own way, so it has no reader. One
that happens to be a plain table or a plain list is read as that.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...kernel.errors import InputError
from ...support.text import quoted
from .lines import line_at

_HEAD_CHARACTERS = 100_000  # a display shows what it is within these

_SAVE_IN = {
    "Python": 'numpy.save("R.npy", R)',
    "SymPy": 'pathlib.Path("R.txt").write_text(str(R))',
    "MATLAB": "save('R.mat', 'R', '-v7')",
    "Mathematica": 'Export["R.m", R]',
    "R": 'write.csv(R, "R.csv")',
    "Julia": 'write("R.txt", repr(Matrix(R)))',
}


class _Sign(NamedTuple):
    program: str
    pattern: str  # it matches at the start of a line
    display: str = "screen output"


_IN_PIECES = "screen output in pieces"
_TO_A_SCALE = "screen output to a scale"
_TYPESET = "a typeset table with labels"

# A reader would take these for another matrix, so they are looked for first.
MISLEADING = (
    _Sign("MATLAB", r" *+Columns? \d+(?: (?:through|and) \d+)?:?$", _IN_PIECES),
    _Sign("MATLAB", r" *+(?:[0-9.]++e[-+]\d+ +\*|Common scale factor.*)$", _TO_A_SCALE),
    # The // would begin a comment, and take the first row with it.
    _Sign("Mathematica", r"Out\[\d+\]//\w+= *+\S"),
    # DataFrame.to_latex, with the header 0, 1, 2, ... or the index 0, 1, 2, ...
    _Sign("Python", r"\\toprule\n *+0 ++& ++1 (?:& ++2 .*)?\\\\\n\\midrule", _TYPESET),
    _Sign("Python", r"\\toprule\n(?:\\midrule\n)?0 ++&.*\n1 ++&.*\n(?:2 ++&|\\bottom)", _TYPESET),
)
# These only explain why every reader has failed, where a complaint about one cell would miss
# the cause. A prompt says least, so it comes last.
EXPLAINING = (
    _Sign("Mathematica", r"Out\[\d+\](?://\w+)?=|In\[\d+\]:="),
    _Sign("R", r" *+\[,\d+\]| *+\[\d+,\] | *+\[1\] ++[-\d]| ++V1 ++V2\b"),
    _Sign("SymPy", r" *+(?:[⎡⎢⎣]|\[ ++\]$)"),
    _Sign("Python", r".* \\$", _IN_PIECES),  # by pandas
    _Sign("Python", r" *+[┌┏╭╒]|(?=.*[+|])[+|]?[-=:]{3,}+[-=:+| ]*+$", "a drawn table"),
    _Sign("Python", r"\\toprule\n.*\n\\midrule", _TYPESET),
    _Sign("Python", r"(?:>>>|In \[\d+\]:) .*[(.]"),
    _Sign("MATLAB", r">> .*\("),
    _Sign("Julia", r"julia> .*\("),
)


def refuse_display(text: str, signs: Iterable[_Sign]) -> None:
    head = text[:_HEAD_CHARACTERS]
    for sign in signs:
        if found := re.search(f"(?m)^(?:{sign.pattern})", head):
            line = head[found.start() :].partition("\n")[0]
            raise InputError(
                f"line {line_at(head, found.start())}, {quoted(line.strip())}, shows that it is"
                f" {sign.display}, not a saved matrix",
                cure=f"in {sign.program}, save the matrix with {_SAVE_IN[sign.program]}",
            )
