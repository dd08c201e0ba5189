"""`certify check`"""

import json
from typing import Any, NoReturn

import click

from ..checking.check import check
from ..checking.paper_check import check_paper
from ..kernel.limits import Limits
from .options import json_option, limit_option, paths_argument, problem_options
from .paper import describe_paper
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
@click.option("--paper", is_flag=True, help="Go through the results of Arkhipov and Kalinin.")
@problem_options
@json_option
@limit_option
def command(
    paths: tuple[str, ...],
    requirements: tuple[str, ...],
    paper: bool,
    as_json: bool,
    limits: Limits,
    **problem: Any,
) -> None:
    """Check certificates: files, folders, names of shipped ones, or with no path all of those.

    The exit status is 0 if all are verified and the requirements are met, 1 if a witness fails
    or a claim is not established, and 2 for unreadable input or wrong usage.
    """
    if paper:
        if paths or requirements or any(value is not None for value in problem.values()):
            raise click.UsageError("--paper takes no path, no --require and no flag of a problem")
        _check_paper(as_json, limits)
    with progress_bar() as progress:
        result = check(*paths, require=requirements, limits=limits, progress=progress, **problem)
    if paths:  # with none, the result says so itself
        say_if_shipped(paths)
    if as_json:
        click.echo(json.dumps(result.to_json(), indent=2))
    else:
        echo_lines(describe_result(result))
    raise click.exceptions.Exit(result.exit_status)


def _check_paper(as_json: bool, limits: Limits) -> NoReturn:
    with progress_bar() as progress:
        checked = check_paper(limits, progress)
    if as_json:
        click.echo(json.dumps(checked.to_json(), indent=2))
    else:
        echo_lines(describe_paper(checked))
    raise click.exceptions.Exit(checked.exit_status)
