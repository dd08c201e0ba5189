"""Names, numbers and matrices as Coq terms. proofs/coq/Common/Literals.v reads them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from fractions import Fraction
from pathlib import Path

from ..kernel.claims import Claim
from ..kernel.reader import Matrix
from ..support.number_text import digits_of

WORD_BITS = 60
GROUP = 8  # the words that one constructor `W` takes
CHUNK = 512  # words or items in one nested term: Coq's parser recurses on each


class BoundSubject(Flag):
    """What an upper bound on an error is said of."""

    FACTORIZATIONS = auto()
    COUNTERS = auto()
    BOTH = FACTORIZATIONS | COUNTERS


# From the claims, their subject, and what goes before a table's name.
Wording = Callable[[Sequence[Claim], BoundSubject, str], str]


@dataclass(frozen=True)
class CoqWitness:
    """`term` is a `checker.witness`, for the Coq module that also has `derive` and `derive_sound`.

    It is read with the checker imported, and with list notations and Z_scope open.
    """

    checker: str
    term: str
    length: int | None = None  # the n that the checker's facts are about
    cost: float = 0  # the checker's time on a desktop core, in seconds, where that can be long
    data: tuple[tuple[str, str], ...] = ()  # the name and term of each table in the statement
    statement: Wording | None = None  # if the kind words its own
    tactic: str = "Claims.by_checker"
    private_tactic: str = "PrivacyClaims.by_checker"  # for a statement about counters


def identifier(path: Path, first_word: str) -> str:
    """A Coq name for a file. `first_word` goes in front if no letter stands there.

    >>> identifier(Path("runs/Cascade-max.json"), "the"), identifier(Path("17.json.gz"), "the")
    ('cascade_max', 'the_17')
    """
    stem = path.name.lower().removesuffix(".gz").removesuffix(".json")
    words = re.findall(r"[a-z0-9]+", stem)
    starts_with_letter = bool(words) and words[0][0].isalpha()
    return "_".join(words if starts_with_letter else [first_word, *words])


def integer(number: int) -> str:
    """A `Z`. Coq reads these slowly, so they are for sizes and other few numbers.

    >>> integer(12), integer(-12)
    ('12', '(-12)')
    """
    return digits_of(number) if number >= 0 else f"({digits_of(number)})"


def big(number: int) -> str:
    """A `bigZ`."""
    return f"(big {_chunk(_words(number))})"


def rational(number: Fraction) -> str:
    """A `bigQ`."""
    return f"(ratio {big(number.numerator)} {big(number.denominator)})"


def listed(items: Iterable[str], separator: str = " ") -> str:
    """A list of terms, with `separator` after each semicolon.

    >>> listed(["a", "b"])
    '[a; b]'
    """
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
    """From the lowest. Each has two flags below it: that more words follow, and the sign."""
    size, negative = abs(number), number < 0
    shifts = range(0, size.bit_length() or 1, WORD_BITS)
    words = []
    for shift in shifts:
        bits = (size >> shift) % 2**WORD_BITS
        more_follow = shift != shifts[-1]
        words.append(bits << 2 | more_follow << 1 | negative)
    return words


def _chunks(numbers: Sequence[int]) -> str:
    words = [word for number in numbers for word in _words(number)]
    return listed(_chunk(words[i : i + CHUNK]) for i in range(0, len(words), CHUNK))


def _chunk(words: list[int]) -> str:
    padding = ["0"] * (-len(words) % GROUP)
    padded = [*map(str, words), *padding]
    groups = [" ".join(padded[i : i + GROUP]) for i in range(0, len(padded), GROUP)]
    return "".join(f"(W {group} " for group in groups) + "Stop" + ")" * len(groups)
