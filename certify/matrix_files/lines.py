"""What the text formats share: decoding, comments, and lines that split into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..kernel.errors import InputError
from ..text import encoding_of, quoted
from .cells import SPREADSHEET_ERROR, mostly_values
from .request import Request

FILLED_LINE = re.compile(r"(?m)^[^\S\n]*+\S.*")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_MARKED_LINE = re.compile(r"(?m)^[^#%/`\n]*+[#%/`].*")
_COMMENT_LINE = re.compile(r'\s*+"?(?:#(?![,;])|%|//|```)')
_CLEAR_COMMENT = re.compile(r'\s*+"?[#%/`]++(?:[\s"|]|$|[-+.]?\d)')
# A mark that may be part of a cell starts no comment: -1.#IND, #NV, 50 % and 1 // 2 stay whole.
_CELL_END = r"\s*+(?:[,;|]|$)"
_TRAILING_COMMENT = re.compile(
    rf"# |(?<=[\s\]}}\\])(?:(?!{SPREADSHEET_ERROR}(?:\s|{_CELL_END}))#"
    rf"|%(?!\t|{_CELL_END}| +[-\d.,]++ %)|//(?! ?\d++(?:\s|{_CELL_END})))"
)
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMAS_AND_SPACES = re.compile(r"(?:[-+−]?\d++(?:,\d++)?(?:[eE][-+]?\d++)?(?:\s++|$))++")
_BEFORE_A_MATRIX = re.compile(r"(?:^|[=:>]|<-|[^\W\d][.;]?\s*\n)\s*\Z")


@dataclass(frozen=True, slots=True)
class Row:
    """One line. It is split on demand, since all cells at once would take far more memory."""

    line: int
    text: str
    separator: str

    @classmethod
    def alone(cls, line: int, text: str) -> "Row":
        """With the separator that this line suggests."""
        sample = _QUOTED.sub("0", text[:10_000]).strip()
        if ";" in sample:
            separator = ";"
        elif "\t" in sample and not re.search(r",\t|\t,", sample):
            separator = " " if re.search(r"[0-9] +[-+0-9]", sample) else "\t"
        elif "|" in sample:
            separator = "|"
        elif len(sample.split()) > 1 and _DECIMAL_COMMAS_AND_SPACES.fullmatch(sample):
            separator = " "
        else:
            separator = "," if "," in sample else " "
        return cls(line, text, separator)

    def cells(self) -> list[str]:
        if '"' in self.text and self.text.count('"') % 2 == 0:
            text = " ".join(self.text.split()) if self.separator == " " else self.text
            try:
                cells = next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"line {self.line} has a cell that is far too long") from error
        else:
            cells = self.text.split(None if self.separator == " " else self.separator)
        return list(map(str.strip, cells))

    def filled(self) -> list[str]:
        return [cell for cell in self.cells() if cell]

    def is_blank(self) -> bool:
        return not self.text.strip(self.separator + ' \t"')


def decode(data: bytes) -> str | None:
    """The text, with plain line ends, or None if the data is not text."""
    encoding = encoding_of(data)
    if encoding == "utf-8" and data[:2].count(0) == 1:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Numbers are the same in every legacy code page. A byte that is replaced here either is in
    # a label, or makes its cell an error.
    text = data.decode(encoding, errors="replace")
    if "\0" in text or _CONTROL.search(text, 0, 4096):
        return None
    text = text.replace("\ufeff", "").replace("\u200b", "").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def numbered(text: str, matches: Iterable[re.Match[str]]) -> Iterator[tuple[int, re.Match[str]]]:
    """Each match in `text`, with the line in which it starts."""
    line, counted = 1, 0
    for match in matches:
        line += text.count("\n", counted, match.start())
        counted = match.start()
        yield line, match


def without_comments(text: str, request: Request) -> tuple[str, dict[int, str]]:
    """The text with every line in its place, and the lines that were all comment."""
    pieces, comments, kept_to = [], {}, 0
    for line, match in numbered(text, _MARKED_LINE.finditer(text)):
        unquoted = _QUOTED.sub(lambda cell: "_" * len(cell[0]), match[0])
        if _COMMENT_LINE.match(match[0]):
            comments[line], cut = match[0], 0
        elif trailing := _TRAILING_COMMENT.search(unquoted):
            cut = trailing.start()
            if unquoted.find("\\\\") > cut:  # it would take the end of a LaTeX row with it
                continue
        else:
            continue
        request.skip("comment", line)
        pieces.append(text[kept_to : match.start() + cut])
        kept_to = match.end()
    return "".join([*pieces, text[kept_to:]]), comments


def rows_among(comments: Iterable[Row], width: int, request: Request) -> list[Row]:
    """The comments that are rows whose first cell is, say, #NV. Warn of one that might be."""
    rows, doubtful = [], []
    for row in comments:
        cells = row.filled()
        if mostly_values(cells) and not _CLEAR_COMMENT.match(row.text):
            rows.append(row)
        elif mostly_values(cells) or len(cells) == width == 1:
            doubtful.append(row)
    if doubtful:
        request.notes.append(
            f"skipped line {doubtful[0].line}, {quoted(doubtful[0].text)}, as a comment, "
            "though it looks like a row"
        )
    for row in rows:
        request.skipped["comment"].remove(row.line)
        if not request.skipped["comment"]:
            del request.skipped["comment"]
    return rows


def skip_titles(before: str, request: Request) -> None:
    """Pass over the text above a matrix whose start is marked. It must hold no row."""
    for line, match in numbered(before, FILLED_LINE.finditer(before)):
        if mostly_values(Row.alone(line, match[0][:10_000]).filled()):
            raise _stray(line, match[0])
        request.skip("title", line)


def require_alone(text: str, start: int, end: int, request: Request) -> None:
    """Allow only titles and a name around text[start:end]: a factor or a ' would change it."""
    before, after = text[:start], text[end:].lstrip()
    if not _BEFORE_A_MATRIX.search(before, max(0, len(before.rstrip()) - 3)) and before.strip():
        raise _stray(line_at(text, len(before.rstrip())), before.rstrip().rpartition("\n")[2])
    if after:
        raise _stray(line_at(text, len(text) - len(after)), after.partition("\n")[0])
    skip_titles(before.rpartition("\n")[0], request)


def _stray(line: int, text: str) -> InputError:
    return InputError(
        f"line {line} has {quoted(text.strip())} outside the matrix; "
        "nothing is calculated, so leave one matrix in the file, with its entries written out"
    )
