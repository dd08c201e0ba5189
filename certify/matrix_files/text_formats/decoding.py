"""From bytes to text, in whichever encoding it was saved."""

import re

from ...support.text import encoding_of

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*+m")
_DOS_END_OF_FILE = "\x1a"


def decode(data: bytes) -> str | None:
    """The text, with plain line ends, or None if the data is not text."""
    encoding = encoding_of(data)
    is_unmarked_utf_16 = encoding == "utf-8" and data[:2].count(0) == 1
    if is_unmarked_utf_16:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Numbers are the same in every legacy code page. A byte that is replaced here either is in
    # a label, or makes its cell an error.
    text = data.decode(encoding, errors="replace")
    if "\0" in text or _CONTROL.search(text, 0, 4096):
        return None
    text = text.replace("\ufeff", "").replace("\u200b", "")  # both are invisible
    text = _TERMINAL_COLOUR.sub("", text)
    text = text.removesuffix(_DOS_END_OF_FILE)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text
