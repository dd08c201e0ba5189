"""The names of columns, as they are compared and stored."""

import unicodedata


def tidy_name(name: str) -> str:
    """A column's name, without the differences that nobody can see."""
    return unicodedata.normalize("NFC", " ".join(name.split()))
