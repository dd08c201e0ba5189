"""`certify check --paper` as text for a terminal."""

from collections.abc import Iterator
from textwrap import wrap

from ..checking.paper_check import NOTES, PaperCheck
from ..checking.paper_results import CITATION, OTHER_RESULTS, SUPPORT
from ..kernel.claims import Claim
from ..kernel.rules import SOFTWARE
from ..kernel.verdict import Verdict
from ..support.text import aligned

DIGITS = 6
WIDTH = 100


def describe_paper(checked: PaperCheck) -> Iterator[str]:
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
