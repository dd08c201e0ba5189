"""`certify report`, `certify bundle` and `certify plot`: what an author publishes."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

from ..checking.finding import find_certificates
from ..kernel.errors import InputError
from ..report.rendering import USUAL_DIGITS, Format, render_report
from ..support.files import require_distinct, write_atomically
from .options import (
    NAME,
    WHOLE_NUMBER,
    limit_option,
    output_option,
    paths_argument,
    refuse_dash,
    writable_file,
)
from .progress import progress_bar
from .verdicts import echo_lines, say_if_shipped

OTHER_FORMATS = re.compile(r"\.(pdf|ps|dvi|docx?|odt|rtf|html?|png|svg|json|gz)")

digits_option = click.option(
    "--digits",
    type=WHOLE_NUMBER,
    default=USUAL_DIGITS,
    show_default=True,
    help="Significant digits of each bound, rounded outward.",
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
@click.option(
    "--bundle",
    metavar="DIR",
    type=NAME,
    help="Where the reader will find the bundle. Default for LaTeX: anc.",
)
@click.option(
    "--coq",
    is_flag=True,
    help="Say how to check the bundle's Coq theorems, which imply every bound.",
)
@click.option(
    "-o", "--output", "name", default="-", type=NAME, help="The file to write. Default: stdout."
)
@limit_option
def report(paths: tuple[str, ...], format: Format | None, name: str, **settings: Any) -> None:
    """State what certificates prove: files, folders, or with no path the shipped ones.

    Nothing is written unless all of them verify, and the exit status is that of `check`.
    """
    output = None if name == "-" else writable_file(name)
    suffix = Path(name).suffix.lower()
    if output is not None:
        _protect_inputs(paths, output)
    if OTHER_FORMATS.fullmatch(suffix):
        raise InputError(
            f"cannot write {name}: a report is LaTeX (.tex) or Markdown (.md). For a PDF, add"
            " --standalone, write a .tex file, and run pdflatex on it"
        )
    if format is None:
        is_latex = settings["standalone"] or suffix in (".tex", ".ltx", ".latex")
        format = "latex" if is_latex else "markdown"
    with progress_bar() as progress:
        text = render_report(*paths, format=format, progress=progress, **settings)
    say_if_shipped(paths)
    if output is None:
        click.echo(text.encode(), nl=False)  # as bytes: UTF-8 whatever the terminal is
    else:
        write_atomically({output: text.encode()})
        echo_lines([f"Wrote {output}."])


@click.command("bundle")
@paths_argument
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="DIR_OR_ZIP",
    type=NAME,
    help="A new or empty folder, an earlier bundle, or a .zip file.",
)
@click.option("--coq", is_flag=True, help="Add the claims as Coq theorems, for `make -C DIR/coq`.")
@click.option(
    "--privacy", is_flag=True, help="With --coq, also state the errors of private counters."
)
@digits_option
@limit_option
def bundle(paths: tuple[str, ...], output: str, **settings: Any) -> None:
    """Pack certificates for a referee: files, folders, or with no path the shipped ones.

    The bundle has its own checker, which needs nothing but Python. Nothing is written unless all
    the certificates verify, and the exit status is that of `check`.
    """
    from ..report.bundle import write_bundle

    refuse_dash(output)
    with progress_bar() as progress:
        write_bundle(*paths, output=output, progress=progress, **settings)
    say_if_shipped(paths)
    echo_lines([f"Wrote {output}."])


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
def plot(paths: tuple[str, ...], output: Path, **settings: Any) -> None:
    """Draw a certificate to a .png, .svg or .pdf file, or compare several for one problem.

    With no path, draw the certified error of every family against the length of the stream.
    """
    from ..plots.saving import save_plot

    if paths:
        _protect_inputs(paths, output)
    with progress_bar() as bar:
        save_plot(*paths, output=output, progress=partial(bar, "planning"), **settings)
    if paths:
        say_if_shipped(paths)
    echo_lines([f"Wrote {output}."])


def _protect_inputs(paths: Sequence[str], output: Path) -> None:
    require_distinct(output, find_certificates(paths), "the output would overwrite the certificate")
