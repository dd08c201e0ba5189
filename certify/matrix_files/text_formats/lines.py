"""From bytes to lines of text: their encoding, their numbers, and how one splits into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...kernel.errors import InputError
from ...support.text import encoding_of

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*+m")
_DOS_END_OF_FILE = "\x1a"
FILLED_LINE = re.compile(r"(?m)^[^\S\n]*+\S.*")
SAMPLE_CHARACTERS = 10_000  # as much of a line as a guess about it needs
_QUOTED = re.compile(r'"[^"]*"')
_TAB_BESIDE_COMMA = re.compile(r",\t|\t,")
_SPACES_BETWEEN_NUMBERS = re.compile(r"[0-9] +[-+0-9]")
_DECIMAL_COMMAS_AND_SPACES = re.compile(r"(?:[-+−]?\d++(?:,\d++)?(?:[eE][-+]?\d++)?(?:\s++|$))++")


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


@dataclass(frozen=True, slots=True)
class Row:
    """One line. It is split on demand, since all cells at once would take far more memory."""

    line: int
    text: str
    separator: str  # a space stands for any run of white space

    @classmethod
    def alone(cls, line: int, text: str) -> "Row":
        """With the separator that this line suggests."""
        sample = _QUOTED.sub("0", text[:SAMPLE_CHARACTERS]).strip()
        return cls(line, text, _separator_in(sample))

    def cells(self) -> list[str]:
        has_paired_quotes = '"' in self.text and self.text.count('"') % 2 == 0
        if has_paired_quotes:
            cells = self._quoted_cells()
        else:
            cells = self.text.split(None if self.separator == " " else self.separator)
        return list(map(str.strip, cells))

    def filled(self) -> list[str]:
        return [cell for cell in self.cells() if cell]

    def is_blank(self) -> bool:
        return not self.text.strip(self.separator + ' \t"')

    def _quoted_cells(self) -> list[str]:
        text = " ".join(self.text.split()) if self.separator == " " else self.text
        try:
            return next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {self.line} has a cell that is far too long") from error


def _separator_in(sample: str) -> str:
    """A comma is tried late, because it may be a decimal mark. csv.Sniffer prefers it."""
    if ";" in sample:
        return ";"
    if "\t" in sample and not _TAB_BESIDE_COMMA.search(sample):
        return " " if _SPACES_BETWEEN_NUMBERS.search(sample) else "\t"
    if "|" in sample:
        return "|"
    if len(sample.split()) > 1 and _DECIMAL_COMMAS_AND_SPACES.fullmatch(sample):
        return " "
    return "," if "," in sample else " "


def with_quotes_masked(line: str) -> str:
    """The line at the same length, with nothing left of what stands in quotes."""
    return _QUOTED.sub(lambda cell: "_" * len(cell[0]), line)


def line_at(text: str, position: int) -> int:
    """The number of the line that holds text[position], counted from 1."""
    return text.count("\n", 0, position) + 1


def numbered(text: str, matches: Iterable[re.Match[str]]) -> Iterator[tuple[int, re.Match[str]]]:
    """Each match in `text`, with the line in which it starts."""
    line = 1
    counted_to = 0
    for match in matches:
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        yield line, match
