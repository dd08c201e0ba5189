"""Ranking certificates of one problem by the costs that they prove."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ..kernel.bounds import DIGITS, rounded_down, rounded_up
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import Metric, require_metric
from ..support.text import plain, shortened
from .check import CheckedFile, check, exit_status_for
from .finding import FileProgress, Source
from .verdict_json import sides_json, subject_json, verdict_json

PERCENT_DIGITS = 4


@dataclass(frozen=True)
class Ranked:
    """One mechanism's cost. A one-sided certificate has no `lower`, and so is never beaten."""

    path: Path
    lower: Fraction | None
    upper: Fraction
    beats: tuple[Path, ...]  # those whose `lower` is above this `upper`
    about: str  # whose cost it is


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. It is true only if every certificate is verified."""

    metric: Metric
    files: tuple[CheckedFile, ...]  # with those that failed, which are never ranked
    ranking: tuple[Ranked, ...]  # by their upper bounds, the least first
    floor: Fraction | None  # the highest among them
    floor_path: Path | None

    @property
    def exit_status(self) -> int:
        return exit_status_for((file.verdict.status for file in self.files), met=True)

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def __repr__(self) -> str:
        counts = f"{len(self.ranking)} of {len(self.files)} ranked"
        return f"<Comparison: {counts}. {shortened(plain(self.caption()[0]), 450)}>"

    def table(self, digits: int = DIGITS) -> list[list[str]]:
        """Its headings, and then a row for each mechanism. No figure claims more than is proved."""
        rows = [["certificate", f"{self.metric} cost", "against the next", "above the floor"]]
        for each, following in zip_longest(self.ranking, self.ranking[1:]):
            cost = f"at most {rounded_up(each.upper, digits)}"
            if each.lower is not None:
                cost = f"{rounded_down(each.lower, digits)} to {rounded_up(each.upper, digits)}"
            excess = ""
            if self.floor:
                percent = 100 * (each.upper / self.floor - 1)
                excess = f"at most {rounded_up(percent, PERCENT_DIGITS)}%"
            rows.append([str(each.path), cost, _margin(each, following), excess])
        return rows if self.floor else [row[:-1] for row in rows]

    def caption(self, digits: int = DIGITS) -> list[str]:
        """The sentences that a reader of the table needs."""
        verified = [file.verdict for file in self.files if file.verdict]
        if not verified:
            return ["No certificate is verified."]
        sentences = [f"The {self.metric} cost, for {verified[0].subject}."]
        if self.floor is not None:
            least = rounded_down(self.floor, digits)
            sentences.append(f"No factorization costs less than {least}, by {self.floor_path}.")
        return sentences + [f"{each.path} is about {each.about}." for each in self.ranking]

    def to_json(self) -> dict[str, Any]:
        """What `certify compare --json` prints."""
        first = max((file.verdict for file in self.files), key=bool)  # verified, if any is
        return {
            "exit_status": self.exit_status,
            "metric": self.metric,
            **subject_json(first.problem, first.length),
            "ranking": [
                {
                    "path": str(each.path),
                    **sides_json(each.lower, each.upper),
                    "beats": list(map(str, each.beats)),
                    "about": each.about,
                }
                for each in self.ranking
            ],
            "floor": sides_json(self.floor, None)["lower"],
            "certificates": [verdict_json(file.path, file.verdict) for file in self.files],
        }


def compare(
    *paths: Source,
    metric: Metric,
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
) -> Comparison:
    """Check files, folders, Certificates or Plans, and rank them by their "mean" or "max" cost.

    A certificate that fails does not raise: test the result. Verified ones that differ in their
    problem or their length raise InputError, as does one with neither a cost nor a floor.
    """
    require_metric(metric)
    if not paths:
        raise InputError("there is nothing to compare", cure="name the certificates")
    return ranked(check(*paths, limits=limits, progress=progress).files, metric)


def ranked(files: Sequence[CheckedFile], metric: Metric) -> Comparison:
    """As `compare`, for files that have their verdicts."""
    cost, optimal = f"{metric}_cost", f"optimal_{metric}_cost"
    verified = [file for file in files if file.verdict]
    for file in verified:
        first, verdict = verified[0].verdict, file.verdict
        if cost not in verdict.bounds and optimal not in verdict.bounds:
            cause = f"{file.path} has no cost or floor at any one length"
            raise InputError(cause, cure="leave it out, or give it a length with certify plan")
        if (verdict.problem, verdict.length) != (first.problem, first.length):
            raise InputError(
                f"{verified[0].path} is for {first.subject}, but {file.path} for {verdict.subject}",
                cure="only certificates of one problem and one length can be ranked",
            )

    costs = [
        (file.path, bound.upper, bound)
        for file in verified
        if (bound := file.verdict.bounds.get(cost)) and bound.upper is not None
    ]
    costs.sort(key=lambda entry: entry[1])
    ranking = []
    for path, upper, bound in costs:
        beats = (other for other, _, theirs in costs if theirs.lower and upper < theirs.lower)
        ranking.append(Ranked(path, bound.lower, upper, tuple(beats), bound.about.rstrip(",")))
    floors = [
        (bound.lower, file.path)
        for file in verified
        if (bound := file.verdict.bounds.get(optimal)) and bound.lower is not None
    ]
    floor, floor_path = max(floors, default=(None, None))
    return Comparison(metric, tuple(files), tuple(ranking), floor, floor_path)


def _margin(each: Ranked, following: Ranked | None) -> str:
    if following is None:
        return ""
    if following.lower is None:
        return "no call: the next is one-sided"
    if each.upper >= following.lower:
        return "too close to call"
    percent = 100 * (1 - each.upper / following.lower)
    return f"beats it: at least {rounded_down(percent, PERCENT_DIGITS)}% less"
