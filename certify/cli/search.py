"""`certify search`"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Literal

import click

from ..checking.certificate import Certificate
from ..support.files import require_distinct, require_writable, write_atomically
from . import options
from .options import WHOLE_NUMBER
from .progress import progress_bar
from .verdicts import echo_lines, save_and_describe

BAR_STEPS = 1000
KEPT = "certify: kept the best result so far"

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
    metric: Literal["max", "mean"],
    seed: int,
    output: Path,
    folder: str | None,
    **problem: Any,
) -> None:
    """Search for a factorization of one size, by default of prefix sums under Laplace noise.

    With the flags of a problem, the certificate also holds a floor. With Gaussian noise the two
    meet, so the factorization is optimal. The search is for one participation.
    """
    from ..constructions.float_factors import float_factors, npy_bytes
    from ..search.factorization import search_factorization

    paths = [] if folder is None else _matrix_paths(output, Path(folder or output.parent))
    for path in paths:
        require_writable(path)
    if problem["workload"] is not None:
        for path in (output, *paths):
            require_distinct(path, [Path(problem["workload"])], "the search would overwrite")

    def save(certificate: Certificate) -> None:
        save_and_describe(certificate, output)
        if paths:
            contents = map(npy_bytes, float_factors(certificate))
            write_atomically(dict(zip(paths, contents, strict=True)))
            echo_lines(f"Wrote {path}." for path in paths)

    is_base = all(given is None for given in problem.values())
    search = partial(search_factorization, size, metric, seed=seed, **problem)
    _search_and_save(search, f"{metric}_constant" if is_base else f"{metric}_cost", save)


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
def cascade(
    metric: Literal["max", "mean"], radix: int | None, budgeted: bool, seed: int, output: Path
) -> None:
    """Search for a cascade, which serves streams of every length."""
    from ..search.cascade import search_cascade

    search = partial(search_cascade, metric, radix=radix, budgeted=budgeted, seed=seed)
    _search_and_save(search, f"{metric}_constant", partial(save_and_describe, path=output))


@contextmanager
def search_progress(quantity: str) -> Iterator[Callable[[float, float], None]]:
    """A bar that shows the best value of `quantity` so far."""
    with progress_bar() as bar:
        yield lambda done, best: bar(
            f"searching: {quantity} about {best:#.5g}", round(done * BAR_STEPS), BAR_STEPS
        )


def _search_and_save(
    search: Callable[..., Certificate], quantity: str, save: Callable[[Certificate], None]
) -> None:
    from ..search.interruption import SearchInterrupted

    try:
        with search_progress(quantity) as progress:
            certificate = search(progress=progress)
    except SearchInterrupted as interruption:
        save(interruption.certificate)
        click.echo(KEPT, err=True)
        raise
    save(certificate)


def _matrix_paths(output: Path, folder: Path) -> list[Path]:
    stem = Path(output.stem).stem if output.suffix.lower() == ".gz" else output.stem
    return [folder / f"{stem}.{factor}.npy" for factor in "LR"]
