"""`certify check`"""

import json
from typing import Any

import click

from ..checking import check
from ..kernel.limits import Limits
from .options import json_option, limit_option, paths_argument, problem_options
from .progress import progress_bar
from .verdicts import describe_result, echo_lines, say_if_shipped


@click.command("check")
@paths_argument
@click.option(
    "--require",
    "requirements",
    multiple=True,
    metavar="CLAIM",
    help='Your own question, such as "mean_constant <= 0.0710". One certificate must meet all.',
)
@problem_options
@json_option
@limit_option
def command(
    paths: tuple[str, ...],
    requirements: tuple[str, ...],
    as_json: bool,
    limits: Limits,
    **problem: Any,
) -> None:
    """Check certificates: files, folders, names of shipped ones, or with no path all of those.

    The exit status is 0 if all are verified and the requirements are met, 1 if a witness fails
    or a claim is not established, and 2 for unreadable input or wrong usage.
    """
    with progress_bar() as progress:
        result = check(*paths, require=requirements, limits=limits, progress=progress, **problem)
    if paths:  # with none, the result says so itself
        say_if_shipped(paths)
    if as_json:
        click.echo(json.dumps(result.to_json(), indent=2))
    else:
        echo_lines(describe_result(result))
    raise click.exceptions.Exit(result.exit_status)
