"""`certify search`"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from ..checking.certificate import Certificate
from ..search.interruption import SearchInterrupted
from ..support.arguments import Metric
from ..support.files import require_writable, write_atomically
from . import options
from .options import WHOLE_NUMBER
from .progress import progress_bar
from .verdicts import echo_lines, save_and_describe

BAR_STEPS = 1000

Found = TypeVar("Found")

seed_option = click.option(
    "--seed", type=WHOLE_NUMBER, default=0, show_default=True, help="Chooses the starting points."
)


@click.group("search")
def command() -> None:
    """Find a construction with a low error, and certify it. Ctrl-C keeps the best so far."""


@command.command("factorization")
@click.option(
    "--size", type=WHOLE_NUMBER, help="The length of the stream, unless a workload's file gives it."
)
@options.metric_option
@options.problem_options
@click.option("--both-sides", is_flag=True, help="For counting: bound the costs from below too.")
@seed_option
@options.output_option
@click.option(
    "--save-matrices",
    "folder",
    is_flag=False,
    flag_value="",
    metavar="[FOLDER]",
    help="Also write NAME.L.npy and NAME.R.npy, beside NAME.json or in FOLDER.",
)
def factorization(
    size: int | None,
    metric: Metric,
    both_sides: bool,
    seed: int,
    output: Path,
    folder: str | None,
    **problem: Any,
) -> None:
    """Search for a factorization of one size, by default of prefix sums under Laplace noise.

    With the flags of a problem, the certificate also holds a floor. With Gaussian noise the two
    meet, so the factorization is optimal. Several participations need Gaussian noise and --epochs.
    """
    from ..constructions.float_factors import float_factors, npy_bytes
    from ..search.factorization import search_factorization

    paths = [] if folder is None else _matrix_paths(output, Path(folder or output.parent))
    for path in (output, *paths):
        require_writable(path)
        options.protect_workload(problem["workload"], path)

    def save(certificate: Certificate) -> None:
        save_and_describe(certificate, output)
        if paths:
            contents = map(npy_bytes, float_factors(certificate))
            write_atomically(dict(zip(paths, contents, strict=True)))
            echo_lines(f"Wrote {path}." for path in paths)

    is_base = not both_sides and all(given is None for given in problem.values())
    search = partial(search_factorization, size, metric, both_sides=both_sides, **problem)
    quantity = f"{metric}_constant" if is_base else f"{metric}_cost"
    search_and_save(partial(search, seed=seed), quantity, save)


@command.command("cascade")
@options.metric_option
@click.option(
    "--radix", type=WHOLE_NUMBER, help="Default: the best from 14 to 24, or 18 with --budgeted."
)
@click.option(
    "--budgeted",
    is_flag=True,
    help="Let the budget vary with the position: a lower constant, but asymptotic only.",
)
@seed_option
@options.output_option
@options.refuse_problem_options
def cascade(metric: Metric, radix: int | None, budgeted: bool, seed: int, output: Path) -> None:
    """Search for a cascade, which serves streams of every length."""
    from ..search.cascade import search_cascade

    search = partial(search_cascade, metric, radix=radix, budgeted=budgeted, seed=seed)
    search_and_save(search, f"{metric}_constant", partial(save_and_describe, path=output))


def search_and_save(
    search: Callable[..., Found],
    quantity: str,
    save: Callable[[Found], None],
    kept: Callable[[SearchInterrupted], Found] = attrgetter("certificate"),
) -> None:
    """Show the best `quantity` so far. After Ctrl-C or SIGTERM, save what is `kept`."""
    with _sigterm_as_ctrl_c():
        try:
            with progress_bar() as bar:

                def progress(done: float, best: float) -> None:
                    label = f"searching: {quantity} about {best:#.5g}"
                    bar(label, round(done * BAR_STEPS), BAR_STEPS)

                found = search(progress=progress)
        except SearchInterrupted as interruption:
            save(kept(interruption))
            click.echo("certify: kept the best result so far", err=True)
            raise
        save(found)


@contextmanager
def _sigterm_as_ctrl_c() -> Iterator[None]:
    def interrupt(*_: object) -> NoReturn:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # `timeout` sends it twice
        raise KeyboardInterrupt

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():  # no other may set a handler
            stack.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, interrupt))
        yield


def _matrix_paths(output: Path, folder: Path) -> list[Path]:
    stem = Path(output.stem).stem if output.suffix.lower() == ".gz" else output.stem
    return [folder / f"{stem}.{factor}.npy" for factor in "LR"]
