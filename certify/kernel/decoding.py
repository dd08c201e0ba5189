"""From a file's bytes to JSON values, allowing none of the liberties that `json` takes."""

import codecs
import json
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from .errors import InputError, quoted
from .limits import Limits

LARGEST_BARE_INTEGER = 2**53 - 1  # a JavaScript reader would round anything larger
CHUNK = 2**20  # bytes unpacked at once


@dataclass(frozen=True)
class BadNumber:
    """The format forbids this number. No field accepts it, and the field names the place."""

    token: str


def decode(data: bytes, limits: Limits) -> object:
    """Return the JSON value in a file's bytes, which may be gzipped."""
    limits.enforce("file_bytes", len(data), "the size of the file")
    _measure(data, limits)
    text = _text(b"".join(_unpacked(data)))
    if not text or text.isspace():
        raise InputError("the file is empty")
    try:
        return json.loads(
            text,
            parse_int=int if _only_plain_integers(text) else _integer,
            parse_float=cache(BadNumber),  # a short gzip file can repeat one millions of times
            parse_constant=cache(BadNumber),
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON: {error.msg.removesuffix(' at')} at {place}") from None
    except RecursionError:
        limits.enforce("nesting", sys.getrecursionlimit(), "the depth of the JSON")
        raise InputError("the JSON is nested more deeply than Python can read") from None


def _measure(data: bytes, limits: Limits) -> None:
    """Count and keep nothing, so that refusing a huge file takes little memory."""
    size = commas = containers = unbroken = 0
    for chunk in _unpacked(data):
        size += len(chunk)
        found = chunk.count(b",") if b"," in chunk else 0  # `in` is much the quicker
        commas += found
        containers += sum(chunk.count(mark) for mark in (b"[", b"{", b":") if mark in chunk)
        limits.enforce("unpacked_bytes", size, "the unpacked size of the file")
        limits.enforce("entries", commas, "the number of values")
        limits.enforce("containers", containers, "the number of lists, objects and fields")
        # The reader applies these two exactly. Here they stop only what is millions too long.
        unbroken = 0 if b"[" in chunk else unbroken + found
        limits.enforce("dimension", unbroken - 2**20, "the length of a list")
        if len(chunk) >= 2**20 and chunk.isdigit():
            limits.enforce("digits", len(chunk), "the length of a number")


def _unpacked(data: bytes) -> Iterator[bytes]:
    """Yield the bytes in pieces, unpacking them if they are one whole gzip member."""
    chunks = (data[start : start + CHUNK] for start in range(0, len(data), CHUNK))
    if not data.startswith(b"\x1f\x8b"):
        yield from chunks
        return
    stream = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while unpacked := stream.decompress(chunk, CHUNK):
                yield unpacked
                chunk = b"" if stream.eof else stream.unconsumed_tail
            if stream.unused_data:
                raise InputError("more data follows the end of the gzip stream")
    except zlib.error as error:
        raise InputError(f"the gzip stream is damaged: {error}") from None
    if not stream.eof:
        raise InputError("the gzip stream is cut short")


def _text(data: bytes) -> str:
    """Decode UTF-8, or UTF-16 that has a byte-order mark."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"not UTF-8 or UTF-16 text, at byte {error.start}") from None


def _only_plain_integers(text: str) -> bool:
    """Say yes only if `_integer` would accept them all. One scan is cheaper than many calls."""
    zeroed = str.maketrans("123456789", "000000000")
    return text.isascii() and "-0" not in text and "0" * 16 not in text.translate(zeroed)


def _integer(token: str) -> int | BadNumber:
    """Return the value of a bare JSON integer, if the format allows that spelling."""
    if token != "-0" and len(token) <= 17 and abs(number := int(token)) <= LARGEST_BARE_INTEGER:
        return number
    return BadNumber(token)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Build a JSON object, and refuse a repeated field."""
    fields: dict[str, object] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"the field {quoted(name)} is repeated")
        fields[name] = value
    return fields
