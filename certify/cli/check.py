"""`certify check`"""

from typing import Any

import click

from ..checking.check import check
from ..checking.paper_check import check_paper
from ..kernel.limits import Limits
from .options import json_option, limit_option, paths_argument, question_options
from .paper import describe_paper
from .progress import progress_bar
from .verdicts import describe_result, finish, say_if_shipped


@click.command("check")
@paths_argument
@question_options
@click.option("--paper", is_flag=True, help="Go through the results of Arkhipov and Kalinin.")
@json_option
@limit_option
def command(
    paths: tuple[str, ...], paper: bool, as_json: bool, limits: Limits, **question: Any
) -> None:
    """Check certificates: files, folders, names of shipped ones, or with no path all of those.

    The exit status is 0 if all are verified and the requirements are met, 1 if a witness fails
    or a claim is not established, and 2 for unreadable input or wrong usage.
    """
    if paper:
        if paths or any(question.values()):
            raise click.UsageError("--paper takes no path, no --require and no other question")
        with progress_bar() as progress:
            checked = check_paper(limits, progress)
        finish(checked, as_json, describe_paper(checked))
    with progress_bar() as progress:
        result = check(*paths, limits=limits, progress=progress, **question)
    if paths:  # with none, the result says so itself
        say_if_shipped(paths)
    finish(result, as_json, describe_result(result))
