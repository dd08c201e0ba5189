"""`certify count`"""

import os
import sys
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from typing import Any, BinaryIO

import click

from ..kernel.errors import InputError
from ..support.text import plain
from .options import NUMBER, PATH, WHOLE_NUMBER, limit_option, refuse_problem_options


@click.command("count")
@click.option("--epsilon", type=NUMBER, metavar="E", help="The privacy budget.")
@click.option("--length", type=WHOLE_NUMBER, metavar="N", help="Plan for at most N steps.")
@click.option("--metric", type=click.Choice(["max", "mean"]), help="With --length. Default: mean.")
@click.option("--plan", type=PATH, metavar="FILE", help="Run this saved plan.")
@click.option(
    "--column",
    multiple=True,
    metavar="NAME",
    help="Count this column of a CSV or TSV with a header. May be repeated.",
)
@click.option(
    "--time", metavar="COLUMN", help="INPUT is a log of events, with their times in COLUMN."
)
@click.option("--start", metavar="TIME", help="When the first step starts, as 2026-01-31.")
@click.option("--every", metavar="PERIOD", help="The length of a step: 30s, 5m, 1h, 1d or 1w.")
@click.option("--until", metavar="TIME|now", help="Release each step that has ended by then.")
@click.option(
    "--timezone",
    metavar="ZONE",
    help="Of the steps, and of times that name none, as Europe/Paris. Default: UTC.",
)
@click.option(
    "--time-format",
    metavar="FORMAT",
    help="Of the log: iso (the default), epoch, epoch-ms, epoch-us, or a strptime pattern.",
)
@click.option("--user", metavar="COLUMN", help="With --time: whose event each row is.")
@click.option(
    "--max-per-user",
    type=WHOLE_NUMBER,
    metavar="K",
    help="Keep each person's earliest K units, so that epsilon covers all of their rows.",
)
@click.option(
    "--max-per-step",
    type=WHOLE_NUMBER,
    metavar="K",
    help="Keep K units of each person in each step. Epsilon covers their rows of one step.",
)
@click.option("--dry-run", is_flag=True, help="Only say what would be counted. Not private.")
@click.option(
    "--format",
    type=click.Choice(["plain", "csv"]),
    help="csv adds each step, its time and its standard error. Default: plain, the totals alone.",
)
@click.option(
    "--confidence",
    type=NUMBER,
    metavar="P",
    help="Print CSV, with an interval that holds the count, after any cap, with probability P.",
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
def command(source: str, **flags: Any) -> None:
    """Print private running totals of INPUT, or of standard input.

    With --time, --start, --every and --until, INPUT is a CSV or TSV of events in any order.
    Otherwise each line is one step. The noise is Laplace, and the totals are prefix sums.

    The totals are epsilon-differentially private for one event, which is a change of 1 in one line
    or cell; with --max-per-user, for all the rows of one person; with --max-per-step, for one
    person's rows in one step. Messages on standard error are not private.
    Each run spends epsilon again, even on the same input, unless it goes on from a --state.

    A new run needs --epsilon, and --length or --plan. A state remembers all but --until, so leave
    out --epsilon from later runs: then a lost state stops them.
    """
    from ..counter.dry_run import dry_run_report
    from ..counter.options import CounterOptions
    from ..counter.releasing import release_log, stored_batch
    from ..counter.start_or_resume import start_or_resume
    from ..counter.streams.appending import has_its_header
    from ..counter.streams.delivery import BATCH_STEPS, Delivery, announcements
    from ..counter.streams.event_log import read_event_log
    from ..counter.streams.pipes import chunks_of, is_file_with_content

    options = CounterOptions.read(**flags)
    if sys.stdout is None or (sys.stdin is None and source == "-"):
        raise InputError(f"standard {'output' if sys.stdout is None else 'input'} is closed")
    had_content = is_file_with_content(sys.stdout.buffer)  # before any message of ours joins it
    is_new = options.state is not None and not os.path.exists(options.state)

    with _opened(source) as stream, closing(start_or_resume(options)) as run:
        stored = stored_batch(run, options.resend)
        if options.dry_run:
            report = dry_run_report(run, read_event_log(chunks_of(stream), run, options))
            # True counts must not join the totals in a file that is published.
            click.echo(report, err=had_content)
            return
        for note in announcements(run, stored.steps):
            click.echo(f"certify: {plain(note)}", err=True)
        has_header = had_content and has_its_header(run, is_new)
        tally = read_event_log(chunks_of(stream), run, options) if run.settings.events else None
        delivery = Delivery(run, sys.stdout.buffer)
        with suppress(BrokenPipeError):  # the reader has all it wants
            delivery.begin(stored, with_header=not has_header)
            if tally is None:
                delivery.count_rows(chunks_of(stream), options)
            else:
                for batch in release_log(run, tally, BATCH_STEPS):
                    delivery.deliver(batch)


def _opened(source: str) -> AbstractContextManager[BinaryIO]:
    try:
        return nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb")
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror}") from None
