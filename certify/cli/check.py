"""`certify check`"""

import json

import click

from ..checking import check
from ..kernel.limits import Limits
from .options import json_option, limit_option
from .progress import progress_bar
from .verdicts import describe_result, echo_lines


@click.command("check")
@click.argument("paths", nargs=-1, metavar="[PATH]...", type=click.Path(readable=False))
@click.option(
    "--require",
    "requirements",
    multiple=True,
    metavar="CLAIM",
    help='Your own question, such as "mean_constant <= 0.0710". One certificate must meet all.',
)
@json_option
@limit_option
def command(
    paths: tuple[str, ...], requirements: tuple[str, ...], as_json: bool, limits: Limits
) -> None:
    """Check certificates: files, folders, or with no path the shipped ones.

    The exit status is 0 if all are verified and the requirements are met, 1 if a witness fails
    or a claim is not established, and 2 for unreadable input or wrong usage.
    """
    with progress_bar() as progress:
        result = check(*paths, require=requirements, limits=limits, progress=progress)
    if as_json:
        click.echo(json.dumps(result.to_json(), indent=2))
    else:
        echo_lines(describe_result(result))
    raise click.exceptions.Exit(result.exit_status)
