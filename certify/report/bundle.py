"""A folder or a zip file with all that a referee needs, and nothing that varies between runs."""

import io
import os
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path

from ..checking.finding import FileProgress, Source
from ..checking.shipped import shipped
from ..checking.stated_problem import flags_for
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.problem import COUNTING
from ..support.files import StrPath, require_writable, write_atomically
from .bundle_folder import HEADING, require_replaceable, sealed, write_folder
from .bundle_proofs import proof_files
from .contents import Report
from .markdown import markdown
from .recheck import limit_flags
from .rendering import USUAL_DIGITS, require_digits
from .results import verified_results

CHECKER = Path(__file__).parent.parent / "standalone" / "check.py"

INSTRUCTIONS = """
To check them, run this in this folder. It needs Python 3.9 or later, and nothing else:

    {program}

The exit status is 0 if every certificate is verified, 1 if a witness fails or a claim
is not established, and 2 if a file is unreadable. The lines marked "derived" are the
bounds that the report rounds.

To ask a question of your own, give each part of it with --require. The answer comes
from the witnesses, whatever the files claim, and the status is 1 if none establishes it:

    {program} {requirements}

To confirm that no file has changed:

    sha256sum -c SHA256SUMS        (on macOS: shasum -a 256 -c SHA256SUMS)

report.md       what the certificates prove, and what is taken on trust
certificates/   the claims, and the witnesses that establish them
check.py        the checker; it came with the certificates, so read it before you rely on it
format.md       the specification, which is enough to write a checker of your own
proofs/         why the checker's rules are sound; these proofs are not peer reviewed
"""
COQ_THEOREMS = """\
coq/            the claims as Coq theorems, and the library that proves them

To check the claims with Coq, run this in this folder:

    make -C coq

It prints Coq's version and each statement, and fails if Coq refuses a proof or reports an
assumption that is not on its list. Read these four files in coq/ before you run it:

    Statements.v        defines the words that the statements use
    Audit.v             the statements
    allowed-axioms.txt  what a proof may assume
    GNUmakefile         what make does

make does not compare the statements with report.md or with certificates/. It is no defence
against a dishonest author: it runs the author's Coq, and Coq has had flaws by which a source
proves anything. To run none of the author's code, use a copy of certify that you trust:

    certify prove certificates
"""
COQ_RULES = """
proofs/coq/ proves those rules in Coq: Theorems.v lists them. The claims themselves become
Coq theorems in a bundle written with --coq. To check the rules, run this in proofs/coq:

    coq_makefile -Q . Certify -o Makefile *.v */*.v && make
"""
COQ_NEEDS = """
You need Coq and its library Bignums (on Debian: apt install coq libcoq-bignums make).
"""


def write_bundle(
    *paths: Source,
    output: StrPath,
    digits: int = USUAL_DIGITS,
    coq: bool = False,
    privacy: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
) -> None:
    """Bundle these files, folders, Certificates or Plans, or with none the shipped certificates.

    `output` is a zip file if it ends in .zip, and otherwise a folder: a new one, an empty one or
    an earlier bundle. `coq` adds a Coq theorem for each certificate, and with `privacy` that also
    states each bound on an error as one about private counters. A certificate that does not verify
    raises InputError or Rejected, and nothing is written.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_bundle("tree-binary", output=Path(folder, "anc"), coq=True)
    ...     Path(folder, "anc", "coq", "Audit.v").is_file()
    True
    """
    if privacy and not coq:
        raise InputError("--privacy changes the Coq theorems, so it needs --coq")
    if os.fspath(output) == "":
        raise InputError("the output path is empty")
    target = Path(output)
    zipped = target.suffix.lower() == ".zip"
    if zipped:
        require_writable(target)
    else:
        require_replaceable(target)
    require_digits(digits)
    report = Report(verified_results(paths, limits, progress), digits, limits, Path(), coq)
    files = _files(report, privacy)
    if zipped:
        write_atomically({target: _zip(files)})
        return
    write_folder(files, target)
    packed = [str(each.path) for each in report.results if each.place_in_bundle.suffix == ".gz"]
    if packed:
        warnings.warn(
            "arXiv has refused gzip files that are not tar archives. For arXiv, unpack"
            f" {', '.join(packed)} with gunzip, and then write both the bundle and the report"
            " again, because the digest changes",
            stacklevel=2,
        )


def _files(report: Report, privacy: bool) -> dict[str, bytes]:
    files = {each.place_in_bundle.as_posix(): each.certificate.data for each in report.results}
    files |= proof_files(report, privacy)
    coq = (COQ_THEOREMS if report.coq else COQ_RULES) + COQ_NEEDS
    program = " ".join(["python3 -I -S check.py", *limit_flags(report.limits)])
    instructions = INSTRUCTIONS.format(program=program, requirements=_example(report))
    files["README.txt"] = (HEADING + "\n" + instructions + coq).encode()
    # Markdown only: arXiv asks that no TeX file be among the ancillary files.
    files["report.md"] = markdown(report).encode()
    files["check.py"] = CHECKER.read_bytes()
    files["format.md"] = shipped("docs/format.md").read_bytes()
    return sealed(files)


def _example(report: Report) -> str:
    """Requirements that the first certificate meets: its length, if it has one, and one bound."""
    first = report.results[0]
    verdict = first.verdict
    claimed = [claim.name for claim in verdict.claims if claim.name != "n"]
    names = [name for name in ("n", *claimed[-1:]) if name in verdict.bounds]
    flags = []
    for name in names:
        relation, number = report.relations(first, name)[0]
        flags.append(f'--require "{name} {relation} {number}"')
    if verdict.problem is not None and verdict.problem != COUNTING:
        # check.py reads no matrix file, and takes the digest in its place.
        flags.append(flags_for(verdict.problem, by_digest=True))
    return " ".join(flags)


def _zip(files: Mapping[str, bytes]) -> bytes:
    """Stored and not compressed, because builds of zlib differ in the bytes that they give."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            member.create_system = 3  # Unix, on every system
            member.external_attr = 0o100644 << 16
            archive.writestr(member, data)
    return stream.getvalue()
