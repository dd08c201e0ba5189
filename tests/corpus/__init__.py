"""Small valid certificates, the means to forge others from them, and both checkers at once."""

import gzip
import json
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from certify.kernel.verdict import check
from certify.standalone import check as second

FOLDER = Path(__file__).resolve().parent
FROZEN = {path.name.split(".")[0]: path for path in sorted(FOLDER.glob("version-*/*.json*"))}
# Those that are small enough to be changed in every place.
VALID = {name: path for name, path in FROZEN.items() if path.stat().st_size < 4000}
TABLES = sorted(FOLDER.glob("edits/*.txt"))
EXIT_STATUS = {"verified": 0, "rejected": 1, "unreadable": 2}
DELETE = object()


def judge(certificate):
    """The kernel's verdict on bytes or JSON values, once the stand-alone checker has agreed."""
    data = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
    verdict = check(data)
    assert not any("could not finish" in problem for problem in verdict.problems), verdict.problems
    ours = second.judge(data)
    assert ours.status == EXIT_STATUS[verdict.status], (verdict.problems, data[:2000])
    assert "could not finish" not in ours.problem, (ours.problem, data[:2000])
    assert bool(verdict) == verdict.verified == (not verdict.problems)
    return verdict


def valid(name):
    data = FROZEN[name].read_bytes()
    return json.loads(gzip.decompress(data) if FROZEN[name].suffix == ".gz" else data)


def places(value, path=()):
    """The path to every value inside JSON values, and that value."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key), item
            yield from places(item, (*path, key))


def edited(value, path, new):
    """A copy with `new` at `path`. One past the end of a list appends."""
    if not path:
        return new
    copy = value.copy()
    key = int(path[0]) if isinstance(value, list) else path[0]
    if len(path) > 1:
        copy[key] = edited(value[key], path[1:], new)
    elif new is DELETE:
        del copy[key]
    elif isinstance(value, list):
        copy[key : key + 1] = [new]
    else:
        copy[key] = new
    return copy


def with_text(document, changes):
    """Bytes with raw text at each path, so that the result need not be JSON at all."""
    for index, (path, text) in enumerate(changes):
        document = edited(document, path, DELETE if text is DELETE else f"@{index}@")
    written = json.dumps(document)
    for index, (_, text) in enumerate(changes):
        written = written if text is DELETE else written.replace(f'"@{index}@"', text)
    return written.encode()


class Forgery(NamedTuple):
    label: str
    data: bytes
    outcome: str


def forgeries(table):
    lines = table.read_text(encoding="utf-8").splitlines()
    for number, (line, below) in enumerate(pairwise(lines), 1):
        if line.startswith("== "):
            original = valid(line.removeprefix("== "))
        elif line and not line.startswith(("#", " ")):
            data = with_text(original, list(map(_change, line.split(" ; "))))
            yield Forgery(f"{table.name}:{number}", data, below.strip())


def _change(edit):
    if edit.startswith("delete "):
        return edit.removeprefix("delete ").split("."), DELETE
    path, text = edit.split(" = ", 1)
    return path.split("."), text


def outcome(verdict):
    return " | ".join([verdict.status, *verdict.problems])
