"""`certify count`"""

import sys
import warnings
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal

import click

from ..checking.certificate import Certificate
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.arguments import positive
from ..support.text import plain
from .options import NUMBER, PATH, WHOLE_NUMBER, limit_option, refuse_problem_options

if TYPE_CHECKING:
    from ..counter.running_totals import RunningTotals

_EVENT_OPTIONS = (
    click.option(
        "--time", metavar="COLUMN", help="INPUT is a log of events, with their times in COLUMN."
    ),
    click.option("--start", metavar="TIME", help="When the first step starts, as 2026-01-31."),
    click.option("--every", metavar="PERIOD", help="The length of a step: 30s, 5m, 1h, 1d or 1w."),
    click.option("--until", metavar="TIME|now", help="Release each step that has ended by then."),
    click.option(
        "--timezone",
        metavar="ZONE",
        help="Of the steps, and of times that name none, as Europe/Paris. Default: UTC.",
    ),
    click.option(
        "--time-format",
        metavar="FORMAT",
        help="Of the log: a strptime pattern, or epoch for seconds. Default: ISO 8601.",
    ),
    click.option("--user", metavar="COLUMN", help="With --time: whose event each row is."),
    click.option(
        "--max-per-user",
        type=WHOLE_NUMBER,
        metavar="K",
        help="Keep each person's earliest K units, so that epsilon covers all of their rows.",
    ),
)


def _event_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_EVENT_OPTIONS):
        function = option(function)
    return function


@click.command("count")
@click.option("--epsilon", type=NUMBER, metavar="E", help="The privacy budget.")
@click.option("--length", type=WHOLE_NUMBER, metavar="N", help="Plan for at most N steps.")
@click.option("--metric", type=click.Choice(["max", "mean"]), help="With --length. Default: mean.")
@click.option("--plan", "plan_file", type=PATH, metavar="FILE", help="Run this saved plan.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME",
    help="Count this column of a CSV or TSV with a header. May be repeated.",
)
@_event_options
@click.option(
    "--format",
    "layout",
    type=click.Choice(["plain", "csv"]),
    help="csv adds each step, its time and its standard error. Default: plain, the totals alone.",
)
@click.option(
    "--confidence",
    type=NUMBER,
    metavar="P",
    help="Print CSV, with an interval that holds the total with probability P, such as 0.95.",
)
@click.option(
    "--state",
    type=PATH,
    metavar="FILE",
    help="Keep the run in FILE, and go on from it if it exists.",
)
@click.option(
    "--first-step",
    type=WHOLE_NUMBER,
    metavar="N",
    help="With --state: INPUT starts at step N. Steps that are counted already are skipped.",
)
@click.option("--replay", is_flag=True, help="With --state: INPUT is the whole stream from step 1.")
@click.option(
    "--resend",
    type=WHOLE_NUMBER,
    metavar="STEP",
    help="With --state: first print the stored totals from STEP on. Default: those not delivered.",
)
@limit_option
@refuse_problem_options
@click.argument("source", metavar="[INPUT]", default="-", type=click.Path(readable=False))
def command(
    epsilon: Fraction | None,
    length: int | None,
    metric: Literal["max", "mean"] | None,
    plan_file: Path | None,
    columns: tuple[str, ...],
    layout: str | None,
    confidence: Fraction | None,
    state: Path | None,
    first_step: int | None,
    replay: bool,
    resend: int | None,
    limits: Limits,
    source: str,
    **event_flags: Any,
) -> None:
    """Print private running totals of INPUT, or of standard input.

    With --time, --start, --every and --until, INPUT is a CSV or TSV of events in any order.
    Otherwise each line is one step. The noise is Laplace, and the totals are prefix sums.

    The totals are epsilon-differentially private for one event, which is a change of 1 in one line
    or cell; with --user, for all the rows of one person. Messages on standard error are not.
    Each run spends epsilon again, even on the same input, unless it goes on from a --state.

    A new run needs --epsilon, and --length or --plan. A state remembers all but --until.
    """
    from ..counter.column_names import distinct_names
    from ..counter.events.rules import EventOptions, with_clock_read
    from ..counter.events.tally import Tally
    from ..counter.releasing import release_log, stored_batch
    from ..counter.start_or_resume import CounterOptions, start_or_resume
    from ..counter.streams.delivery import BATCH_STEPS, Delivery
    from ..counter.streams.event_log import read_event_log
    from ..counter.streams.pipes import are_one_file, chunks_of, is_file_with_content

    event_flags["until"] = with_clock_read(event_flags["until"])
    events = EventOptions(**event_flags)
    if confidence is not None and layout == "plain":
        raise click.UsageError("--confidence goes with --format csv.")
    if sys.stdout is None or (sys.stdin is None and source == "-"):
        raise InputError(f"standard {'output' if sys.stdout is None else 'input'} is closed")
    had_content = is_file_with_content(sys.stdout.buffer)  # before any message of ours joins it

    with ExitStack() as stack:
        chunks = chunks_of(
            sys.stdin.buffer if source == "-" else stack.enter_context(_opened(source))
        )
        options = CounterOptions(
            epsilon=None if epsilon is None else positive(epsilon, "epsilon"),
            saved_plan=None if plan_file is None else Certificate.load(plan_file, limits=limits),
            length=length,
            metric=metric,
            columns=distinct_names(columns),
            events=events,
            is_table=None if layout is None else layout == "csv",
            confidence=confidence,
            first_step=first_step,
            replay=replay,
            resend=resend,
            limits=limits,
        )
        run = stack.enter_context(closing(start_or_resume(options, state)))
        stored = stored_batch(run, resend)
        _announce(run, stored.steps)

        # A file that we append to has its header, unless all that it holds may be old messages.
        has_header = run.file is not None and had_content
        if run.file and run.file.delivered() == 0 and are_one_file(sys.stdout, sys.stderr):
            has_header = False

        delivery = Delivery(run, sys.stdout.buffer)
        with suppress(BrokenPipeError):  # the reader has all it wants
            if rules := run.settings.events:
                tally = Tally(run, rules, events.until)
                try:
                    read_event_log(chunks, tally, limits, ended=run.file is not None)
                except InputError as error:
                    note = "This run has counted nothing"
                    if run.file and run.steps == 0:
                        note += f". {state} keeps its flags: correct them, or delete it to drop one"
                    raise InputError(f"{error}. {note}") from None
                delivery.begin(stored, with_header=not has_header)
                for batch in release_log(run, tally, BATCH_STEPS):
                    delivery.deliver(batch)
            else:
                delivery.begin(stored, with_header=not has_header)
                delivery.count_rows(chunks, limits, replay, first_step)
                if run.steps == 0:
                    warnings.warn("the input holds no numbers", stacklevel=1)


def _announce(run: "RunningTotals", resent: range) -> None:
    """Say where a run with a state stands."""
    if run.file is None:
        return
    note = f"the next step is {run.steps + 1}"
    if rules := run.settings.events:
        note += (
            f", and rows before {rules.calendar.start_of(run.steps + 1).isoformat()} are left out"
        )
    if run.steps == run.length:
        note += "; the plan has no steps left"
    if resent:
        note += f"; first, the stored totals from step {resent.start} on go out again"
    click.echo(f"certify: {plain(run.file.path)}: {note}", err=True)


def _opened(source: str) -> BinaryIO:
    try:
        return open(source, "rb")
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from None
