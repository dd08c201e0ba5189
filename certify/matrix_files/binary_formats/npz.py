"""NumPy's .npz, a zip of .npy files, and the sparse matrices that SciPy saves in one."""

import math
import zipfile
from typing import NamedTuple

import numpy as np

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.arrays import Array
from ..compression import admit_unpacked, zip_member, zip_names
from ..named_arrays import choose_array, require_no_name
from ..options import ReadOptions
from ..reading import Log, Stored
from ..refusals import damaged
from ..shapes import Shape, admit
from ..sparse import expand_pointers, from_triplets
from ..values import require_real
from .npy import HEADER_BYTES, admit_header, array_of, header_of

_MOST_AXES = 64  # of a NumPy array


class _Arrays:
    """The arrays in an archive. Only their headers are unpacked until one is asked for."""

    def __init__(self, archive: zipfile.ZipFile, limits: Limits) -> None:
        self._archive = archive
        self._limits = limits
        members = [name for name in zip_names(archive) if name.endswith(".npy")]
        limits.enforce("table", len(members), "the number of its arrays")
        self.headers = {
            member.removesuffix(".npy"): header_of(
                zip_member(archive, member, limits, HEADER_BYTES)
            )
            for member in members
        }

    def load(self, name: str) -> Array:
        self._limits.enforce("entries", math.prod(self.headers[name].shape), "one of its arrays")
        return array_of(zip_member(self._archive, f"{name}.npy", self._limits))

    def integers(self, name: str) -> Array:
        return self.load(name).astype(np.int64, casting="same_kind")


class _Triplets(NamedTuple):
    rows: Array
    columns: Array
    values: Array


def read_npz(archive: zipfile.ZipFile, options: ReadOptions, log: Log) -> Stored:
    arrays = _Arrays(archive, options.limits)
    headers = arrays.headers
    has_sparse_parts = {"format", "shape", "data"} <= headers.keys()
    if has_sparse_parts and headers["format"].dtype.kind in "SU":
        require_no_name(options)
        admit_unpacked(sum(member.file_size for member in archive.infolist()), options.limits)
        return _read_sparse(arrays, options)
    name = choose_array({name: header.shape for name, header in headers.items()}, options, log)
    admit_header(headers[name], options)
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
    triplets = _LAYOUTS[layout](arrays, shape, values)
    return Stored(from_triplets(shape, *triplets))


def _by_coordinates(arrays: _Arrays, shape: Shape, values: Array) -> _Triplets:
    if "coords" in arrays.headers:
        rows, columns = arrays.integers("coords")
        return _Triplets(rows, columns, values)
    return _Triplets(arrays.integers("row"), arrays.integers("col"), values)


def _by_rows(arrays: _Arrays, shape: Shape, values: Array) -> _Triplets:
    rows = expand_pointers(arrays.integers("indptr"), shape[0], len(values))
    return _Triplets(rows, arrays.integers("indices"), values)


def _by_columns(arrays: _Arrays, shape: Shape, values: Array) -> _Triplets:
    rows = arrays.integers("indices")
    columns = expand_pointers(arrays.integers("indptr"), shape[1], len(values))
    return _Triplets(rows, columns, values)


def _by_diagonals(arrays: _Arrays, shape: Shape, values: Array) -> _Triplets:
    offsets = arrays.integers("offsets")
    if offsets.shape != values.shape[:1]:
        raise damaged("sparse npz")
    diagonals, columns = np.nonzero(values)
    rows = columns - offsets[diagonals]
    inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])  # the rest is padding
    return _Triplets(rows[inside], columns[inside], values[diagonals, columns][inside])


def _by_blocks(arrays: _Arrays, shape: Shape, values: Array) -> _Triplets:
    count, height, width = values.shape
    block_rows = expand_pointers(arrays.integers("indptr"), shape[0] // height, count)
    block, down, across = np.nonzero(values)
    rows = block_rows[block] * height + down
    columns = arrays.integers("indices")[block] * width + across
    return _Triplets(rows, columns, values[block, down, across])


_LAYOUTS = {
    "coo": _by_coordinates,
    "csr": _by_rows,
    "csc": _by_columns,
    "dia": _by_diagonals,
    "bsr": _by_blocks,
}
