"""Telling the formats apart by their content."""

import io
import zipfile

import numpy as np

from ..kernel.errors import InputError
from ..support.arrays import Array
from ..support.file_types import FileType, file_type
from .binary_formats.matlab_v4 import is_matlab_v4, read_matlab_v4
from .binary_formats.matlab_v5 import is_matlab_v5, read_matlab_v5
from .binary_formats.npy import read_npy, read_npz
from .binary_formats.safetensors import is_safetensors, read_safetensors
from .compression import decompressed, zip_member, zip_names
from .reading import Log, Reading, ReadOptions, Stored, admit
from .refusals import damaged, reporting_damage
from .text_formats import read_text
from .text_formats.lines import decode
from .triplets import read_triplets, warn_of_triplets
from .values import exact_matrix

_CURES = {
    FileType.PICKLE: (
        "export the matrix with numpy.save('R.npy', R), or a tensor with "
        "numpy.save('R.npy', R.detach().cpu().double().numpy())"
    ),
    FileType.MATLAB_HDF5: "save it again with save('R.mat','R','-v7')",
    FileType.SPREADSHEET: "save the sheet as CSV",
}
_PICKLE_SUFFIXES = (".pkl", ".pickle", ".pt", ".pth", ".joblib")
_BINARY_SUFFIXES = (".npy", ".npz", ".mat", ".safetensors")


def read_content(data: bytes, suffix: str, options: ReadOptions) -> Reading:
    """The matrix in `data`. The suffix only helps to explain content that cannot be read."""
    log = Log(options.limits)
    stored = _read_stored(data, suffix, options, log)
    matrix = exact_matrix(stored.values)
    triplets = options.triplets if stored.triplets is None else stored.triplets
    if options.toeplitz:
        matrix = _from_first_column(matrix, options, log)
    elif triplets:
        matrix = read_triplets(matrix, stored, options, log)
    elif triplets is None and (options.has_flags or stored.is_free_text):  # or no cure would work
        warn_of_triplets(matrix, stored.column_names, log)
    return log.reading_of(matrix)


def _read_stored(data: bytes, suffix: str, options: ReadOptions, log: Log) -> Stored:
    data = decompressed(data, options.limits)
    if file_type(data) is not FileType.ZIP:
        return _read_unpacked(data, suffix, options, log)
    with reporting_damage("npz or zip"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = zip_names(archive)
        if any(name.endswith("data.pkl") for name in names):
            raise _refusal(FileType.PICKLE)
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise _refusal(FileType.SPREADSHEET)
        if not names or any(name.endswith(".npy") for name in names):
            return read_npz(archive, options, log)
        if len(names) > 1:
            raise InputError(
                "it is a zip of several files", cure="unpack it and name the matrix file"
            )
        data = zip_member(archive, names[0], options.limits)
    return _read_unpacked(data, suffix, options, log)


def _read_unpacked(data: bytes, suffix: str, options: ReadOptions, log: Log) -> Stored:
    if not data:
        raise InputError("the file is empty")
    kind = file_type(data)
    if kind is FileType.NPY:
        return read_npy(data, options)
    if is_safetensors(data):  # before pickles: its first bytes are a length, and can be anything
        return read_safetensors(data, options, log)
    if kind is not None:
        raise _refusal(kind)
    if is_matlab_v5(data):
        return read_matlab_v5(data, options, log)
    if is_matlab_v4(data):
        return read_matlab_v4(data, options, log)
    return read_text(_as_text(data, suffix), options, log)


def _refusal(kind: FileType) -> InputError:
    return kind.refusal(_CURES.get(kind, "export the matrix with numpy.save, or as CSV"))


def _as_text(data: bytes, suffix: str) -> str:
    text = decode(data)
    # The first few bytes of a binary file can pass for text.
    is_stub = len(data) < 8 and not data[:1].isdigit()
    if suffix in _BINARY_SUFFIXES and (text is None or is_stub):
        raise damaged(suffix, "it does not begin as such a file does")
    if text is None and suffix in _PICKLE_SUFFIXES:
        raise _refusal(FileType.PICKLE)
    if text is None:
        raise InputError(
            "its format is unknown",
            cure="save the matrix as .npy, .npz, .mat, .mtx, .safetensors or CSV",
        )
    return text


def _from_first_column(stored: Array, options: ReadOptions, log: Log) -> Array:
    """The lower-triangular Toeplitz matrix of one row or column, or with `keep_column` that."""
    height, width = stored.shape
    if height > 1 and width > 1:
        raise InputError(
            "--toeplitz needs one column or one row of numbers, but it holds "
            f"{height} rows of {width}"
        )
    column = stored.ravel()
    log.made_from("the first column of a lower-triangular Toeplitz matrix")
    if options.keep_column:
        return column
    n = len(column)
    admit((n, n), options)
    matrix = np.zeros((n, n), column.dtype)
    for step in range(n):
        matrix[step:, step] = column[: n - step]
    return matrix
