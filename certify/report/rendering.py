"""From certificates to a report."""

from pathlib import Path
from typing import Literal, get_args

from ..checking.finding import FileProgress, Source
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.files import StrPath
from .contents import MOST_DIGITS, Report
from .latex import latex
from .markdown import markdown
from .results import verified_results

Format = Literal["latex", "markdown"]
USUAL_DIGITS = 6
USUAL_BUNDLE = "anc"  # where arXiv looks for ancillary files


def render_report(
    *paths: Source,
    format: Format,
    standalone: bool = False,
    digits: int = USUAL_DIGITS,
    bundle: StrPath | None = None,
    coq: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
) -> str:
    """What these certificates prove, or with no path what the shipped ones do.

    Each path is a file, a folder, a Certificate or a Plan. Objects are named certificate-1 and so
    on. LaTeX is a fragment for \\input unless `standalone`. `bundle` is the folder in which a
    reader will find the bundle: by default anc for LaTeX, while Markdown names the paths as given.
    `coq` says that the bundle has the Coq theorems. A certificate that does not verify raises
    InputError or Rejected.

    >>> report = render_report("tree-k-ary-17", format="markdown", digits=4)
    >>> "| `tree-k-ary-17` | ≤ 0.4686 | ≤ 0.2343 |" in report
    True
    """
    if format not in get_args(Format):
        raise InputError(f"the format must be latex or markdown, not {format!r}")
    require_digits(digits)
    if bundle is None and (format == "latex" or coq):
        bundle = USUAL_BUNDLE
    folder = None if bundle is None else Path(bundle)
    if folder is not None and folder.suffix.lower() == ".zip":
        raise InputError(f"name the folder that the reader unpacks {folder} into, not the zip file")
    report = Report(verified_results(paths, limits, progress), digits, limits, folder, coq)
    return latex(report, standalone) if format == "latex" else markdown(report)


def require_digits(digits: int) -> None:
    if not 1 <= digits <= MOST_DIGITS:
        raise InputError(f"the number of digits must be from 1 to {MOST_DIGITS}")
