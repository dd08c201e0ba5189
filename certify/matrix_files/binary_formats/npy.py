"""NumPy's .npy; its .npz, a zip of those; and the sparse matrices that SciPy saves in an .npz.

NumPy parses a header. numpy.load is not used for the rest: it allocates whatever the header
declares, and passes over any bytes after the array.
"""

import io
import math
import warnings
import zipfile
from typing import Any, NamedTuple

import numpy as np
from numpy.lib import format as npy

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.arrays import Array
from ..compression import admit_unpacked, zip_member, zip_names
from ..reading import Log, ReadOptions, Shape, Stored, admit, choose_array, require_no_name
from ..refusals import damaged, reporting_damage
from ..values import expand_pointers, from_triplets, require_real

_HEADER_BYTES = 2**14  # NumPy itself refuses a longer header
_MOST_AXES = 64  # of a NumPy array


class _Header(NamedTuple):
    shape: tuple[int, ...]
    by_columns: bool
    dtype: np.dtype[Any]
    length: int  # in bytes


def read_npy(data: bytes, options: ReadOptions) -> Stored:
    require_no_name(options)
    _admit_header(_header_of(data), options)
    return Stored(_array_of(data))


def _header_of(data: bytes) -> _Header:
    stream = io.BytesIO(data[:_HEADER_BYTES])
    with reporting_damage("NumPy"), warnings.catch_warnings(action="ignore"):
        major, _ = npy.read_magic(stream)
        read = npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0
        shape, by_columns, dtype = read(stream)
    return _Header(tuple(map(int, shape)), by_columns, dtype, stream.tell())


def _admit_header(header: _Header, options: ReadOptions) -> None:
    require_real(header.dtype)
    admit(header.shape, options)


def _array_of(data: bytes) -> Array:
    header = _header_of(data)
    end = header.length + math.prod(header.shape) * header.dtype.itemsize
    if data.startswith(npy.MAGIC_PREFIX, end):
        raise InputError(
            "it holds several arrays, one after another", cure="save each to its own file"
        )
    if len(data) != end:
        raise damaged("NumPy", f"{len(data):,} bytes where its header declares {end:,}")
    values = np.frombuffer(data, header.dtype, offset=header.length)
    return values.reshape(header.shape, order="F" if header.by_columns else "C")


class _Arrays:
    """The arrays in an archive. Only their headers are unpacked until one is asked for."""

    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        self._archive = archive
        self._limits = limits
        members = [name for name in zip_names(archive) if name.endswith(".npy")]
        limits.enforce("table", len(members), "the number of its arrays")
        self.headers = {}
        for member in members:
            start = zip_member(archive, member, limits, _HEADER_BYTES)
            self.headers[member.removesuffix(".npy")] = _header_of(start)

    def load(self, name: str) -> Array:
        self._limits.enforce("entries", math.prod(self.headers[name].shape), "one of its arrays")
        return _array_of(zip_member(self._archive, f"{name}.npy", self._limits))

    def integers(self, name: str) -> Array:
        return self.load(name).astype(np.int64, casting="same_kind")


def read_npz(archive: zipfile.ZipFile, options: ReadOptions, log: Log) -> Stored:
    arrays = _Arrays(archive, options.limits)
    headers = arrays.headers
    has_sparse_parts = {"format", "shape", "data"} <= headers.keys()
    if has_sparse_parts and headers["format"].dtype.kind in "SU":
        require_no_name(options)
        admit_unpacked(sum(member.file_size for member in archive.infolist()), options.limits)
        return _read_sparse(arrays, options)
    name = choose_array({name: header.shape for name, header in headers.items()}, options, log)
    _admit_header(headers[name], options)
    return Stored(arrays.load(name))


def _read_sparse(arrays: _Arrays, options: ReadOptions) -> Stored:
    require_real(arrays.headers["data"].dtype)
    lengths = arrays.headers["shape"]
    if lengths.dtype.kind not in "iu" or math.prod(lengths.shape) > _MOST_AXES:
        raise damaged("sparse npz")
    shape = arrays.load("shape").tolist()
    admit(shape, options)
    layout = arrays.load("format").astype(str).item()
    values = arrays.load("data")
    if layout not in _LAYOUTS:
        raise InputError(
            "its sparse layout is unknown", cure="save R.tocsr() with scipy.sparse.save_npz"
        )
    return Stored(_LAYOUTS[layout](arrays, shape, values))


def _by_coordinates(arrays: _Arrays, shape: Shape, values: Array) -> Array:
    if "coords" in arrays.headers:
        rows, columns = arrays.integers("coords")
        return from_triplets(shape, rows, columns, values)
    return from_triplets(shape, arrays.integers("row"), arrays.integers("col"), values)


def _by_rows(arrays: _Arrays, shape: Shape, values: Array) -> Array:
    rows = expand_pointers(arrays.integers("indptr"), shape[0], len(values))
    return from_triplets(shape, rows, arrays.integers("indices"), values)


def _by_columns(arrays: _Arrays, shape: Shape, values: Array) -> Array:
    rows = arrays.integers("indices")
    columns = expand_pointers(arrays.integers("indptr"), shape[1], len(values))
    return from_triplets(shape, rows, columns, values)


def _by_diagonals(arrays: _Arrays, shape: Shape, values: Array) -> Array:
    offsets = arrays.integers("offsets")
    if offsets.shape != values.shape[:1]:
        raise damaged("sparse npz")
    diagonals, columns = np.nonzero(values)
    rows = columns - offsets[diagonals]
    inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])  # the rest is padding
    return from_triplets(shape, rows[inside], columns[inside], values[diagonals, columns][inside])


def _by_blocks(arrays: _Arrays, shape: Shape, values: Array) -> Array:
    count, height, width = values.shape
    block_rows = expand_pointers(arrays.integers("indptr"), shape[0] // height, count)
    block, down, across = np.nonzero(values)
    rows = block_rows[block] * height + down
    columns = arrays.integers("indices")[block] * width + across
    return from_triplets(shape, rows, columns, values[block, down, across])


_LAYOUTS = {
    "coo": _by_coordinates,
    "csr": _by_rows,
    "csc": _by_columns,
    "dia": _by_diagonals,
    "bsr": _by_blocks,
}
