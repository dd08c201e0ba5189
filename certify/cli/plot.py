"""`certify plot`"""

from functools import partial
from pathlib import Path
from typing import Literal

import click

from ..kernel.limits import Limits
from .options import PATH, WHOLE_NUMBER, limit_option, output_option
from .progress import progress_bar
from .report import protect_inputs
from .verdicts import echo_lines


@click.command("plot")
@click.argument("path", required=False, type=PATH)
@output_option
@click.option(
    "--metric", type=click.Choice(["max", "mean"]), help="The error to plan for. Default: mean."
)
@click.option(
    "--length",
    type=WHOLE_NUMBER,
    metavar="N",
    help="Draw a base or a cascade as planned for N steps. Default for a cascade: 1000.",
)
@limit_option
def command(
    path: Path | None,
    output: Path,
    metric: Literal["max", "mean"] | None,
    length: int | None,
    limits: Limits,
) -> None:
    """Draw a certificate to a .png, .svg or .pdf file.

    With no path, draw the certified error of every family against the length of the stream.
    """
    from ..plots.saving import save_plot

    if path is not None:
        protect_inputs([str(path)], output)
    with progress_bar() as bar:
        progress = partial(bar, "planning")
        save_plot(
            path, output=output, metric=metric, length=length, limits=limits, progress=progress
        )
    echo_lines([f"Wrote {output}."])
