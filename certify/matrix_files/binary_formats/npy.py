"""NumPy's .npy.

NumPy parses the header. numpy.load is not used for the rest: it allocates whatever the header
declares, and passes over any bytes after the array.
"""

import io
import math
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.lib import format as npy

from ...kernel.errors import InputError
from ...support.arrays import Array
from ..named_arrays import require_no_name
from ..options import ReadOptions
from ..reading import Stored
from ..refusals import damaged, reporting_damage
from ..shapes import admit
from ..values import require_real

HEADER_BYTES = 2**14  # NumPy itself refuses a longer header


class Header(NamedTuple):
    shape: tuple[int, ...]
    by_columns: bool
    dtype: np.dtype[Any]
    length: int  # in bytes


def read_npy(data: bytes, options: ReadOptions) -> Stored:
    require_no_name(options)
    admit_header(header_of(data), options)
    return Stored(array_of(data))


def header_of(data: bytes) -> Header:
    stream = io.BytesIO(data[:HEADER_BYTES])
    with reporting_damage("NumPy"), warnings.catch_warnings(action="ignore"):
        major, _ = npy.read_magic(stream)
        read = npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0
        shape, by_columns, dtype = read(stream)
    return Header(tuple(map(int, shape)), by_columns, dtype, stream.tell())


def admit_header(header: Header, options: ReadOptions) -> None:
    require_real(header.dtype)
    admit(header.shape, options)


def array_of(data: bytes) -> Array:
    header = header_of(data)
    end = header.length + math.prod(header.shape) * header.dtype.itemsize
    if data.startswith(npy.MAGIC_PREFIX, end):
        raise InputError(
            "it holds several arrays, one after another", cure="save each to its own file"
        )
    if len(data) != end:
        raise damaged("NumPy", f"{len(data):,} bytes where its header declares {end:,}")
    values = np.frombuffer(data, header.dtype, offset=header.length)
    return values.reshape(header.shape, order="F" if header.by_columns else "C")
