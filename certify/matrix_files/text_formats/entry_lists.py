"""A list of numbers whose length is declared, as in Matrix Market and Octave files."""

import re
from itertools import islice

import numpy as np

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.arrays import Array
from ..refusals import damaged
from .cells import parse_cells
from .lines import line_at

_CELL = re.compile(r"\S+")
_CHUNK = re.compile(r"(?s).{1,1000000}\S*")  # it never ends inside a number


def read_entries(text: str, start: int, end: int, count: int, width: int, limits: Limits) -> Array:
    """Exactly `count` entries of `width` numbers each, between white space in text[start:end]."""
    limits.enforce("entries", count, f"a list of {count:,} entries")
    pieces = [np.empty(0)]
    seen = 0

    def place(position: int) -> str:
        """Of a number in the chunk that is being parsed."""
        cell = next(islice(_CELL.finditer(text, chunk.start()), position, None))
        entry = (seen + position) // width + 1
        return f"line {line_at(text, cell.start())}, entry {entry}"

    for chunk in _CHUNK.finditer(text, start, end):
        numbers = parse_cells(chunk[0].split(), place, limits)
        pieces.append(numbers)
        seen += len(numbers)
        if seen > count * width:
            raise InputError(f"it holds more than the {count:,} entries that it declares")
    if seen < count * width:
        raise damaged("matrix", f"it declares {count:,} entries and holds {seen // width:,}")
    return np.concatenate(pieces).reshape(count, width)
