"""Text that came from a user: a file name, a title, a line of input."""

import codecs
import re
import textwrap
from functools import partial

from ..kernel import errors

MARKS = {  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
TOTAL_LABEL = re.compile(r"(?i)(?:grand |sub-?)?(?:totals?|sum):?\s*")  # of a spreadsheet's sums

# For a message: short, in quotes, with control characters escaped and other scripts kept.
quoted = partial(errors.quoted, escape=repr)


def encoding_of(start: bytes) -> str:
    """The encoding that a byte-order mark names, and otherwise UTF-8."""
    return next((name for mark, name in MARKS.items() if start.startswith(mark)), "utf-8")


def plain(text: object) -> str:
    """One line, with control, invisible and direction-changing characters spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def aligned(rows: list[list[str]]) -> list[str]:
    """The lines of a table whose columns are padded to a common width."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def clipped(text: str, most: int) -> str:
    """The first characters, and a mark if there were more.

    >>> clipped("workload", 4), clipped("work", 4)
    ('work…', 'work')
    """
    return text if len(text) <= most else f"{text[:most]}…"


def shortened(text: str, width: int) -> str:
    """At most `width` characters, cut at a space so that no number loses digits."""
    return textwrap.shorten(text, width, placeholder=" …")
