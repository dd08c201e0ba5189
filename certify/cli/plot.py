"""`certify plot`"""

from functools import partial
from pathlib import Path
from typing import Literal

import click

from ..kernel.limits import Limits
from .options import WHOLE_NUMBER, limit_option, output_option, paths_argument
from .progress import progress_bar
from .report import digits_option, protect_inputs
from .verdicts import echo_lines, say_if_shipped


@click.command("plot")
@paths_argument
@output_option
@click.option(
    "--metric", type=click.Choice(["max", "mean"]), help="The error to plan for. Default: mean."
)
@click.option(
    "--length",
    type=WHOLE_NUMBER,
    metavar="N",
    help="Draw a base or a cascade as planned for N steps. Default for a cascade: the length of"
    " a certificate that it is compared with, or 1000.",
)
@digits_option
@limit_option
def command(
    paths: tuple[str, ...],
    output: Path,
    metric: Literal["max", "mean"] | None,
    length: int | None,
    digits: int,
    limits: Limits,
) -> None:
    """Draw a certificate to a .png, .svg or .pdf file, or compare several for one problem.

    With no path, draw the certified error of every family against the length of the stream.
    """
    from ..plots.saving import save_plot

    if paths:
        protect_inputs(paths, output)
    with progress_bar() as bar:
        progress = partial(bar, "planning")
        save_plot(
            *paths,
            output=output,
            metric=metric,
            length=length,
            digits=digits,
            limits=limits,
            progress=progress,
        )
    if paths:
        say_if_shipped(paths)
    echo_lines([f"Wrote {output}."])
