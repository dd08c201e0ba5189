"""`certify emit`"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

from ..emit.cascade import TreeName, emit_tree
from ..emit.non_norm import emit_non_norm
from ..emit.zero_one import emit_zero_one
from ..files import require_distinct
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from . import options
from .options import NUMBER, PATH, WHOLE_NUMBER
from .progress import progress_bar
from .verdicts import save_and_describe


@click.group("emit")
def command() -> None:
    """Write a certificate. It is checked first, and nothing is written unless it verifies."""


def emitter(function: Callable[..., None]) -> Callable[..., None]:
    """The options that every kind takes."""
    shared = (options.limit_option, options.title_option, options.claim_option)
    for option in (*shared, options.output_option):
        function = option(function)
    return function


@command.command("factorization")
@click.argument("right_file", metavar="R_FILE", type=PATH)
@click.option("--left", "left_file", metavar="L_FILE", type=PATH, help="Default: the best L.")
@emitter
@click.option("--array", metavar="NAME", help="Which array of R_FILE is R.")
@click.option("--left-array", metavar="NAME", help="Which array of L_FILE is L.")
@click.option("--transpose", is_flag=True, help="Each file holds the transpose of its factor.")
@click.option("--header/--no-header", default=None, help="Whether text starts with column names.")
@click.option("--index/--no-index", default=None, help="Whether text rows start with a label.")
@click.option("--scale", type=NUMBER, default="1", help="Multiply R and divide L by this.")
def factorization(
    right_file: Path,
    left_file: Path | None,
    output: Path,
    array: str | None,
    left_array: str | None,
    transpose: bool,
    header: bool | None,
    index: bool | None,
    scale: Fraction,
    limits: Limits,
    **statement: Any,
) -> None:
    """Certify T = LR from a file that holds R, with one column for each step of the stream."""
    from ..emit.factorization import emit_factorization
    from ..matrix_files import read_matrix

    if left_array is not None and left_file is None:
        raise InputError("--left-array needs --left")
    require_distinct(
        output, [right_file, left_file], "the certificate would overwrite its own input,"
    )
    read = partial(read_matrix, header=header, index=index, limits=limits)
    factors = [read(right_file, array=array)]
    if left_file is not None:
        factors.append(read(left_file, array=left_array, array_flag="--left-array"))
    with progress_bar() as progress:
        certificate = emit_factorization(
            *(factor.T if transpose else factor for factor in factors),
            scale=scale,
            limits=limits,
            progress=partial(progress, "checking"),
            **statement,
        )
    save_and_describe(certificate, output)


@command.command("tree")
@click.argument("name", type=click.Choice(get_args(TreeName)))
@click.option("--radix", type=WHOLE_NUMBER, metavar="K", help="Children of a node. Default: 17.")
@click.option("--ratio", type=NUMBER, help="For smooth: ones over zeros in a leaf. Default: 1.")
@emitter
def tree(name: TreeName, output: Path, **settings: Any) -> None:
    """Certify the constants of a classical tree mechanism."""
    save_and_describe(emit_tree(name, **settings), output)


@command.command("zero-one")
@click.option("--length", type=WHOLE_NUMBER, metavar="N", help="Also prove the optimum at N.")
@emitter
def zero_one(output: Path, **settings: Any) -> None:
    """Certify the lower bounds for factorizations with entries 0 and 1."""
    save_and_describe(emit_zero_one(**settings), output)


@command.command("non-norm")
@emitter
def non_norm(output: Path, **settings: Any) -> None:
    """Certify the costs of T₂, and that neither cost obeys the triangle inequality."""
    save_and_describe(emit_non_norm(**settings), output)
