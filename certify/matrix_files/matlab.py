"""MATLAB's MAT-files: level 5 (-v6 and -v7) and level 4.

scipy.io.loadmat is not used: it can crash the process on a damaged file, and it unpacks a
variable whatever its size.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..kernel.errors import InputError
from ..text import quoted
from .request import Array, Request, damaged, reporting_damage
from .values import COMPLEX_CURE, expand_pointers, from_triplets

_FILE_HEADER_BYTES = 128
_VARIABLE_HEADER_BYTES = 1024
_COMPRESSED_ELEMENT = 15
_ELEMENT_DTYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_SPARSE_CLASS, _NUMERIC_CLASSES, _OPAQUE_CLASS = 5, range(5, 16), 17
_COMPLEX_FLAG, _LOGICAL_FLAG = 0x800, 0x200
_LEVEL_4_DTYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_LEVEL_4_TEXT, _LEVEL_4_SPARSE = 1, 2


class _Element(NamedTuple):
    kind: int
    content: memoryview
    order: str

    def numbers(self) -> Array:
        return np.frombuffer(self.content, self.order + _ELEMENT_DTYPES[self.kind])


class _Variable(NamedTuple):
    name: str
    flags: int
    shape: list[int]  # empty unless the variable is numeric
    parts: Iterator[_Element]


def is_level_5(data: bytes) -> bool:
    return data.startswith(b"MATLAB 5.0 MAT") or data[124:128] in (b"\0\1IM", b"\1\0MI")


def read_level_5(data: bytes, request: Request) -> Array:
    with reporting_damage("MATLAB"):
        order = {b"IM": "<", b"MI": ">"}[data[126:128]]
        elements, shapes = {}, {}
        stored = _elements(memoryview(data)[_FILE_HEADER_BYTES:], order)
        for count, element in enumerate(stored, 1):
            request.limits.enforce("table", count, "the number of its variables")
            variable = _variable(_first_bytes(element), order)
            if variable.name:  # MATLAB keeps its own data in a nameless one
                elements[variable.name], shapes[variable.name] = element, variable.shape
        name = request.choose(shapes)
        if not shapes[name]:
            raise _not_numeric(name)
        request.admit(shapes[name])
        return _matrix(_variable(_all_bytes(elements[name], request), order))


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    while data:
        kind, size = struct.unpack_from(order + "II", data)
        if kind >> 16:  # up to four bytes share the tag's space
            kind, size, start, end = kind & 0xFFFF, kind >> 16, 4, 8
        else:
            start, end = 8, 8 + size + (0 if kind == _COMPRESSED_ELEMENT else -size % 8)
        if start + size > min(end, len(data)):
            raise damaged("MATLAB")
        yield _Element(kind, data[start : start + size], order)
        data = data[end:]


def _first_bytes(element: _Element) -> memoryview:
    if element.kind != _COMPRESSED_ELEMENT:
        return element.content
    start = element.content[: 64 * _VARIABLE_HEADER_BYTES]
    return memoryview(zlib.decompressobj().decompress(start, _VARIABLE_HEADER_BYTES))[8:]


def _all_bytes(element: _Element, request: Request) -> memoryview:
    if element.kind != _COMPRESSED_ELEMENT:
        return element.content
    _, size = struct.unpack(
        element.order + "II", zlib.decompressobj().decompress(element.content, 8)
    )
    request.limits.enforce("unpacked_bytes", size, f"its unpacked size of {size:,} bytes")
    stream = zlib.decompressobj()
    content = stream.decompress(element.content, size + 16)
    if not stream.eof:  # reaching the end is what tests the checksum
        raise damaged("MATLAB")
    return memoryview(content)[8:]


def _variable(content: memoryview, order: str) -> _Variable:
    parts = _elements(content, order)
    flags = int(next(parts).numbers()[0])
    shape = [] if flags & 0xFF == _OPAQUE_CLASS else next(parts).numbers()[:64].tolist()
    name = bytes(next(parts).content).decode("latin-1")
    return _Variable(name, flags, shape if flags & 0xFF in _NUMERIC_CLASSES else [], parts)


def _matrix(variable: _Variable) -> Array:
    _, flags, shape, parts = variable
    if flags & _COMPLEX_FLAG:
        raise InputError(f"the matrix has complex entries; {COMPLEX_CURE}")
    if flags & 0xFF != _SPARSE_CLASS:
        return next(parts).numbers().reshape(shape, order="F")
    rows, starts, stored = next(parts).numbers(), next(parts).numbers(), next(parts)
    count = int(starts[-1])
    # MATLAB stores logical values as bytes, even where the tag says doubles.
    as_bytes = flags & _LOGICAL_FLAG and len(stored.content) <= len(rows)
    values = (np.frombuffer(stored.content, np.uint8) if as_bytes else stored.numbers())[:count]
    columns = expand_pointers(starts, shape[1], len(values))
    return from_triplets(shape, rows[:count], columns, values)


def is_level_4(data: bytes) -> bool:
    return _level_4_order(data) is not None


def _level_4_order(data: bytes) -> str | None:
    """Level 4 has no signature, so look for five plausible integers."""
    if len(data) >= 20:
        for order, machine in (("<", 0), (">", 1000)):
            code, rows, columns, imaginary, name_length = struct.unpack_from(order + "5i", data)
            plausible = 0 <= code - machine <= 52 and min(rows, columns) >= 0
            if plausible and imaginary in (0, 1) and data[19 + name_length :][:1] == b"\0":
                return order if 1 < name_length <= 64 else None
    return None


def read_level_4(data: bytes, request: Request) -> Array:
    order = _level_4_order(data)
    variables: dict[str, tuple[int, int, Array]] = {}
    at = 0
    with reporting_damage("MATLAB"):
        while at < len(data):
            code, rows, columns, imaginary, length = struct.unpack_from(f"{order}5I", data, at)
            name = data[at + 20 : at + 19 + length].decode("latin-1")
            at += 20 + length
            dtype = f"{order}{_LEVEL_4_DTYPES[code // 10 % 10]}"
            values = np.frombuffer(data, dtype, rows * columns, at).reshape(columns, rows).T
            variables[name] = code % 10, imaginary, values
            at += values.nbytes * (2 if imaginary else 1)
            request.limits.enforce("table", len(variables), "the number of its variables")
        name = request.choose({name: found[2].shape for name, found in variables.items()})
        kind, imaginary, values = variables[name]
        if kind == _LEVEL_4_TEXT:
            raise _not_numeric(name)
        if imaginary or (kind == _LEVEL_4_SPARSE and values.shape[1] == 4):
            raise InputError(f"the matrix has complex entries; {COMPLEX_CURE}")
        if kind != _LEVEL_4_SPARSE:
            request.admit(values.shape)
            return values
        shape = int(values[-1, 0]), int(values[-1, 1])  # the last triplet holds the size
        request.admit(shape)
        return from_triplets(shape, values[:-1, 0] - 1, values[:-1, 1] - 1, values[:-1, 2])


def _not_numeric(name: str) -> InputError:
    return InputError(
        f"{quoted(name)} is a struct, a cell array, text or an object; "
        "save the matrix as a numeric variable of its own"
    )
