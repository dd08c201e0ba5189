"""What Mathematica's Export["R.m", R] writes: nested braces, once its own marks are gone."""

import re

from ...support.text import quoted
from ..reading import Log
from .lines import numbered

_START = re.compile(r"\s*+(?:\(\*|(?:\w++\s*+=\s*+)?\{)")
_COMMENT = re.compile(r"(?s)\(\*.*?(?:(?P<closed>\*\))|\Z)")
_HOLDS_A_ROW = re.compile(r"\{\s*+[-.\d]")
_PRECISION = re.compile(r"(?<=[\d.])``?[\d.]*+")  # as in 0.5`20.


def is_mathematica(text: str) -> bool:
    return _START.match(text) is not None and "{" in text


def without_mathematica_marks(text: str, log: Log) -> str:
    """The text without (* comments *) and marks of precision, with every line in its place."""
    pieces = []
    kept_to = 0
    for line, comment in numbered(text, _COMMENT.finditer(text)):
        if not comment["closed"]:
            break
        log.skip("comment", line)
        if _HOLDS_A_ROW.search(comment[0]):
            log.warn(
                f"skipped {quoted(comment[0])} in line {line} as a comment, "
                "though it looks like a row"
            )
        line_ends = "\n" * comment[0].count("\n")
        pieces += [text[kept_to : comment.start()], " ", line_ends]
        kept_to = comment.end()
    pieces.append(text[kept_to:])
    return _PRECISION.sub("", "".join(pieces))
