"""Running jobs several at a time, and leaving none behind when we are told to stop."""

import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from graphlib import TopologicalSorter
from typing import TypeVar

from ..kernel.bounds import Progress

MOST_JOBS = 4  # each can take a gigabyte
GLANCE = 0.05  # seconds between two looks at something that we wait for
Answer = TypeVar("Answer")


class Cancelled(Exception):
    """Raised by a job that has seen the event which tells it to stop."""


def run_jobs(
    job: Callable[[str, threading.Event], Answer],
    needs: Mapping[str, Iterable[str]],
    progress: Progress,
) -> dict[str, Answer]:
    """Call `job(name, stop)` for each name, once the jobs that it needs have ended.

    If a job or `progress` raises, or the process is told to end, `stop` is set. The exception or
    the signal takes effect only when the other jobs have cleaned up.
    """
    order = TopologicalSorter(needs)
    order.prepare()
    results: dict[str, Answer] = {}
    running: dict[Future[Answer], str] = {}
    stop = threading.Event()
    with _termination_deferred(stop):
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_JOBS))
        try:
            while order.is_active():
                for name in order.get_ready():
                    running[pool.submit(job, name, stop)] = name
                ended, _ = wait(running, GLANCE, FIRST_COMPLETED)
                for future in ended:
                    name = running.pop(future)
                    results[name] = future.result()
                    order.done(name)
                progress(len(results), len(needs))
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return results


@contextmanager
def _termination_deferred(stop: threading.Event) -> Iterator[None]:
    """A signal that would end the process at once sets `stop`, and is raised again afterwards."""
    received: list[int] = []

    def note(number: int, _frame: object) -> None:
        received.append(number)
        stop.set()

    deferred = []
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        endings = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
        deferred = [number for number in endings if signal.getsignal(number) == signal.SIG_DFL]
    for number in deferred:
        signal.signal(number, note)
    try:
        yield
    finally:
        for number in deferred:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
