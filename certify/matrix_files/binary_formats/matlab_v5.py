"""MATLAB's MAT-files of level 5, which `save -v6` and `save -v7` write.

After a header, the file is a list of elements, each a tag (its type and size) and its content. A
variable is one element, perhaps compressed, whose content is again a list of elements: its flags,
its shape, its name and its numbers.

scipy.io.loadmat is not used: it can crash the process on a damaged file, and it unpacks a
variable whatever its size.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...kernel.limits import Limits
from ...support.arrays import Array
from ..compression import admit_unpacked
from ..reading import Log, ReadOptions, Stored, admit, choose_array
from ..refusals import complex_entries, damaged, not_numeric, reporting_damage
from ..values import expand_pointers, from_triplets

_FILE_HEADER_BYTES = 128
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}  # by the last two bytes of that header
_TAG_BYTES = 8
_VARIABLE_HEADER_BYTES = 1024  # enough for its flags, shape and name
_MOST_AXES = 64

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

_CLASS_MASK = 0xFF
_SPARSE_CLASS = 5
_NUMERIC_CLASSES = range(_SPARSE_CLASS, 16)
_OPAQUE_CLASS = 17  # an object, which has no shape
_LOGICAL_FLAG = 0x200
_COMPLEX_FLAG = 0x800


class _Element(NamedTuple):
    kind: int
    content: memoryview
    byte_order: str

    def numbers(self) -> Array:
        return np.frombuffer(self.content, self.byte_order + _ELEMENT_DTYPES[self.kind])


class _Variable(NamedTuple):
    name: str
    flags: int
    shape: list[int]  # empty unless the variable is numeric
    parts: Iterator[_Element]  # those after its name


def is_matlab_v5(data: bytes) -> bool:
    return data.startswith(b"MATLAB 5.0 MAT") or data[124:128] in (b"\0\1IM", b"\1\0MI")


def read_matlab_v5(data: bytes, options: ReadOptions, log: Log) -> Stored:
    with reporting_damage("MATLAB"):
        byte_order = _BYTE_ORDERS[data[126:128]]
        elements = {}
        shapes = {}
        listed = _elements(memoryview(data)[_FILE_HEADER_BYTES:], byte_order)
        for count, element in enumerate(listed, 1):
            options.limits.enforce("table", count, "the number of its variables")
            variable = _variable(_first_bytes(element), byte_order)
            if variable.name:  # MATLAB keeps its own data in a nameless one
                elements[variable.name] = element
                shapes[variable.name] = variable.shape
        name = choose_array(shapes, options, log)
        if not shapes[name]:
            raise not_numeric(name)
        admit(shapes[name], options)
        content = _all_bytes(elements[name], options.limits)
        return Stored(_matrix(_variable(content, byte_order)))


def _elements(data: memoryview, byte_order: str) -> Iterator[_Element]:
    while data:
        kind, size = struct.unpack_from(byte_order + "II", data)
        is_small = kind >= 2**16
        if is_small:  # type and size share half of the tag, and the content has the other half
            size, kind = divmod(kind, 2**16)
            start = _TAG_BYTES // 2
            end = _TAG_BYTES
        else:
            padding = 0 if kind == _COMPRESSED_ELEMENT else -size % 8
            start = _TAG_BYTES
            end = start + size + padding
        if start + size > min(end, len(data)):
            raise damaged("MATLAB")
        yield _Element(kind, data[start : start + size], byte_order)
        data = data[end:]


def _first_bytes(element: _Element) -> memoryview:
    """Enough of a variable to tell its name and shape."""
    if element.kind != _COMPRESSED_ELEMENT:
        return element.content
    packed = element.content[: 64 * _VARIABLE_HEADER_BYTES]  # zlib copies what it leaves unread
    unpacked = zlib.decompressobj().decompress(packed, _VARIABLE_HEADER_BYTES)
    return memoryview(unpacked)[_TAG_BYTES:]


def _all_bytes(element: _Element, limits: Limits) -> memoryview:
    """A whole variable. No more is unpacked than its tag declares."""
    if element.kind != _COMPRESSED_ELEMENT:
        return element.content
    tag = zlib.decompressobj().decompress(element.content, _TAG_BYTES)
    _, size = struct.unpack(element.byte_order + "II", tag)
    admit_unpacked(size, limits)
    stream = zlib.decompressobj()
    unpacked = stream.decompress(element.content, _TAG_BYTES + size + 8)  # with any padding
    if not stream.eof:  # reaching the end is what tests the checksum
        raise damaged("MATLAB")
    return memoryview(unpacked)[_TAG_BYTES:]


def _variable(content: memoryview, byte_order: str) -> _Variable:
    parts = _elements(content, byte_order)
    flags = int(next(parts).numbers()[0])
    array_class = flags & _CLASS_MASK
    shape = [] if array_class == _OPAQUE_CLASS else next(parts).numbers()[:_MOST_AXES].tolist()
    name = bytes(next(parts).content).decode("latin-1")
    return _Variable(name, flags, shape if array_class in _NUMERIC_CLASSES else [], parts)


def _matrix(variable: _Variable) -> Array:
    if variable.flags & _COMPLEX_FLAG:
        raise complex_entries()
    if variable.flags & _CLASS_MASK == _SPARSE_CLASS:
        return _sparse_matrix(variable)
    return next(variable.parts).numbers().reshape(variable.shape, order="F")


def _sparse_matrix(variable: _Variable) -> Array:
    rows = next(variable.parts).numbers()
    column_starts = next(variable.parts).numbers()
    stored = next(variable.parts)
    count = int(column_starts[-1])  # there may be room for more
    # MATLAB stores logical values as bytes, even where the tag says doubles.
    as_bytes = variable.flags & _LOGICAL_FLAG and len(stored.content) <= len(rows)
    values = np.frombuffer(stored.content, np.uint8) if as_bytes else stored.numbers()
    values = values[:count]
    columns = expand_pointers(column_starts, variable.shape[1], len(values))
    return from_triplets(variable.shape, rows[:count], columns, values)
