"""Finding Coq's compiler, and running it on one file."""

import math
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from threading import Event

from ..kernel.errors import InputError
from .jobs import GLANCE, Cancelled

COMMANDS = (("coqc",), ("rocq", "compile"))  # Rocq 9 may come without coqc
INSTALL = (
    "install Coq and its library Bignums: on Debian or Ubuntu,"
    " `sudo apt-get install coq libcoq-bignums`; elsewhere, `opam repo add coq-released"
    " https://coq.inria.fr/opam/released` and `opam install coq coq-bignums`"
)
PATH_VARIABLES = ("COQPATH", "ROCQPATH", "COQLIB", "ROCQLIB")  # where Coq looks for libraries
BIGNUMS_PROBE = """\
From Bignums Require BigQ.
Set Printing Width 100000.
Locate Library Bignums.BigQ.BigQ.
"""


@dataclass(frozen=True)
class Compilation:
    """How one run of the compiler ended, and what it printed."""

    status: int | None  # None if it ran out of time, and negative if a signal ended it
    output: str

    @property
    def complaint(self) -> str:
        """What went wrong, in one line."""
        if self.status is None:
            return "Coq ran out of time"
        if self.status < 0:
            return f"Coq was stopped by signal {-self.status}, perhaps for want of memory"
        said = " ".join(self.output.rpartition("Error:")[2].split())
        if any(sign in said.lower() for sign in ("of memory", "enough memory", "stack overflow")):
            return f"Coq ran out of memory ({said[-100:]})"
        return f"Coq failed: {said[:300]}"


@dataclass(frozen=True)
class Compiler:
    """The Coq that is installed."""

    command: tuple[str, ...]
    version: str

    @classmethod
    def find(cls) -> "Compiler":
        """The compiler on the PATH. If there is none that works, this raises InputError."""
        for name, *arguments in COMMANDS:
            if program := shutil.which(name):
                command = (os.path.abspath(program), *arguments)
                return cls(command, _version(command))
        raise InputError(f"neither coqc nor rocq is on the PATH; {INSTALL}")

    def compile(
        self, file: Path, libraries: Sequence[Path], stop: Event, seconds: float = math.inf
    ) -> Compilation:
        """Compile `file` in its folder, where the modules in `libraries` are named Certify.*.

        Coq is ended after `seconds`. If `stop` is set, Coq is ended and this raises Cancelled.
        """
        # Without warnings, which would be taken for a part of a printed statement.
        options = ["-q", "-noglob", "-w", "-all"]
        for folder in libraries:
            options += ["-Q", str(folder), "Certify"]
        log = file.with_suffix(".log")
        with log.open("wb") as stream:
            process = subprocess.Popen(
                [*self.command, *options, file.name],
                cwd=file.parent,
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=subprocess.STDOUT,
            )
        deadline = time.monotonic() + seconds
        try:
            while (status := process.poll()) is None and time.monotonic() < deadline:
                if stop.wait(GLANCE):
                    raise Cancelled
        finally:
            process.kill()
            process.wait()
        return Compilation(status, log.read_text("utf-8", errors="replace"))

    def fingerprint(self, stop: Event) -> str:
        """A digest of Coq's version and of its Bignums. What is built with others will not load."""
        with tempfile.TemporaryDirectory(prefix="certify-") as scratch:
            probe = Path(scratch, "Probe.v")
            probe.write_text(BIGNUMS_PROBE)
            compilation = self.compile(probe, [], stop)
        found = re.search(r"from file\s+(.*\.vo)", compilation.output)
        if compilation.status != 0 or found is None:
            raise InputError(f"Coq cannot load Bignums; {_cure()}. {compilation.complaint}")
        return sha256(self.version.encode() + Path(found[1]).read_bytes()).hexdigest()


def _version(command: Sequence[str]) -> str:
    try:
        asked = subprocess.run([*command, "-print-version"], capture_output=True, errors="replace")
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}; {INSTALL}") from error
    words = asked.stdout.split()
    if asked.returncode != 0 or not words:
        raise InputError(f"{command[0]} does not tell its version; {_cure()}")
    return words[0]


def _cure() -> str:
    """A variable that points to the wrong place hides an installation that is sound."""
    settings = [f"{name}={os.environ[name]!r}" for name in PATH_VARIABLES if os.environ.get(name)]
    if not settings:
        return INSTALL
    return f"correct or unset {' and '.join(settings)}, which tells Coq where its libraries are"
