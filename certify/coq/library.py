"""The sources of proofs/coq, and which of them a piece of Coq needs."""

import re
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath

from ..shipped import shipped

REQUIRE = re.compile(r"\bFrom\s+Certify\s+Require\b([^.]*)")


def sources() -> dict[str, bytes]:
    """The library's files, by their paths within it."""
    root = shipped("proofs/coq")
    files = sorted([*root.glob("*.v"), *root.glob("*/*.v")])
    return {file.relative_to(root).as_posix(): file.read_bytes() for file in files}


def required_by(text: str, files: Iterable[str]) -> list[str]:
    """Those of `files` that this Coq text names after `From Certify Require`.

    >>> required_by("From Certify Require Import Sums.", ["Statements.v", "Common/Sums.v"])
    ['Common/Sums.v']
    """
    modules = " ".join(REQUIRE.findall(text)).split()
    return [file for file in files if PurePosixPath(file).stem in modules]


def needed_by(text: str, files: Mapping[str, bytes]) -> dict[str, list[str]]:
    """The files that this Coq text needs, however indirectly, each with those that it requires.

    Each comes after those that it requires.
    """
    needs: dict[str, list[str]] = {}

    def visit(file: str) -> None:
        if file not in needs:
            required = required_by(files[file].decode(), files)
            for other in required:
                visit(other)
            needs[file] = required

    for file in required_by(text, files):
        visit(file)
    return needs


def allowed_assumptions() -> list[str]:
    return shipped("proofs/coq/allowed-axioms.txt").read_text("ascii").split()


def assumptions_in(printed: str) -> tuple[str, ...]:
    """The names in the output of Print Assumptions. Any line that it does not know counts too."""
    headings = ("Axioms:", "Closed under the global context")
    lines = (line for line in printed.splitlines() if line[:1].strip() and line not in headings)
    return tuple(sorted({line.split()[0] for line in lines}))
