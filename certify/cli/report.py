"""`certify report`"""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import click

from ..checking import find_certificates
from ..files import require_distinct, write_atomically
from ..kernel.limits import Limits
from ..report.rendering import USUAL_DIGITS, Format, render_report
from ..shipped import shipped
from .options import WHOLE_NUMBER, limit_option, optional_output_option
from .progress import progress_bar
from .verdicts import echo_lines

paths_argument = click.argument(
    "paths", nargs=-1, metavar="[PATH]...", type=click.Path(readable=False)
)
digits_option = click.option(
    "--digits",
    type=WHOLE_NUMBER,
    default=USUAL_DIGITS,
    show_default=True,
    help="Significant digits of each bound in the report, rounded outward.",
)


@click.command("report")
@paths_argument
@click.option(
    "--format",
    type=click.Choice(get_args(Format)),
    help="Default: latex with --standalone or a .tex file, and otherwise markdown.",
)
@click.option("--standalone", is_flag=True, help="A whole LaTeX document, not a fragment.")
@digits_option
@optional_output_option
@limit_option
def command(
    paths: tuple[str, ...],
    format: Format | None,
    standalone: bool,
    digits: int,
    output: Path | None,
    limits: Limits,
) -> None:
    """State what certificates prove: files, folders, or with no path the shipped ones.

    Nothing is written unless all of them verify, and the exit status is that of `check`.
    """
    if format is None:
        wants_latex = standalone or (output is not None and output.suffix.lower() == ".tex")
        format = "latex" if wants_latex else "markdown"
    if output is not None:
        protect_inputs(paths, output)
    with progress_bar() as progress:
        text = render_report(
            *paths,
            format=format,
            standalone=standalone,
            digits=digits,
            limits=limits,
            progress=progress,
        )
    warn_if_shipped(paths)
    if output is None:
        click.echo(text.encode(), nl=False)  # as bytes: UTF-8 whatever the terminal is
    else:
        write_atomically({output: text.encode()})
        echo_lines([f"Wrote {output}."])


def protect_inputs(paths: Sequence[str], output: Path) -> None:
    sources = find_certificates(paths or [shipped("certificates")])
    require_distinct(output, sources, "the output would overwrite the certificate")


def warn_if_shipped(paths: Sequence[str]) -> None:
    if not paths:
        message = "no path was given, so these are the certificates shipped with certify"
        click.echo(f"certify: {message}", err=True)
