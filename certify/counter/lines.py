"""A stream as text: one whole number on each line in, one decimal on each line out.

The items are private, so no message here quotes any part of a line.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import chain, count

from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..text import MARKS, encoding_of
from ..typed import parse_number
from .counting import Counter

LINE_SLACK = 4096  # characters allowed on a line beyond its digits, for spaces and the like
_LINE_END = re.compile(r"\r\n|\r|\n")


def private_totals(counter: Counter, chunks: Iterable[bytes], limits: Limits) -> Iterator[str]:
    """One line out for each line in."""
    places, length = decimal_places(counter.epsilon), counter.length
    for number, item in enumerate(read_items(chunks, limits), 1):
        if number > length:
            raise InputError(f"line {number}: the plan ends at step {length}")
        yield rounded(*counter._step(item), places) + "\n"


def read_items(chunks: Iterable[bytes], limits: Limits = DEFAULT_LIMITS) -> Iterator[int]:
    """The number on each line, as soon as the line ends. A bad line raises InputError.

    Blank lines may end the stream. Anywhere else, skipping one would shift every later step.
    """
    longest, blank = limits.digits + LINE_SLACK, None
    for number, line in enumerate(_lines(_decoded(chunks), longest), 1):
        if len(line) <= longest and not line.replace("\ufeff", "").strip():
            blank = blank or number
        elif blank:
            raise InputError(f"line {blank}: the line is blank; write 0 for a step with no events")
        elif len(line) > longest:
            raise InputError(f"line {number}: the line is longer than {longest:,} characters")
        else:
            yield _item(line, number, limits)


def decimal_places(epsilon: Fraction) -> int:
    """The last place is at most 1/(1000ε). The noise of any plan is above 1/ε."""
    return next(places for places in count() if 10**places >= 1000 * epsilon)


def rounded(numerator: int, denominator: int, places: int) -> str:
    """To the nearest multiple of 10^−places, which depends on nothing but the private total."""
    units: int = (2 * numerator * 10**places + denominator) // (2 * denominator)
    digits = str(Decimal(abs(units))).zfill(places + 1)  # str() alone stops at 4,300 digits
    point = len(digits) - places
    return "-" * (units < 0) + digits[:point] + "." * (places > 0) + digits[point:]


def _item(line: str, number: int, limits: Limits) -> int:
    if line.isascii() and line.isdigit() and len(line) <= min(18, limits.digits):
        return int(line)
    limits.enforce("digits", sum(map(str.isdigit, line)), f"line {number}: the number")
    value, cell = None, line.strip("\ufeff \t").rstrip(",;")  # as a spreadsheet may save it
    if cell.startswith('"') and cell.endswith('"'):
        cell = cell[1:-1]
    with suppress(InputError):  # its message quotes the line
        value = parse_number(cell, limits)
    if value is None:
        raise InputError(f"line {number}: {_cause(cell, number, limits)}")
    if value.denominator != 1:
        raise InputError(f"line {number}: the number is not whole")
    return value.numerator


def _cause(line: str, number: int, limits: Limits) -> str:
    if "\0" in line or "\ufffd" in line:
        return "the line is not UTF-8 text; UTF-16 needs a byte-order mark"
    if "," in line or ";" in line:
        return "expected one whole number, with no comma or semicolon, such as 1000 or 1_000"
    return (
        f"expected one whole number and nothing else, in at most {limits.digits:,} of the digits"
        f" 0-9, such as 3, -1 or 1e3{'; remove any header or title' * (number == 1)}"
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


def _lines(texts: Iterable[str], longest: int) -> Iterator[str]:
    """A line ends at once on CR, without waiting to see whether LF follows."""
    pending, after_return = "", False
    for text in filter(None, texts):
        fresh = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        *complete, pending = _LINE_END.split(pending + fresh)
        yield from complete
        if len(pending) > longest:
            break
    if pending:
        yield pending
