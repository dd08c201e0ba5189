"""What a run would count. Nothing here is private."""

from ..support.number_text import digits_of
from ..support.text import aligned, plain
from .events.tally import Tally
from .running_totals import RunningTotals

HEADING = "A dry run, which changes nothing. This is not private: do not publish it."


def dry_run_report(run: RunningTotals, tally: Tally) -> str:
    """A description of the run whose whole log is in the tally."""
    rules = tally.rules
    steps = tally.due.steps
    sums = [0] * max(len(run.columns), 1)
    for items, _ in tally.batches(5000):
        sums = list(map(sum, items, sums))
    capped = tally.people.capped_rows if tally.people else 0
    released = "none"
    if steps:
        start, end = map(rules.calendar.start_of, (steps.start, steps.stop))
        released = f"{steps[0]} to {steps[-1]}, from {start.isoformat()} until {end.isoformat()}"

    facts = {
        "--epsilon": run.settings.epsilon,
        "--length": run.length,
        **rules.fixed_flags(),
        "--time-format": rules.time_format or "iso",
        "--column": ", ".join(map(repr, run.columns)) or None,
        "--confidence": run.settings.layout.confidence,
        "steps released before": run.steps,
        "steps that would be released": released,
        "rows counted in full": tally.due_rows - capped,
        "rows capped, in full or in part": capped,
        "rows too late, in steps released before": tally.late_rows,
        "rows outside the calendar, or not yet due": tally.rows - tally.due_rows - tally.late_rows,
        "added to the total, without noise": ", ".join(map(digits_of, sums)),
    }
    rows = [[f"{label}:", plain(value)] for label, value in facts.items() if value is not None]
    return "\n".join([HEADING, *aligned(rows)])
