"""Comments, and the rows that only look like comments."""

import re
from collections.abc import Iterable

from ...support.text import quoted
from ..reading import Log
from .cells import SPREADSHEET_ERROR, mostly_values
from .lines import Row, numbered, with_quotes_masked

Comments = dict[int, str]  # the lines that are all comment, by their numbers

_MARKED_LINE = re.compile(r"(?m)^[^#%/`\n]*+[#%/`].*")  # a quick first sieve
_COMMENT_LINE = re.compile(r'\s*+"?(?:#(?![,;])|%|//|```)')
_CLEAR_COMMENT = re.compile(r'\s*+"?[#%/`]++(?:[\s"|]|$|[-+.]?\d)')  # the mark begins no word

# A mark that may be part of a cell starts no comment: -1.#IND, #NV, 50 % and 1 // 2 stay whole.
_CELL_END = r"\s*+(?:[,;|]|$)"
_AFTER_A_CELL = r"(?<=[\s\]}\\])"
_HASH = rf"(?!{SPREADSHEET_ERROR}(?:\s|{_CELL_END}))#"
_PERCENT = rf"%(?!\t|{_CELL_END}| +[-\d.,]++ %)"
_SLASHES = rf"//(?! ?\d++(?:\s|{_CELL_END}))"
_TRAILING_COMMENT = re.compile(rf"# |{_AFTER_A_CELL}(?:{_HASH}|{_PERCENT}|{_SLASHES})")


def without_comments(text: str, log: Log) -> tuple[str, Comments]:
    """The text with every line in its place, and the lines that were all comment."""
    comments = {}
    pieces = []
    kept_to = 0
    for line, match in numbered(text, _MARKED_LINE.finditer(text)):
        start: int | None = 0
        if _COMMENT_LINE.match(match[0]):
            comments[line] = match[0]
        else:
            start = _start_of_trailing_comment(match[0])
        if start is not None:
            log.skip("comment", line)
            pieces.append(text[kept_to : match.start() + start])
            kept_to = match.end()
    pieces.append(text[kept_to:])
    return "".join(pieces), comments


def _start_of_trailing_comment(line: str) -> int | None:
    unquoted = with_quotes_masked(line)
    comment = _TRAILING_COMMENT.search(unquoted)
    if comment is None:
        return None
    holds_end_of_latex_row = unquoted.find("\\\\") > comment.start()
    return None if holds_end_of_latex_row else comment.start()


def rows_among(comments: Iterable[Row], width: int, log: Log) -> list[Row]:
    """The comments that are rows whose first cell is, say, #NV. Warn of one that might be."""
    rows = []
    doubtful = []
    for comment in comments:
        cells = comment.filled()
        fits_single_column = width == 1 and len(cells) == 1
        if mostly_values(cells) and not _CLEAR_COMMENT.match(comment.text):
            rows.append(comment)
            log.unskip("comment", comment.line)
        elif mostly_values(cells) or fits_single_column:
            doubtful.append(comment)
    if doubtful:
        log.warn(
            f"skipped line {doubtful[0].line}, {quoted(doubtful[0].text)}, as a comment, "
            "though it looks like a row"
        )
    return rows
