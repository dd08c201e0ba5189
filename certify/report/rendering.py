"""From certificates to a report."""

from typing import Literal, get_args

from ..files import StrPath
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from .contents import Report
from .latex import latex
from .markdown import markdown
from .recheck import limit_flags
from .results import FileProgress, verified_results

Format = Literal["latex", "markdown"]
USUAL_DIGITS = 6
MOST_DIGITS = 18  # a second checker need only confirm a bound to one part in 2⁶⁴


def render_report(
    *paths: StrPath,
    format: Format,
    standalone: bool = False,
    digits: int = USUAL_DIGITS,
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
) -> str:
    """What these files and folders prove, or with no path what the shipped certificates do.

    LaTeX is a fragment for \\input unless `standalone`. A certificate that does not verify
    raises InputError or Rejected.
    """
    if format not in get_args(Format):
        raise InputError(f"the format must be latex or markdown, not {format!r}")
    require_digits(digits)
    program = " ".join(["certify check", *limit_flags(limits)])
    report = Report(verified_results(paths, limits, progress), program, digits)
    return latex(report, standalone) if format == "latex" else markdown(report)


def require_digits(digits: int) -> None:
    if not 1 <= digits <= MOST_DIGITS:
        raise InputError(f"the number of digits must be from 1 to {MOST_DIGITS}")
