"""Names, numbers and matrices as Coq terms. proofs/coq/Common/Literals.v reads them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..digits import digits_of
from ..kernel.reader import Matrix

WORD_BITS = 60
CHUNK = 512  # words or items in one nested term: Coq's parser recurses on each


@dataclass(frozen=True)
class CoqWitness:
    """`term` is a `checker.witness`, for the Coq module that also has `derive` and `derive_sound`.

    It is read with the checker imported, and with list notations and Z_scope open.
    """

    checker: str
    term: str
    length: int | None = None  # the n that the checker's facts are about
    cost: float = 0  # the checker's time on a desktop core, in seconds, where that can be long


def identifier(path: Path, first_word: str) -> str:
    """cascade-max.json gives cascade_max. `first_word` goes in front if no letter stands there."""
    stem = path.name.lower().removesuffix(".gz").removesuffix(".json")
    words = re.findall(r"[a-z0-9]+", stem)
    return "_".join(words if words and words[0][0].isalpha() else [first_word, *words])


def integer(number: int) -> str:
    """A `Z`. Coq reads these slowly, so they are for sizes and other few numbers."""
    return digits_of(number) if number >= 0 else f"({digits_of(number)})"


def big(number: int) -> str:
    """A `bigZ`."""
    return f"(big {_chunk(_words(number))})"


def rational(number: Fraction) -> str:
    """A `bigQ`."""
    return f"(ratio {big(number.numerator)} {big(number.denominator)})"


def listed(items: Iterable[str], separator: str = " ") -> str:
    """A list of terms."""
    terms = list(items)
    if len(terms) > CHUNK:
        parts = (listed(terms[i : i + CHUNK], separator) for i in range(0, len(terms), CHUNK))
        return f"(List.concat {listed(parts, separator)})"
    return f"[{f';{separator}'.join(terms)}]"


def integers(numbers: Sequence[int]) -> str:
    """A `list bigZ`."""
    return f"(integers {len(numbers)} {_chunks(numbers)})"


def grid(matrix: Matrix) -> str:
    """A `grid`."""
    rows = listed(map(_chunks, matrix.rows), "\n")
    return f"(grid_of {big(matrix.denominator)} {matrix.width} {rows})"


def _words(number: int) -> list[int]:
    size = abs(number)
    shifts = range(0, size.bit_length() or 1, WORD_BITS)
    return [
        (size >> shift) % 2**WORD_BITS << 2 | (shift != shifts[-1]) << 1 | (number < 0)
        for shift in shifts
    ]


def _chunks(numbers: Sequence[int]) -> str:
    words = [word for number in numbers for word in _words(number)]
    return listed(_chunk(words[i : i + CHUNK]) for i in range(0, len(words), CHUNK))


def _chunk(words: list[int]) -> str:
    padded = [*map(str, words), *"0" * (-len(words) % 8)]
    groups = [" ".join(padded[i : i + 8]) for i in range(0, len(padded), 8)]
    return "".join(f"(W {group} " for group in groups) + "Stop" + ")" * len(groups)
