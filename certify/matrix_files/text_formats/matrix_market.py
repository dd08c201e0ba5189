"""Matrix Market, dense and sparse.

scipy.io.mmread is not used: it stops at 64-bit integers, and reads `1,5` or `1/3` as 1.
"""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...kernel.errors import InputError
from ...support.arrays import Array
from ..reading import Log, ReadOptions, Stored, admit
from ..refusals import complex_entries, damaged
from ..values import from_triplets
from .cells import read_entries
from .lines import FILLED_LINE, line_at
from .surroundings import skip_titles, without_comments

_MARK = re.compile(
    r"(?im)^[ \t#]*+%++(?:MatrixMarket| +MatrixMarket +matrix +(?:coordinate|array))"
)
_BANNER = re.compile(
    r"(?i)[ \t#]*%+ *MatrixMarket\s+matrix\s+(coordinate|array)"
    r"\s+(real|double|integer|unsigned-integer|pattern|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\b"
)
_SEVERAL_IN_A_LINE = re.compile(r"\S[ \t]++\S")


class _Banner(NamedTuple):
    layout: str
    field: str
    symmetry: str


class _Sizes(NamedTuple):
    shape: tuple[int, int]
    entries: int  # that a file of coordinates lists
    end: int  # of their line, in the text


def is_matrix_market(text: str) -> bool:
    return "%" in text and _MARK.search(text) is not None


def read_matrix_market(text: str, options: ReadOptions, log: Log) -> Stored:
    banner, text = _split_banner(text, log)
    sizes = _sizes(text, banner.layout)
    admit(sizes.shape, replace(options, triplets=False))
    height, width = sizes.shape
    if banner.symmetry != "general" and height != width:
        raise InputError(f"it declares a {banner.symmetry} matrix that is not square")
    if banner.layout == "array":
        _warn_of_rows(text, sizes, log)
    matrix = _matrix(text, banner, sizes, options, log)
    return Stored(matrix, triplets=False)  # the banner has said how to read it


def _split_banner(text: str, log: Log) -> tuple[_Banner, str]:
    """The banner, and the text below it, without comments and with every line in its place."""
    mark = _MARK.search(text)
    match = _BANNER.match(text, mark.start()) if mark else None
    if match is None:
        raise InputError(
            "its first line should be like '%%MatrixMarket matrix coordinate real general'"
        )
    banner = _Banner(*map(str.lower, match.groups()))
    if banner.field == "complex":
        raise complex_entries()
    above, _ = without_comments(text[: match.start()], log)
    skip_titles(above, log)
    empty_lines = "\n" * line_at(text, match.start())
    below = text[match.end() :].partition("\n")[2]
    text, _ = without_comments(empty_lines + below, log)
    return banner, text


def _sizes(text: str, layout: str) -> _Sizes:
    expected = ["rows", "columns"] if layout == "array" else ["rows", "columns", "entries"]
    line = FILLED_LINE.search(text)
    cells = line[0].split(maxsplit=3) if line else []
    all_whole = all(re.fullmatch("[0-9]{1,100}", cell) for cell in cells)
    if line is None or len(cells) != len(expected) or not all_whole:
        raise damaged("Matrix Market", f"expected a line '{' '.join(expected)}'")
    shape = int(cells[0]), int(cells[1])
    entries = 0 if layout == "array" else int(cells[2])
    return _Sizes(shape, entries, line.end())


def _warn_of_rows(text: str, sizes: _Sizes, log: Log) -> None:
    several = _SEVERAL_IN_A_LINE.search(text, sizes.end)
    if several and min(sizes.shape) > 1:
        height, width = sizes.shape
        cure = "use --transpose" if height == width else "delete the banner and the size line"
        log.warn(
            f"line {line_at(text, several.start())} has several entries, as if it were laid out by"
            " rows, but Matrix Market goes by columns and so it was read",
            cure=f"if each line is a row, {cure}",
        )


def _matrix(text: str, banner: _Banner, sizes: _Sizes, options: ReadOptions, log: Log) -> Array:
    entries = partial(read_entries, text, sizes.end, len(text), limits=options.limits)
    height, width = sizes.shape
    if banner.layout == "coordinate":
        has_values = banner.field != "pattern"
        table = entries(count=sizes.entries, width=3 if has_values else 2)
        rows, columns = (table[:, :2] - 1).T
        values = table[:, 2] if has_values else np.ones(len(table))
    elif banner.symmetry == "general":
        return entries(count=height * width, width=1).reshape(sizes.shape, order="F")
    else:  # the lower triangle, by columns
        first_diagonal = 1 if banner.symmetry == "skew-symmetric" else 0
        side = height - first_diagonal
        values = entries(count=side * (side + 1) // 2, width=1).ravel()
        columns, rows = np.triu_indices(height, first_diagonal)
    if banner.symmetry != "general":
        rows, columns, values = _mirrored(rows, columns, values, banner.symmetry, log)
    return from_triplets(sizes.shape, rows, columns, values)


def _mirrored(
    rows: Array, columns: Array, values: Array, symmetry: str, log: Log
) -> tuple[Array, Array, Array]:
    """The triplets, and their images across the diagonal."""
    if (rows < columns).any() and (rows > columns).any():
        log.warn(
            f"it is declared {symmetry}, so each entry was mirrored, but it has entries on both"
            " sides of the diagonal",
            cure="if it lists them all, declare it general",
        )
    off_diagonal = rows != columns
    images = -values[off_diagonal] if symmetry == "skew-symmetric" else values[off_diagonal]
    return (
        np.append(rows, columns[off_diagonal]),
        np.append(columns, rows[off_diagonal]),
        np.append(values, images),
    )
