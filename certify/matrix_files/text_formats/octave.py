"""Octave's text format, which is what its `save R.mat R` writes.

It looks like a table with comments, but that reading would join its variables together and take
a sparse matrix for three columns.
"""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.arrays import Array
from ...support.text import quoted
from ..reading import Log, ReadOptions, Stored, admit, choose_array
from ..values import from_triplets
from .cells import read_entries

# The comments above a variable's numbers.
_VARIABLE = re.compile(
    r"(?m)^# name: (?P<name>.*)\n# type: (?:global )?(?P<type>.*)\n"
    r"(?:# nnz: (?P<count>[0-9]{1,30})\n)?"
    r"(?:# rows: (?P<rows>[0-9]{1,30})\n# columns: (?P<columns>[0-9]{1,30})\n"
    r"|# ndims: [0-9]+\n(?P<axes>(?: +[0-9]{1,30})++) *\n)?"
    r"(?:(?:# classname: .*\n|@<anonymous>\n.*\n)?# length: (?P<fields>[0-9]{1,30})\n)?"
)
_MATRIX = re.compile(r"(?:float )?(?:(?P<layout>diagonal|sparse) )?(?:bool |u?int[0-9]+ )?matrix")


def is_octave(text: str) -> bool:
    return "# name: " in text and _VARIABLE.search(text) is not None


def read_octave(text: str, options: ReadOptions, log: Log) -> Stored:
    headers = _headers(text, options.limits)
    shapes = {name: _shape(header) for name, header in headers.items()}
    wanted = _full_name(options.array, headers)
    name = choose_array(shapes, replace(options, array=wanted), log)
    header = headers[name]
    kind = _MATRIX.fullmatch(header["type"])
    if kind is None:
        raise InputError(
            f"{quoted(name)} has the Octave type {quoted(header['type'])}",
            cure="save a real matrix with save('-v7', 'R.mat', 'R')",
        )
    admit(shapes[name], options)
    return Stored(_matrix(text, header, kind["layout"], options.limits))


def _matrix(text: str, header: re.Match[str], layout: str | None, limits: Limits) -> Array:
    shape = _shape(header)
    next_comment = text.find("\n# ", header.end() - 1)
    end = len(text) if next_comment < 0 else next_comment
    entries = partial(read_entries, text, header.end(), end, limits=limits)
    if layout == "diagonal":
        places = np.arange(min(shape))
        values = entries(count=len(places), width=1).ravel()
        return from_triplets(shape, places, places, values)
    if layout == "sparse":
        rows, columns, values = entries(count=int(header["count"] or 0), width=3).T
        return from_triplets(shape, rows - 1, columns - 1, values)
    values = entries(count=math.prod(shape), width=1)
    return values.reshape(shape, order="F" if header["axes"] else "C")


def _headers(text: str, limits: Limits) -> dict[str, re.Match[str]]:
    """The header of each variable, by its name.

    What a struct or a cell array holds follows it, written as any variable is. A field R of s is
    called s.R, and a name that is taken gets a # and a number.
    """
    headers: dict[str, re.Match[str]] = {}
    outer = ""
    fields_to_come = 0
    for count, header in enumerate(_VARIABLE.finditer(text), 1):
        limits.enforce("table", count, "the number of its variables")
        if header["name"] == "<cell-element>":
            name = _unused(outer, headers, count)
        elif fields_to_come:
            name = _unused(f"{outer}.{header['name']}", headers, count)
            fields_to_come -= 1
        else:
            name = outer = header["name"]
        headers[name] = header
        if "string" not in header["type"]:  # the length of a string counts no fields
            fields_to_come += int(header["fields"] or 0)
    return headers


def _unused(name: str, taken: Collection[str], number: int) -> str:
    return f"{name}#{number}" if name in taken else name


def _full_name(wanted: str | None, names: Collection[str]) -> str | None:
    """R stands for s.R, if no variable and no other field is called R."""
    if wanted is None or wanted in names:
        return wanted
    fields = [name for name in names if name.split("#")[0].endswith(f".{wanted}")]
    return fields[0] if len(fields) == 1 else wanted


def _shape(header: re.Match[str]) -> list[int]:
    """Empty unless the variable is a matrix."""
    if not header["type"].endswith("matrix"):
        return []
    if header["rows"]:
        return [int(header["rows"]), int(header["columns"])]
    return [int(length) for length in (header["axes"] or "").split()]
