"""The shell command that checks a report's certificates again."""

import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from ..kernel.limits import DEFAULT_LIMITS, Limits

LINE_WIDTH = 58  # fits one of two columns


def limit_flags(limits: Limits) -> list[str]:
    """The flags for the limits that differ from the defaults.

    >>> limit_flags(Limits(digits=2000))
    ['--limit digits=2000']
    """
    usual = asdict(DEFAULT_LIMITS)
    return [f"--limit {name}={n}" for name, n in asdict(limits).items() if n != usual[name]]


@dataclass(frozen=True)
class Recheck:
    advice: str
    words: Sequence[str | Path]  # a Path is anybody's text, and gets quoted

    def lines(self, *, for_print: bool) -> list[str]:
        """The command, in printable characters that a shell reads back exactly.

        For print, the lines are ASCII and short enough for a column.

        >>> Recheck("", ["certify check", Path("my file.json")]).lines(for_print=True)
        ["certify check 'my file.json'"]
        """
        lines: list[str] = []
        for word in self.words:
            parts = _parts(word, for_print) if isinstance(word, Path) else [word]
            fits = bool(lines) and len(lines[-1]) + len(parts[0]) < LINE_WIDTH + 2
            if fits and len(parts) == 1:
                parts = [lines.pop().removesuffix("\\") + parts[0]]
            # A shell joins what a backslash splits, as long as the next line is not indented.
            lines += [f"{part}\\" for part in parts[:-1]]
            lines.append(f"{parts[-1]} \\")
        lines[-1] = lines[-1].removesuffix(" \\")
        return lines


def _parts(path: Path, for_print: bool) -> list[str]:
    word = path.as_posix()
    word = f"./{word}" if word.startswith("-") else word
    return [_quoted(part, for_print) for part in (_split(word) if for_print else [word])]


def _split(word: str) -> Iterator[str]:
    """Parts that each fit a line once quoted, cut after a slash where there is one."""
    start = 0
    for end in range(1, len(word) + 1):
        while len(_quoted(word[start:end], ascii_only=True)) > LINE_WIDTH:
            cut = word.rfind("/", start, end - 1) + 1 or end - 1
            yield word[start:cut]
            start = cut
    yield word[start:]


def _quoted(word: str, ascii_only: bool) -> str:
    if word.isprintable() and (word.isascii() or not ascii_only):
        return shlex.quote(word)
    spelled = (
        chr(byte) if 32 <= byte < 127 and chr(byte) not in "\\'" else f"\\{byte:03o}"
        for byte in os.fsencode(word)
    )
    return f"$'{''.join(spelled)}'"
