"""`certify bundle`"""

import click

from ..kernel.limits import Limits
from .options import NAME, limit_option, paths_argument, refuse_dash
from .progress import progress_bar
from .report import digits_option
from .verdicts import echo_lines, say_if_shipped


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
def command(
    paths: tuple[str, ...], output: str, coq: bool, privacy: bool, digits: int, limits: Limits
) -> None:
    """Pack certificates for a referee: files, folders, or with no path the shipped ones.

    The bundle has its own checker, which needs nothing but Python. Nothing is written unless all
    the certificates verify, and the exit status is that of `check`.
    """
    from ..report.bundle import write_bundle

    refuse_dash(output)
    with progress_bar() as progress:
        write_bundle(
            *paths,
            output=output,
            digits=digits,
            coq=coq,
            privacy=privacy,
            limits=limits,
            progress=progress,
        )
    say_if_shipped(paths)
    echo_lines([f"Wrote {output}."])
