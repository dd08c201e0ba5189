"""`certify check`, and what it prints for --paper."""

from collections.abc import Iterator
from textwrap import wrap
from typing import Any

import click

from ..checking.check import check
from ..checking.paper_check import CITATION, NOTES, OTHER_RESULTS, SUPPORT, PaperCheck, check_paper
from ..kernel.claims import Claim
from ..kernel.limits import Limits
from ..kernel.rules import SOFTWARE
from ..kernel.verdict import Verdict
from ..support.text import aligned
from .options import json_option, limit_option, paths_argument, question_options
from .progress import progress_bar
from .verdicts import describe_result, finish, say_if_shipped

DIGITS = 6
WIDTH = 100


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
        finish(checked, as_json, _describe_paper(checked))
    with progress_bar() as progress:
        result = check(*paths, limits=limits, progress=progress, **question)
    if paths:  # with none, the result says so itself
        say_if_shipped(paths)
    finish(result, as_json, describe_result(result))


def _describe_paper(checked: PaperCheck) -> Iterator[str]:
    yield from wrap(CITATION, WIDTH)
    yield ""
    yield from aligned(_figures(checked))
    yield ""
    yield "These results have no figure, and this run does not check them:"
    for support, meaning in SUPPORT.items():
        yield f"  {meaning[0].upper()}{meaning[1:]}"
        for result in OTHER_RESULTS:
            if result.support == support:
                source = f" ({result.source})" if result.source else ""
                yield f"    {result.name}: {result.says}{source}"
    yield ""
    trust = f"For the rules that a certificate takes on trust, check it by its name. {SOFTWARE}"
    for note in (*NOTES, trust):
        yield from wrap(note, WIDTH, initial_indent="- ", subsequent_indent="  ")
    yield ""
    failed = [each for each in checked.results if each.objections]
    for each in failed:
        reasons = "; ".join(each.objections)
        yield f"{each.result.name} does NOT follow from {each.result.certificate}: {reasons}"
    total = sum(len(each.claims) for each in checked.results)
    verified = total - sum(len(each.claims) for each in failed)
    yield f"{verified} of {total} figures verified in this run."


def _figures(checked: PaperCheck) -> list[list[str]]:
    rows = [["result", "the paper's figure", "ours", "certificate", "verdict"]]
    previous = None
    for each in checked.results:
        word = "FAILED" if each.objections else "VERIFIED"
        for claim in each.claims:
            name = "" if each.result.name == previous else each.result.name
            ours = _our_figure(claim, each.file.verdict)
            rows.append([name, claim.text, ours, each.result.certificate, word])
            previous = each.result.name
    return rows


def _our_figure(claim: Claim, verdict: Verdict) -> str:
    if not verdict.verified or claim.name not in verdict.bounds:
        return "none"
    return " and ".join(map(" ".join, verdict.bounds[claim.name].relations(DIGITS)))
