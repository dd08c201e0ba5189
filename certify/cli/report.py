"""`certify report`"""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import click

from ..checking.finding import find_certificates
from ..checking.shipped import shipped
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..report.rendering import USUAL_DIGITS, Format, render_report
from ..support.files import require_distinct, write_atomically
from .options import NAME, WHOLE_NUMBER, limit_option, paths_argument, writable_file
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
def command(
    paths: tuple[str, ...],
    format: Format | None,
    standalone: bool,
    digits: int,
    bundle: str | None,
    coq: bool,
    name: str,
    limits: Limits,
) -> None:
    """State what certificates prove: files, folders, or with no path the shipped ones.

    Nothing is written unless all of them verify, and the exit status is that of `check`.
    """
    output = None if name == "-" else writable_file(name)
    suffix = Path(name).suffix.lower()
    if output is not None:
        protect_inputs(paths, output)
    if OTHER_FORMATS.fullmatch(suffix):
        raise InputError(
            f"cannot write {name}: a report is LaTeX (.tex) or Markdown (.md). For a PDF, add"
            " --standalone, write a .tex file, and run pdflatex on it"
        )
    if format is None:
        format = "latex" if standalone or suffix in (".tex", ".ltx", ".latex") else "markdown"
    with progress_bar() as progress:
        text = render_report(
            *paths,
            format=format,
            standalone=standalone,
            digits=digits,
            bundle=bundle,
            coq=coq,
            limits=limits,
            progress=progress,
        )
    say_if_shipped(paths)
    if output is None:
        click.echo(text.encode(), nl=False)  # as bytes: UTF-8 whatever the terminal is
    else:
        write_atomically({output: text.encode()})
        echo_lines([f"Wrote {output}."])


def protect_inputs(paths: Sequence[str], output: Path) -> None:
    sources = find_certificates(paths or [shipped("certificates")])
    require_distinct(output, sources, "the output would overwrite the certificate")
