"""`certify count`"""

import sys
import warnings
from contextlib import ExitStack, closing, suppress
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Literal

import click

from ..arguments import positive
from ..certificate import Certificate
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..text import plain
from .options import NUMBER, PATH, WHOLE_NUMBER, limit_option

if TYPE_CHECKING:
    from ..counter.state import StateFile


@click.command("count")
@click.option("--epsilon", type=NUMBER, metavar="E", help="The privacy budget.")
@click.option("--length", type=WHOLE_NUMBER, metavar="N", help="Plan for at most N steps.")
@click.option("--metric", type=click.Choice(["max", "mean"]), help="With --length. Default: mean.")
@click.option(
    "--plan", "plan_file", type=PATH, metavar="FILE", help="RunningTotals this saved plan."
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME",
    help="Count this column of a CSV or TSV with a header. May be repeated.",
)
@click.option(
    "--format",
    "layout",
    type=click.Choice(["plain", "csv"]),
    default="plain",
    help="csv prints step,total,standard_error. Default: plain, the totals alone.",
)
@click.option(
    "--state",
    type=PATH,
    metavar="FILE",
    help="Keep the run in FILE, and go on from it if it exists.",
)
@click.option("--replay", is_flag=True, help="With --state: INPUT is the whole stream from step 1.")
@click.option(
    "--resend",
    type=WHOLE_NUMBER,
    metavar="STEP",
    help="With --state: first print the stored totals from STEP on. Default: those not delivered.",
)
@limit_option
@click.argument("source", metavar="[INPUT]", default="-", type=click.Path(readable=False))
def command(
    epsilon: Fraction | None,
    length: int | None,
    metric: Literal["max", "mean"] | None,
    plan_file: Path | None,
    columns: tuple[str, ...],
    layout: str,
    state: Path | None,
    replay: bool,
    resend: int | None,
    limits: Limits,
    source: str,
) -> None:
    """Print a private running total for each whole number in INPUT, or on standard input.

    The totals are epsilon-differentially private for a change of 1 in one line, or in one cell.
    Each run spends epsilon again, even on the same input, unless it goes on from a --state.

    A new run needs --epsilon, and --length or --plan. An existing state remembers them.
    """
    from ..counter.start_or_resume import CounterOptions, start_or_resume
    from ..counter.streams.columns import distinct_labels
    from ..counter.streams.delivery import Delivery
    from ..counter.streams.pipes import chunks_of

    if epsilon is not None:
        positive(epsilon, "epsilon")
    is_new = state is None or not state.exists()
    why = "" if state is None or not is_new else f" {state} does not exist, so this is a new run."
    plans = (length is not None) + (plan_file is not None)
    if is_new and epsilon is None:
        raise click.UsageError(f"Missing option '--epsilon'.{why}")
    if plans > 1 or (is_new and plans == 0):
        raise click.UsageError(f"Give either --length or --plan.{why}")
    if length is None and metric is not None:
        raise click.UsageError("--metric goes with --length; a saved plan has its metric already.")
    if state is None and (replay or resend is not None):
        raise click.UsageError("--replay and --resend go with --state.")
    if sys.stdout is None or (sys.stdin is None and source == "-"):
        raise InputError(f"standard {'output' if sys.stdout is None else 'input'} is closed")

    with ExitStack() as stack:
        items = sys.stdin.buffer if source == "-" else stack.enter_context(_opened(source))
        options = CounterOptions(
            epsilon=epsilon,
            saved_plan=None if plan_file is None else _saved_plan(plan_file, limits),
            planned_for=None if length is None else (length, metric or "mean"),
            columns=distinct_labels(columns),
            limits=limits,
        )
        run = stack.enter_context(closing(start_or_resume(options, state)))
        stored = _announced(run.file, resend, run.length) if run.file else []
        stream = Delivery(run, sys.stdout.buffer, error_bars=layout == "csv")
        with suppress(BrokenPipeError):  # the reader has all it wants
            stream.begin(stored)
            stream.count(chunks_of(items), limits, replay)
            if run.steps == 0:
                warnings.warn("the input holds no numbers", stacklevel=1)


def _announced(file: "StateFile", resend: int | None, length: int) -> list[list[Fraction]]:
    """Say where the run stands, and give the totals that go out again."""
    first, steps = file.delivered() + 1 if resend is None else resend, file.checkpoint.steps
    stored = file.totals_from(first)
    notes = [f"the next step is {steps + 1}"]
    notes += ["the plan has no steps left"] * (steps == length)
    notes += [f"first, the stored totals from step {first} on go out again"] * bool(stored)
    click.echo(f"certify: {plain(file.path)}: {'; '.join(notes)}", err=True)
    return stored


def _saved_plan(path: Path, limits: Limits) -> Certificate:
    certificate = Certificate.load(path, limits=limits)
    if (kind := certificate.verdict.kind) != "mechanism":
        raise InputError(
            f"{path} is of kind '{kind}', not a plan; certify plan --using makes one"
            " from a base or a cascade"
        )
    return certificate


def _opened(source: str) -> BinaryIO:
    try:
        return open(source, "rb")
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from None
