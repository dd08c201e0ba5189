"""From certificates, or from none, to a picture in a file."""

import io
import math
import textwrap
from pathlib import Path

from matplotlib import style
from matplotlib.figure import Figure

from ..checking.certificate import Certified
from ..kernel.bounds import Progress
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.verdict import no_progress
from ..planning.planning import plan
from ..report.rendering import USUAL_DIGITS, require_digits
from ..support.arguments import Metric, require_metric
from ..support.files import StrPath, require_writable, write_atomically
from .comparison import comparison_figure
from .families import families_figure
from .style import STYLE
from .subjects import Subject, subjects_of

# With no dates and no random ids, the same input gives the same file.
METADATA = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
# Powers of e, which favour no radix and no shipped size.
LENGTHS = tuple(round(math.exp(power)) for power in (*range(3, 13), *range(13, 28, 2)))
CAPTION_COLUMNS = 50
CAPTION_LINE = 0.12  # inches


def save_plot(
    path: StrPath | Certified | None = None,
    *others: StrPath | Certified,
    output: StrPath,
    metric: Metric | None = None,
    length: int | None = None,
    digits: int = USUAL_DIGITS,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> None:
    """Draw a certificate, compare several, or with none draw every family against the length.

    Each is a path, a Certificate or a Plan. `output` ends in .png, .svg or .pdf. A cascade, or a
    base with a `length`, is planned at that length for `metric`, which is the mean by default.
    Bounds are rounded outward to `digits`. A certificate that does not verify raises InputError
    or Rejected, and certificates for different problems raise InputError.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_plot("base-max-0016", "tree-binary", output=f"{folder}/both.svg", digits=3)
    ...     "tree-binary, n = 16" in Path(folder, "both.svg").read_text(encoding="utf-8")
    True
    """
    suffix = Path(output).suffix.lower()
    if suffix not in METADATA:
        raise InputError(f"cannot write {output}: the name must end in .png, .svg or .pdf")
    require_writable(output)
    if metric is not None:
        require_metric(metric)
    require_digits(digits)
    sources = [source for source in (path, *others) if source is not None]
    stream = io.BytesIO()
    with style.context(["default", STYLE]):  # a user's own settings might send text through TeX
        if sources:
            figure = figure_of(subjects_of(sources, metric, length, limits), digits)
        elif length is not None:
            raise InputError("a length needs a certificate of a base or a cascade")
        else:
            figure = _families(metric or "mean", limits, progress or no_progress)
        figure.savefig(stream, format=suffix[1:], metadata=METADATA[suffix])
    write_atomically({Path(output): stream.getvalue()})


def figure_of(subjects: list[Subject], digits: int) -> Figure:
    """The picture of one certificate, or the comparison of several, over their digests."""
    first, *others = subjects
    try:
        if others or first.drawing is None:
            figure = comparison_figure(subjects, digits)
        else:
            figure = first.drawing.figure(first.certificate, digits)
    except OverflowError:
        whose = "the" if others else f"{first.place}its"
        raise InputError(f"{whose} numbers are too large to draw") from None
    lines = [line for subject in subjects for line in _caption(subject)]
    figure.set_figheight(figure.get_figheight() + CAPTION_LINE * len(lines))
    figure.supxlabel("\n".join(lines), x=0.01, ha="left", size=7, color="0.3", parse_math=False)
    return figure


def _caption(subject: Subject) -> list[str]:
    source = f"{subject.name}, SHA-256 {subject.digest[:12]}…"
    lines = textwrap.wrap(source, CAPTION_COLUMNS)
    whose = subject.certificate.verdict.whose_costs
    for remark in (subject.remark, f"errors and costs of {whose}" if whose else ""):
        lines += textwrap.wrap(remark, CAPTION_COLUMNS, initial_indent="   ")
    return lines


def _families(metric: Metric, limits: Limits, progress: Progress) -> Figure:
    plans = []
    for done, length in enumerate(LENGTHS):
        progress(done, len(LENGTHS))
        plans.append(plan(length, metric, limits=limits))
    return families_figure(plans)
