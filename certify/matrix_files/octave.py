"""Octave's text format, which is what its `save R.mat R` writes.

It looks like a table with comments, but that reading would join its variables together and take
a sparse matrix for three columns.
"""

import re
from functools import partial

import numpy as np

from ..kernel.errors import InputError
from ..text import quoted
from .cells import read_entries
from .request import Array, Request
from .values import from_triplets

_VARIABLE = re.compile(
    r"(?m)^# name: (?P<name>.*)\n# type: (?:global )?(?P<type>.*)\n"
    r"(?:# nnz: (?P<count>[0-9]{1,30})\n)?"
    r"(?:# rows: (?P<rows>[0-9]{1,30})\n# columns: (?P<columns>[0-9]{1,30})\n"
    r"|# ndims: [0-9]+\n(?P<axes>(?: +[0-9]{1,30})++) *\n)?"
    r"(?:(?:# classname: .*\n|@<anonymous>\n.*\n)?# length: (?P<fields>[0-9]{1,30})\n)?"
)
_MATRIX = re.compile(r"(?:float )?(?:(diagonal|sparse) )?(?:bool |u?int[0-9]+ )?matrix")


def is_octave(text: str) -> bool:
    return "# name: " in text and _VARIABLE.search(text) is not None


def read_octave(text: str, request: Request) -> Array:
    variables = _variables(text, request)
    fields = [name for name in variables if name.split("#")[0].endswith(f".{request.array}")]
    if request.array not in variables and len(fields) == 1:
        request.array = fields[0]
    name = request.choose({name: _shape(found) for name, found in variables.items()})
    found = variables[name]
    kind, shape = _MATRIX.fullmatch(found["type"]), _shape(found)
    if kind is None:
        raise InputError(
            f"{quoted(name)} has the Octave type {quoted(found['type'])}; "
            "save a real matrix with save('-v7', 'R.mat', 'R')"
        )
    request.admit(shape)
    end = text.find("\n# ", found.end() - 1) % (len(text) + 1)  # or the end of the text
    entries = partial(read_entries, text, found.end(), end, limits=request.limits)
    if kind[1] == "diagonal":
        places = np.arange(min(shape))
        return from_triplets(shape, places, places, entries(len(places), 1)[:, 0])
    if kind[1] == "sparse":
        rows, columns, values = entries(int(found["count"] or 0), 3).T
        return from_triplets(shape, rows - 1, columns - 1, values)
    return entries(int(np.prod(shape)), 1).reshape(shape, order="F" if found["axes"] else "C")


def _variables(text: str, request: Request) -> dict[str, re.Match[str]]:
    """What a struct or a cell array holds follows it, written as any variable is."""
    variables: dict[str, re.Match[str]] = {}
    outer, fields_to_come = "", 0
    for count, found in enumerate(_VARIABLE.finditer(text), 1):
        request.limits.enforce("table", count, "the number of its variables")
        in_cell = found["name"] == "<cell-element>"
        if in_cell or fields_to_come:
            fields_to_come -= not in_cell
            name = outer if in_cell else f"{outer}.{found['name']}"
            name += f"#{count}" if name in variables else ""
        else:
            name = outer = found["name"]
        variables[name] = found
        if "string" not in found["type"]:
            fields_to_come += int(found["fields"] or 0)
    return variables


def _shape(found: re.Match[str]) -> list[int]:
    if not found["type"].endswith("matrix"):
        return []
    lengths = found.group("rows", "columns") if found["rows"] else (found["axes"] or "").split()
    return list(map(int, lengths))
