"""The library proofs/coq: its sources, which of them a proof needs, and what it may assume."""

import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import PurePosixPath

from ..checking.shipped import shipped

REQUIRE = re.compile(r"\bFrom\s+Certify\s+Require\b([^.]*)")
INDEX = "Theorems.v"
ENTRY = re.compile(r"Theorem (\w+) :[^.]*\.\s+Proof\. exact (\w+)\.\w+\. Qed\.")  # of the index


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


def sources_for(text: str) -> dict[str, bytes]:
    """The files that this Coq text needs, in an order in which they can be compiled."""
    files = sources()
    return {file: files[file] for file in needed_by(text, files)}


def index_of(theorems: Collection[str]) -> str:
    """The index of the rules, cut down to these theorems and to the modules that they need."""
    files = sources()
    entries = [entry for entry in ENTRY.finditer(files[INDEX].decode()) if entry[1] in theorems]
    stating = set()
    for file, data in files.items():
        if any(f"Definition {name}_statement".encode() in data for name in theorems):
            stating.add(PurePosixPath(file).stem)
    proving = {entry[2] for entry in entries}
    return (
        "(** The rules that these certificates use, and the file that proves each. *)\n"
        f"From Certify Require Import {' '.join(sorted(stating))}.\n"
        f"From Certify Require {' '.join(sorted(proving))}.\n\n"
        + "".join(f"{entry[0]}\n" for entry in entries)
    )


def allowed_assumptions() -> list[str]:
    """The names in allowed-axioms.txt."""
    return shipped("proofs/coq/allowed-axioms.txt").read_text("ascii").split()


def assumptions_in(printed: str) -> tuple[str, ...]:
    """The names in the output of Print Assumptions. Any line that it does not know counts too.

    >>> assumptions_in("Axioms:\\nexcluded\\n  : False\\nloop is assumed to be guarded.")
    ('excluded', 'loop')
    """
    headings = ("Axioms:", "Closed under the global context")
    unindented = [line for line in printed.splitlines() if line[:1].strip()]
    return tuple(sorted({line.split()[0] for line in unindented if line not in headings}))
