"""From a certificate, or from none, to a picture in a file."""

import io
import math
import os
import textwrap
from collections.abc import Callable
from pathlib import Path

from matplotlib import font_manager, style
from matplotlib.figure import Figure

from ..arguments import Metric, certificate_of, require_metric, whole_length
from ..certificate import Certificate
from ..files import StrPath, require_writable, write_atomically
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kinds import KINDS
from ..planning.planning import Plan, plan
from ..text import plain
from .families import families_figure
from .pictures import PICTURES
from .style import STYLE

# With no dates and no random ids, the same input gives the same file.
METADATA = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
# Powers of e, which favour no radix and no shipped size.
LENGTHS = tuple(round(math.exp(power)) for power in (*range(3, 13), *range(13, 28, 2)))
CASCADE_LENGTH = 1000
LONGEST_NAME = 80
CAPTION_COLUMNS = 50


def save_plot(
    path: StrPath | Certificate | Plan | None = None,
    *,
    output: StrPath,
    metric: Metric | None = None,
    length: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[int, int], None] | None = None,
) -> None:
    """Draw a certificate, or with no path the error of every family against the length.

    `path` may also be a Certificate or a Plan. `output` ends in .png, .svg or .pdf. A cascade, or
    a base with a `length`, is planned at that length for `metric`, which is the mean by default.
    A certificate that does not verify raises InputError or Rejected.
    """
    suffix = Path(output).suffix.lower()
    if suffix not in METADATA:
        raise InputError(f"cannot write {output}: the name must end in .png, .svg or .pdf")
    require_writable(output)
    if metric is not None:
        require_metric(metric)
    stream = io.BytesIO()
    with style.context(["default", STYLE]):  # a user's own settings might send text through TeX
        if path is not None:
            figure = certificate_figure(path, metric, length, limits)
        elif length is not None:
            raise InputError("a length needs a certificate of a base or a cascade")
        else:
            figure = _families(metric or "mean", limits, progress)
        figure.savefig(stream, format=suffix[1:], metadata=METADATA[suffix])
    write_atomically({Path(output): stream.getvalue()})


def certificate_figure(
    given: StrPath | Certificate | Plan, metric: Metric | None, length: int | None, limits: Limits
) -> Figure:
    if isinstance(given, str | os.PathLike):
        certificate, place = Certificate.load(given, limits=limits), f"{given}: "
        captions = [f"File {_drawable(Path(given).name)}"]
    else:
        certificate, place, captions = certificate_of(given), "", []
    verdict = certificate.verdict
    picture = KINDS[str(verdict.kind)].picture
    if picture is None:
        raise InputError(
            f"{place}there is no picture for kind {verdict.kind}, which gives no mechanism for"
            " a finite stream; plot draws a factorization, a cascade, a mechanism or a zero-one"
            " certificate"
        )
    captions.append(f"SHA-256 {(verdict.sha256 or '')[:12]}…")
    if "max_constant" in verdict.bounds and (length is not None or "n" not in verdict.bounds):
        length, metric = (
            CASCADE_LENGTH if length is None else whole_length(length),
            metric or "mean",
        )
        certificate = plan(length, metric, using=certificate, limits=limits).certificate
        captions.append(f"planned for the {metric} error at n = {length:,}")
    elif length is not None or metric is not None:
        raise InputError(
            f"{place}a length and a metric apply only to a cascade, or together to a base"
        )
    try:
        figure = PICTURES[picture](certificate)
    except OverflowError:
        raise InputError(f"{place}its numbers are too large to draw") from None
    caption = "\n".join(textwrap.fill(line, CAPTION_COLUMNS) for line in captions)
    figure.supxlabel(caption, x=0.01, ha="left", fontsize=7, color="0.3", parse_math=False)
    return figure


def _families(
    metric: Metric, limits: Limits, progress: Callable[[int, int], None] | None
) -> Figure:
    plans = []
    for done, length in enumerate(LENGTHS):
        if progress is not None:
            progress(done, len(LENGTHS))
        plans.append(plan(length, metric, limits=limits))
    return families_figure(plans)


def _drawable(name: str) -> str:
    """One short line, with whatever the font lacks spelled out."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    text = "".join(c if font.get_char_index(ord(c)) else ascii(c)[1:-1] for c in plain(name))
    return text[:LONGEST_NAME] + "…" * (len(text) > LONGEST_NAME)
