"""The text that is no part of a matrix: comments and titles, and the rows that only look so."""

import re
from collections.abc import Iterable

from ...kernel.errors import InputError
from ...support.text import quoted
from ..reading import Log
from .cells import SPREADSHEET_ERROR, mostly_values
from .lines import FILLED_LINE, SAMPLE_CHARACTERS, Row, line_at, numbered, with_quotes_masked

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

# Mathematica's Export["R.m", R] writes nested braces, among marks of its own.
_MATHEMATICA_START = re.compile(r"\s*+(?:\(\*|(?:\w++\s*+=\s*+)?\{)")
_MATHEMATICA_COMMENT = re.compile(r"(?s)\(\*.*?(?:(?P<closed>\*\))|\Z)")
_HOLDS_A_ROW = re.compile(r"\{\s*+[-.\d]")
_PRECISION = re.compile(r"(?<=[\d.])``?[\d.]*+")  # as in 0.5`20.

# An assignment, a colon, a prompt, or a line that ends in a word.
_INTRODUCTION = re.compile(r"(?:^|[=:>]|<-|[^\W\d][.;]?\s*\n)\s*\Z")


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


def is_mathematica(text: str) -> bool:
    return _MATHEMATICA_START.match(text) is not None and "{" in text


def without_mathematica_marks(text: str, log: Log) -> str:
    """The text without (* comments *) and marks of precision, with every line in its place."""
    pieces = []
    kept_to = 0
    for line, comment in numbered(text, _MATHEMATICA_COMMENT.finditer(text)):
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


def skip_titles(before: str, log: Log) -> None:
    """Pass over the text above the matrix. It must hold no row."""
    for line, match in numbered(before, FILLED_LINE.finditer(before)):
        cells = Row.alone(line, match[0][:SAMPLE_CHARACTERS]).filled()
        if mostly_values(cells):
            raise _stray(line, match[0])
        log.skip("title", line)


def require_alone(text: str, start: int, end: int, log: Log) -> None:
    """Allow only titles and a name around text[start:end]: a factor or a ' would change it."""
    before = text[:start]
    lead = before.rstrip()
    if lead and not _INTRODUCTION.search(before, max(0, len(lead) - 3)):
        last_line = lead.rpartition("\n")[2]
        raise _stray(line_at(text, len(lead)), last_line)
    if after := text[end:].lstrip():
        first_line = after.partition("\n")[0]
        raise _stray(line_at(text, len(text) - len(after)), first_line)
    lines_above = before.rpartition("\n")[0]
    skip_titles(lines_above, log)


def _stray(line: int, text: str) -> InputError:
    return InputError(
        f"line {line} has {quoted(text.strip())} outside the matrix",
        cure="nothing is calculated, so leave one matrix in the file, with its entries written out",
    )
