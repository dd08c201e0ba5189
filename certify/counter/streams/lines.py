"""A stream as text, with one whole number on each line.

The items are private, so no message here quotes any part of a line.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...number_text import parse_number
from ...text import MARKS, encoding_of

LineItems = tuple[int, tuple[int, ...]]  # the number of a line, and its item for each column

LINE_SLACK = 4096  # characters allowed on a line beyond its digits, for spaces and the like
NOT_TEXT = "the line is not UTF-8 text; UTF-16 needs a byte-order mark"
_HEADER_HINT = "; remove any title, and for a table with a header, give --column NAME"
_LINE_END = re.compile(r"\r\n|\r|\n")


def read_items(
    chunks: Iterable[bytes], limits: Limits = DEFAULT_LIMITS, *, ended: bool = False
) -> Iterator[LineItems]:
    """The number on each line, as soon as the line ends. A bad line raises InputError."""
    blank = None
    for number, line in enumerate(lines_of(chunks, limits.digits + LINE_SLACK, ended), 1):
        if is_blank(line):
            blank = blank or number
        elif blank:
            raise blank_line(blank)
        else:
            try:
                item = item_of(line, limits)
            except InputError as error:
                hint = _HEADER_HINT * (number == 1 and not is_garbled(line))
                refusal = f"line {number}: {error}{hint}"
                raise InputError(refusal) from None
            yield number, (item,)


def is_blank(text: str) -> bool:
    return not text.replace("\ufeff", "").strip()


def is_garbled(text: str) -> bool:
    return "\0" in text or "\ufffd" in text


def blank_line(number: int) -> InputError:
    """Blank lines may end the stream. Anywhere else, skipping one would shift every later step."""
    return InputError(f"line {number}: the line is blank; write 0 for a step with no events")


def item_of(text: str, limits: Limits) -> int:
    if text.isascii() and text.isdigit() and len(text) <= min(18, limits.digits):
        return int(text)
    limits.enforce("digits", sum(map(str.isdigit, text)), "the number")
    value, cell = None, text.strip("\ufeff \t").rstrip(",;")  # as a spreadsheet may save it
    if cell.startswith('"') and cell.endswith('"'):
        cell = cell[1:-1]
    with suppress(InputError):  # its message quotes the line
        value = parse_number(cell, limits)
    if value is None:
        raise InputError(_cause(cell, limits))
    if value.denominator != 1:
        raise InputError("the number is not whole")
    return value.numerator


def lines_of(chunks: Iterable[bytes], longest: int, ended: bool) -> Iterator[str]:
    """A line ends at once on CR, without waiting to see whether LF follows.

    With `ended`, the last line needs its line end too: 12 may be all that a writer left of 12345.
    """
    pending, after_return, number = "", False, 1
    for text in filter(None, _decoded(chunks)):
        fresh = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        *complete, pending = _LINE_END.split(pending + fresh)
        for line in complete:
            if len(line) > longest:
                pending = line
                break
            yield line
            number += 1
        if len(pending) > longest:
            raise InputError(f"line {number}: the line is longer than {longest:,} characters")
    if ended and not is_blank(pending):
        raise InputError(
            f"line {number}: the line has no line end, so it may be cut short and was not counted;"
            " with --state, end every line"
        )
    if pending:
        yield pending


def _cause(text: str, limits: Limits) -> str:
    if is_garbled(text):
        return NOT_TEXT
    if "," in text or ";" in text:
        return "expected one whole number, with no comma or semicolon, such as 1000 or 1_000"
    return (
        f"expected one whole number and nothing else, in at most {limits.digits:,} of the digits"
        " 0-9, such as 3, -1 or 1e3"
    )


def _decoded(chunks: Iterable[bytes]) -> Iterator[str]:
    """Waits for more bytes only while those so far could still become a byte-order mark."""
    chunks, head = iter(chunks), b""
    for chunk in chunks:
        head += chunk
        if not any(mark.startswith(head) and mark != head for mark in MARKS):
            break
    # A bad byte becomes U+FFFD, which is in no number: its line fails, and no earlier one.
    decoder = codecs.getincrementaldecoder(encoding_of(head))(errors="replace")
    yield from map(decoder.decode, chain([head], chunks))
    yield decoder.decode(b"", final=True)
