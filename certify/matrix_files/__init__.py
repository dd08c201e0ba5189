"""Matrices as people save them. docs/matrix-files.md lists the formats.

`formats.py` tells a file's format from its content, and hands it to a reader in `binary_formats/`
or `text_formats/`. A reader follows the frozen `ReadOptions`, writes what it meets in a `Log`, and
returns the numbers as they are `Stored`. Made exact, and expanded if they are triplets or a
Toeplitz column, they become the `Reading`.
"""

import os
import warnings
from dataclasses import replace
from pathlib import Path

from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arrays import Array
from ..support.files import StrPath, read_bounded
from .formats import read_content
from .reading import Reading, ReadOptions
from .refusals import FlagNeeded

__all__ = ["ReadOptions", "Reading", "read_file", "read_matrix", "read_without_flags"]

_WITHOUT_FLAGS = "save the numbers alone with numpy.save, in the shape (rows, columns)"


def read_matrix(
    path: StrPath,
    *,
    array: str | None = None,
    array_flag: str = "--array",
    header: bool | None = None,
    index: bool | None = None,
    triplets: bool | None = None,
    toeplitz: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Array:
    """The dense, non-empty, finite matrix in a file, or an InputError that says what is wrong.

    The dtype is float64 if that holds every value exactly, and otherwise object, with entries
    of type int or Fraction. A decimal in a text file stands for the nearest float64.

    `array` picks one of several named arrays, and messages call that choice `array_flag`.
    `header` and `index` say whether a text table's first row and first column are labels. By
    default the file decides, and a decision on weak evidence comes with a warning.

    With `triplets`, each row of the file is a row number, a column number and a value. With
    `toeplitz`, the file holds the first column of a lower-triangular Toeplitz matrix.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "R.csv")
    ...     _ = path.write_text("first,second\\n1,0\\n1/2,1\\n")
    ...     read_matrix(path).tolist()
    [[1.0, 0.0], [0.5, 1.0]]
    """
    options = ReadOptions(
        limits=limits,
        array=array,
        array_flag=array_flag,
        header=header,
        index=index,
        triplets=triplets,
        toeplitz=toeplitz,
    )
    reading = read_file(path, options)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return reading.matrix


def read_without_flags(path: StrPath, limits: Limits, *, any_shape: bool, guess: bool) -> Reading:
    """For the files of --workload and --right. Unless it may `guess`, a warning is a refusal."""
    try:
        reading = read_file(path, ReadOptions(limits=limits, any_shape=any_shape, has_flags=False))
    except FlagNeeded as error:
        raise InputError(error.cause, cure=_WITHOUT_FLAGS) from None
    for doubt in reading.guesses:
        if not guess:
            cause = f"{doubt.cause}. That reading is a guess, and no verdict rests on one"
            raise InputError(cause, cure=_WITHOUT_FLAGS)
        warnings.warn(f"{doubt.cause}; to be sure, {_WITHOUT_FLAGS}", stacklevel=2)
    return reading


def read_file(path: StrPath, options: ReadOptions) -> Reading:
    """The matrix in a file, and what the reading met. Errors and warnings name the file."""
    if options.triplets and options.toeplitz:
        raise InputError("give --triplets or --toeplitz, not both")
    name = os.fspath(path)
    shown = name if name and name.isprintable() else repr(name)
    try:
        data = _bytes_of(Path(path), options.limits)
        reading = read_content(data, Path(path).suffix.lower(), options)
    except InputError as error:
        raise error.at(shown) from None
    except MemoryError as error:
        raise InputError(f"{shown}: there is not enough memory to read it") from error
    return replace(reading, guesses=tuple(doubt.at(shown) for doubt in reading.guesses))


def _bytes_of(path: Path, limits: Limits) -> bytes:
    try:
        if path.is_dir():
            raise InputError("it is a folder", cure="name the matrix file inside it")
        return read_bounded(path, limits)
    except FileNotFoundError as error:
        raise InputError("there is no such file") from error
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from error
