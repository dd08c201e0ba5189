"""`certify plan`"""

import json
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..checking.certificate import Certificate
from ..kernel.bounds import rounded_down, rounded_up, spelled_exactly
from ..kernel.limits import Limits
from ..planning.confidence import units_per_user, usual_radius
from ..support.arguments import Metric, epsilon_of, positive
from ..support.files import require_distinct
from ..support.text import aligned
from . import options
from .options import NUMBER, PATH, WHOLE_NUMBER
from .search import search_and_save
from .verdicts import echo_lines

if TYPE_CHECKING:
    from ..planning.planning import Plan

DIGITS = 7
RATIO_DIGITS = 3
EVENT_DIGITS = 4
NEARLY = Fraction(5, 4)  # so much more squared error is 12% more error in events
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
@click.option("--epsilon", type=NUMBER, metavar="E", help="Scales the display only. Default: 1.")
@click.option(
    "--max-per-user",
    type=WHOLE_NUMBER,
    metavar="K",
    help="Show the errors when epsilon covers K events of one person. Default: 1.",
)
@click.option(
    "--within",
    type=NUMBER,
    metavar="N",
    help="Find the epsilon that keeps each total within N events, at 95%.",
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
@options.refuse_problem_options
def command(
    length: int,
    metric: Metric,
    epsilon: Fraction | None,
    max_per_user: int | None,
    within: Fraction | None,
    using: Path | None,
    search: bool,
    output: Path | None,
    as_json: bool,
    limits: Limits,
) -> None:
    """Compare the certified errors of all families at one length, and write the best.

    Plans are for Laplace noise and prefix sums only, which is what certify count runs.
    """
    from ..planning.planning import plan

    if epsilon is not None and within is not None:
        raise click.UsageError("Give --epsilon or --within, not both: each fixes the other.")
    given_epsilon = epsilon_of(1 if epsilon is None else epsilon)
    units = units_per_user(1 if max_per_user is None else max_per_user)
    if within is not None:
        positive(within, "--within")
    source = None if using is None else Certificate.load(using, limits=limits)
    if output is not None:
        require_distinct(output, [using], "the plan would overwrite its own input,")

    def finish(result: "Plan") -> None:
        shown_epsilon = given_epsilon if within is None else _epsilon_for(result, units, within)
        ending = "Add -o FILE to write its certificate."
        if output is not None:
            result.save(output)
            ending = f"Wrote {output}."
        if as_json:
            is_per_user = max_per_user is not None or within is not None
            fields = result.to_json(shown_epsilon, units if is_per_user else None)
            click.echo(json.dumps(fields, indent=2))
        else:
            errors = _describe(result, shown_epsilon, units, restricted=using is not None)
            echo_lines([*errors, *_in_events(result, shown_epsilon, units, within), ending])

    find = partial(plan, length, metric, using=source, search=search, limits=limits)
    search_and_save(find, f"{metric}_se at epsilon = 1", finish, kept=attrgetter("plan"))


def _epsilon_for(plan: "Plan", units: int, within: Fraction) -> Fraction:
    return Fraction(rounded_up(units * usual_radius(plan.max_se) / within, EVENT_DIGITS))


def _in_events(
    plan: "Plan", epsilon: Fraction, units: int, within: Fraction | None
) -> Iterator[str]:
    ending = "events of the capped count, with probability at least 95%."
    if within is None:
        radius = rounded_up(units * usual_radius(plan.max_se) / epsilon, EVENT_DIGITS)
        yield f"Each total is within {radius} {ending}"
    else:
        flags = f"--epsilon {rounded_up(epsilon, EVENT_DIGITS)}"
        if units > 1:
            flags += f" --max-per-user {units}"
        yield f"With {flags}, each total is within {spelled_exactly(within)} {ending}"


def _describe(plan: "Plan", epsilon: Fraction, units: int, restricted: bool) -> Iterator[str]:
    scale = (units / epsilon) ** 2

    def shown(error: Fraction | None) -> str:
        return "none" if error is None else f"<= {rounded_up(error * scale, DIGITS)}"

    spelled = spelled_exactly(epsilon)
    each = f", for up to {units:,} events from each person" if units > 1 else ""
    yield f"Certified squared errors for n = {plan.length:,} at epsilon = {spelled}{each}"
    yield ""
    table = [["", "family", f"{plan.metric}_se", "construction"]]
    for row in plan.rows:
        mark = "*" if row is plan.best else ""
        table.append([mark, LABELS[row.family], shown(row.error), row.description])
    table.append(["", "fresh noise", shown(plan.fresh_noise), "on each step's count, then summed"])
    yield from aligned(table)
    yield ""
    compared = "trees, 0/1" if restricted else "0/1"
    yield f"The rows for {compared} and fresh noise are for comparison only."
    yield f"The plan, marked *, has max_se {shown(plan.max_se)} and mean_se {shown(plan.mean_se)}."
    floor = f"{plan.metric}_se >= {rounded_down(plan.lower_bound * scale, DIGITS)}"
    error = plan.max_se if plan.metric == "max" else plan.mean_se
    ratio = rounded_up(error / plan.lower_bound, RATIO_DIGITS)
    yield f"Every factorization has {floor}: the plan is at most {ratio} times that floor."
    if plan.fresh_noise <= NEARLY * error:
        yield "Fresh noise is the better choice here: it is simpler, and loses little or nothing."
    else:
        yield "For the count of one step, and not the total, fresh noise is the better choice."
