"""MATLAB's MAT-files of level 4, which `save -v4` writes.

Each variable is a header of five integers, a name, and the numbers by columns. As for level 5,
scipy.io.loadmat is not used, since it takes no limit on the sizes that a file declares.
"""

import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from ..reading import Log, ReadOptions, Stored, admit, choose_array
from ..refusals import complex_entries, not_numeric, reporting_damage
from ..values import from_triplets

_HEADER_BYTES = 20
_LONGEST_NAME = 64
# The decimal digits of a header's code give the machine, a zero, the dtype and the kind.
_MACHINES = {"<": 0, ">": 1000}
_DTYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_TEXT_KIND = 1
_SPARSE_KIND = 2
_LARGEST_CODE = 52


class _Header(NamedTuple):
    code: int
    rows: int
    columns: int
    imaginary: int
    name_bytes: int  # with the zero that ends the name


class _Variable(NamedTuple):
    name: str
    kind: int
    is_complex: bool
    values: Array


def is_matlab_v4(data: bytes) -> bool:
    return _byte_order(data) is not None


def read_matlab_v4(data: bytes, options: ReadOptions, log: Log) -> Stored:
    with reporting_damage("MATLAB"):
        variables = {}
        for variable in _variables(data):
            variables[variable.name] = variable
            options.limits.enforce("table", len(variables), "the number of its variables")
        shapes = {name: variable.values.shape for name, variable in variables.items()}
        chosen = variables[choose_array(shapes, options, log)]
        if chosen.kind == _TEXT_KIND:
            raise not_numeric(chosen.name)
        if chosen.is_complex:
            raise complex_entries()
        if chosen.kind == _SPARSE_KIND:
            return Stored(_sparse_matrix(chosen.values, options))
        admit(chosen.values.shape, options)
        return Stored(chosen.values)


def _byte_order(data: bytes) -> str | None:
    """The format has no signature, so look for a plausible header in either order."""
    if len(data) < _HEADER_BYTES:
        return None
    for byte_order, machine in _MACHINES.items():
        header = _Header(*struct.unpack_from(f"{byte_order}5i", data))
        name_end = _HEADER_BYTES + header.name_bytes - 1
        if (
            0 <= header.code - machine <= _LARGEST_CODE
            and min(header.rows, header.columns) >= 0
            and header.imaginary in (0, 1)
            and 1 < header.name_bytes <= _LONGEST_NAME
            and data.startswith(b"\0", name_end)
        ):
            return byte_order
    return None


def _variables(data: bytes) -> Iterator[_Variable]:
    byte_order = _byte_order(data)
    position = 0
    while position < len(data):
        header = _Header(*struct.unpack_from(f"{byte_order}5I", data, position))
        position += _HEADER_BYTES
        name = data[position : position + header.name_bytes - 1].decode("latin-1")
        position += header.name_bytes
        dtype_digit, kind = divmod(header.code % 100, 10)
        dtype = f"{byte_order}{_DTYPES[dtype_digit]}"
        values = np.frombuffer(data, dtype, header.rows * header.columns, position)
        position += 2 * values.nbytes if header.imaginary else values.nbytes
        matrix = values.reshape(header.columns, header.rows).T
        yield _Variable(name, kind, bool(header.imaginary), matrix)


def _sparse_matrix(triplets: Array, options: ReadOptions) -> Array:
    """Places count from 1, and the last triplet holds the size."""
    if triplets.shape[1] == 4:  # with imaginary parts
        raise complex_entries()
    shape = int(triplets[-1, 0]), int(triplets[-1, 1])
    admit(shape, options)
    entries = triplets[:-1]
    return from_triplets(shape, entries[:, 0] - 1, entries[:, 1] - 1, entries[:, 2])
