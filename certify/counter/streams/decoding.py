"""From bytes to lines of text, each as soon as it has ended."""

import codecs
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain

from ...kernel.errors import InputError
from ...support.file_types import FileType, file_type
from ...support.text import encoding_of

BYTE_ORDER_MARK = "\ufeff"
NOT_TEXT = "the line is not UTF-8 text; UTF-16 needs a byte-order mark"
HEAD_BYTES = 16  # enough to tell the type of a file, or a byte-order mark
UNPACKED_BYTES = 2**18  # at a time, however well the input compresses

# The first is what Windows makes of CRLF that a program writes in text mode.
_LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")
_JSON = re.compile(r'\ufeff?\s*(?:\[\s*)?\{\s*"')


def lines_of(chunks: Iterable[bytes], longest: int, ended: bool) -> Iterator[str]:
    """The lines, without their ends. One of over `longest` characters raises InputError.

    With `ended`, the last line needs its line end too: 12 may be all that a writer left of 12345.
    """
    return chain.from_iterable(_line_blocks(_decoded(chunks), longest, ended))


def is_blank(text: str) -> bool:
    return not text.replace(BYTE_ORDER_MARK, "").strip()


def is_garbled(text: str) -> bool:
    return "\0" in text or "\ufffd" in text


def _line_blocks(texts: Iterator[str], longest: int, ended: bool) -> Iterator[list[str]]:
    number = 1  # of the next line
    pending = ""  # the start of that line
    returns = ""  # with which the last line ended, without waiting to see whether LF follows
    try:
        for fresh in filter(None, texts):
            text = returns + pending + fresh
            *lines, pending = _split(text)
            if returns:  # the line that they end has gone out
                lines = lines[1:]
            returns = _final_returns(text)
            if len(returns) == 2:  # the blank line between them waits until it is certain
                lines = lines[:-1]

            fitting = len(lines) if len(text) <= longest else _count_fitting(lines, longest)
            if BYTE_ORDER_MARK in text:  # files that were joined have one where each began
                lines = [line.lstrip(BYTE_ORDER_MARK) for line in lines]
            yield lines[:fitting]
            number += fitting
            if fitting < len(lines) or len(pending) > longest:
                raise InputError(f"the line is longer than {longest:,} characters")
        if ended and not is_blank(pending):
            raise InputError(
                "the line has no line end, so it may be cut short and was not counted",
                cure="with --state, end every line",
            )
    except InputError as error:
        raise error.at(f"line {number}") from None
    if pending:
        yield [pending.lstrip(BYTE_ORDER_MARK)]


def _split(text: str) -> list[str]:
    if "\r\r" in text:
        return _LINE_END.split(text)
    if "\r" in text:  # the same, but quicker
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def _final_returns(text: str) -> str:
    """The CRs at the end of the text that an LF could still join."""
    tail = text[-2:]
    return tail[len(tail.rstrip("\r")) :]


def _count_fitting(lines: list[str], longest: int) -> int:
    """How many lines come before the first that is too long."""
    return next((place for place, line in enumerate(lines) if len(line) > longest), len(lines))


def _decoded(chunks: Iterable[bytes]) -> Iterator[str]:
    head, chunks = _head_of(iter(chunks))
    if file_type(head) is FileType.GZIP:
        head, chunks = _head_of(_unpacked(chunks))
    if kind := file_type(head):
        raise kind.refusal("export the table as CSV")
    if _JSON.match(head.decode(encoding_of(head), errors="ignore")):
        raise InputError("it is JSON or JSON Lines", cure="export the table as CSV")
    # A bad byte becomes U+FFFD, which is in no number: its line fails, and no earlier one.
    decoder = codecs.getincrementaldecoder(encoding_of(head))(errors="replace")
    yield from map(decoder.decode, chunks)
    yield decoder.decode(b"", final=True)


def _head_of(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and all the chunks again. It never waits while it holds a whole line."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= HEAD_BYTES or b"\n" in head or b"\r" in head:
            break
    return head, chain([head], chunks)


def _unpacked(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The contents of one gzip file, or of several in a row."""
    member = zlib.decompressobj(wbits=31)
    try:
        for packed in filter(None, chunks):
            is_drained = False
            while packed or not is_drained:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                piece = member.decompress(packed, UNPACKED_BYTES)
                yield piece
                packed = member.unused_data if member.eof else member.unconsumed_tail
                is_drained = member.eof or len(piece) < UNPACKED_BYTES
    except zlib.error:
        raise InputError("the gzip data is damaged") from None
    if not member.eof:
        raise InputError("the gzip data is cut short")
