"""The text around a matrix whose start and end are marked."""

import re

from ...kernel.errors import InputError
from ...support.text import quoted
from ..reading import Log
from .cells import mostly_values
from .lines import FILLED_LINE, SAMPLE_CHARACTERS, Row, line_at, numbered

# An assignment, a colon, a prompt, or a line that ends in a word.
_INTRODUCTION = re.compile(r"(?:^|[=:>]|<-|[^\W\d][.;]?\s*\n)\s*\Z")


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
