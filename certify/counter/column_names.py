"""The names of columns, as they are compared and stored."""

import unicodedata
from collections.abc import Sequence

from ..kernel.errors import InputError
from ..support.text import quoted


def tidy_name(name: str) -> str:
    """A column's name, without the differences that nobody can see."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def distinct_names(names: Sequence[str]) -> tuple[str, ...]:
    tidied = tuple(map(tidy_name, names))
    for name in tidied:
        if tidied.count(name) > 1:
            raise InputError(
                f"the column {quoted(name)} is named twice, which would double epsilon"
            )
    return tidied
