"""Going on in an output file that an earlier run has written to."""

import os
import sys
import warnings

from ..running_totals import RunningTotals
from .pipes import are_one_file
from .printing import header_lines

HEAD_BYTES = 2**16


def has_its_header(run: RunningTotals, is_new: bool) -> bool:
    """For a standard output that had content at the start. It warns of rows that do not belong."""
    if run.file is None:
        return False
    if is_new:
        warnings.warn(
            f"{run.file.path} is a new state, but the output already has content. If that is from"
            " another state, then steps that are printed again have fresh noise and spend epsilon"
            " again: do not publish them, and go on from that state",
            stacklevel=1,
        )
    if run.file.delivered() == 0 and are_one_file(sys.stdout, sys.stderr):
        return False  # all that it holds may be old messages
    try:
        with open(f"/dev/fd/{sys.stdout.fileno()}", "rb") as output:
            head = os.pread(output.fileno(), HEAD_BYTES, 0).decode(errors="replace")
        headers = [line for line in head.splitlines() if line.startswith("step,")]
        fits = headers[-1:] == header_lines(run)
    except OSError:  # not every system lets a writer read
        fits = run.settings.layout == run.file.settings.layout
    if not fits:
        warnings.warn(
            "the rows that this run appends do not fit the output's header; give the --format and"
            " --confidence of the earlier runs, or write to another file",
            stacklevel=1,
        )
    return True
