"""A progress bar that appears only on a terminal, and only once the work has proved slow."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from ..support.text import plain

PATIENCE_SECONDS = 1.0


@contextmanager
def progress_bar() -> Iterator[Callable[[object, int, int], None]]:
    """Yields a function of (what is being worked on, steps done, steps in all)."""
    started, bar, task = time.monotonic(), None, None
    with ExitStack() as stack:

        def report(subject: object, done: int, total: int) -> None:
            nonlocal bar, task
            if bar is None or task is None:
                if time.monotonic() - started < PATIENCE_SECONDS or not sys.stderr.isatty():
                    return
                from rich.console import Console
                from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

                label = TextColumn("{task.description}", markup=False)
                columns = (label, BarColumn(), TaskProgressColumn())
                bar = Progress(*columns, console=Console(stderr=True), transient=True)
                task = stack.enter_context(bar).add_task("")
            # FLINT holds the interpreter for a whole product, so draw before a long step.
            redraw = done == 0 or done - bar.tasks[0].completed > total / 100
            bar.update(
                task, description=plain(subject), completed=done, total=total, refresh=redraw
            )

        yield report
