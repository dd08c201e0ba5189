"""`certify plan`"""

import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from ..arguments import epsilon_of
from ..certificate import Certificate
from ..files import require_distinct
from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.limits import Limits
from ..text import aligned
from . import options
from .options import NUMBER, PATH, WHOLE_NUMBER
from .search import KEPT, search_progress
from .verdicts import echo_lines

if TYPE_CHECKING:
    from ..planning.planning import Plan

DIGITS = 7
RATIO_DIGITS = 3
LABELS = {
    "tree": "trees",
    "zero-one": "best 0/1",
    "base": "single base",
    "lift": "lifted bases",
    "cascade": "cascades",
    "tower": "towers",
}


@click.command("plan")
@click.option("--length", required=True, type=WHOLE_NUMBER, metavar="N", help="Steps, to 1e18.")
@options.metric_option
@click.option(
    "--epsilon", type=NUMBER, default="1", metavar="E", help="Scales the display only. Default: 1."
)
@click.option(
    "--using", type=PATH, metavar="CERTIFICATE", help="Use only this base, cascade or plan."
)
@click.option(
    "--search", is_flag=True, help="Fit the tower for longer. Ctrl-C keeps the best so far."
)
@options.optional_output_option
@options.json_option
@options.limit_option
def command(
    length: int,
    metric: Literal["max", "mean"],
    epsilon: Fraction,
    using: Path | None,
    search: bool,
    output: Path | None,
    as_json: bool,
    limits: Limits,
) -> None:
    """Compare the certified errors of all families at one length, and write the best."""
    from ..planning.planning import PlanInterrupted, plan

    epsilon_of(epsilon)
    source = None if using is None else Certificate.load(using, limits=limits)
    if output is not None:
        require_distinct(output, [using], "the plan would overwrite its own input,")

    def finish(result: "Plan") -> None:
        ending = "Add -o FILE to write its certificate."
        if output is not None:
            result.certificate.save(output)
            ending = f"Wrote {output}."
        if as_json:
            click.echo(json.dumps(result.to_json(epsilon), indent=2))
        else:
            echo_lines([*_describe(result, epsilon, restricted=using is not None), ending])

    try:
        with search_progress(f"{metric}_se at epsilon = 1") as progress:
            result = plan(
                length, metric, using=source, search=search, progress=progress, limits=limits
            )
    except PlanInterrupted as interruption:
        finish(interruption.plan)
        click.echo(KEPT, err=True)
        raise
    finish(result)


def _describe(plan: "Plan", epsilon: Fraction, restricted: bool) -> Iterator[str]:
    def shown(error: Fraction | None) -> str:
        return "none" if error is None else f"<= {rounded_up(error / epsilon**2, DIGITS)}"

    yield f"Certified squared errors for n = {plan.length:,} at epsilon = {epsilon}"
    yield ""
    table = [["", "family", f"{plan.metric}_se", "construction"]]
    for row in plan.rows:
        mark = "*" if row is plan.best else ""
        table.append([mark, LABELS[row.family], shown(row.error), row.description])
    yield from aligned(table)
    yield ""
    yield f"The {'rows for trees and 0/1 are' if restricted else '0/1 row is'} for comparison only."
    bounds = plan.certificate.verdict.bounds
    errors = " and ".join(f"{name} {shown(bounds[name].upper)}" for name in ("max_se", "mean_se"))
    yield f"The plan, marked *, has {errors}."
    floor = f"{plan.metric}_se >= {rounded_down(plan.lower_bound / epsilon**2, DIGITS)}"
    ratio = rounded_up((plan.best.error or 0) / plan.lower_bound, RATIO_DIGITS)
    yield f"Every factorization has {floor}: the plan is at most {ratio} times that floor."
