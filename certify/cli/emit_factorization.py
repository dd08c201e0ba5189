"""`certify emit factorization`"""

import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.files import require_distinct
from ..support.text import plain
from .options import NUMBER, PATH, WHOLE_NUMBER, emitter, problem_options, protect_workload
from .progress import progress_bar
from .verdicts import save_and_describe


@click.command("factorization")
@click.argument("right_file", metavar="R_FILE", type=PATH)
@click.option("--left", "left_file", metavar="L_FILE", type=PATH, help="Default: the best L.")
@problem_options
@emitter
@click.option("--array", metavar="NAME", help="Which array of R_FILE is R.")
@click.option("--left-array", metavar="NAME", help="Which array of L_FILE is L.")
@click.option("--transpose", is_flag=True, help="Each file holds the transpose of its factor.")
@click.option(
    "--triplets/--no-triplets",
    default=None,
    help="Whether each line is a row, a column and a value, counted from 0 or 1.",
)
@click.option(
    "--toeplitz", is_flag=True, help="R_FILE holds the first column of a lower-triangular R."
)
@click.option(
    "--length", type=WHOLE_NUMBER, metavar="N", help="With --toeplitz: pad with zeros to N steps."
)
@click.option("--inverse", is_flag=True, help="R_FILE holds the inverse of R.")
@click.option("--header/--no-header", default=None, help="Whether text starts with column names.")
@click.option("--index/--no-index", default=None, help="Whether text rows start with a label.")
@click.option("--scale", type=NUMBER, default="1", help="Multiply R and divide L by this.")
@click.option("--both-sides", is_flag=True, help="For counting: also bound R's errors from below.")
@click.option(
    "--radius", type=NUMBER, metavar="D", help="Cover every matrix within D of R in each entry."
)
def command(
    right_file: Path,
    left_file: Path | None,
    output: Path,
    left_array: str | None,
    transpose: bool,
    toeplitz: bool,
    limits: Limits,
    **statement: Any,
) -> None:
    """Certify W = LR from a file that holds R, with one column for each step of the stream.

    With no flag that states a problem, W is the prefix-sum matrix, the noise is Laplace, and each
    person takes part once. With a problem, R alone has its costs bounded from both sides.
    """
    from ..emit.factorization import emit_factorization
    from ..matrix_files import ReadOptions, read_file

    if left_array is not None and left_file is None:
        raise InputError("--left-array needs --left")
    inputs = [right_file, left_file]
    require_distinct(output, inputs, "the certificate would overwrite its own input,")
    protect_workload(statement["workload"], output)

    def read(name: str, path: Path, options: ReadOptions) -> object:
        reading = read_file(path, options)
        if transpose and not options.toeplitz:  # a column and a row give the same matrix
            reading = reading.transposed()
        account = f"{path}: read {name} as {reading.account()}"
        click.echo(f"certify: {plain(account)}", err=True)
        for warning in reading.warnings:
            warnings.warn(warning, stacklevel=1)
        return reading.matrix

    layout = {flag: statement.pop(flag) for flag in ("array", "header", "index", "triplets")}
    right_options = ReadOptions(limits=limits, toeplitz=toeplitz, keep_column=True, **layout)
    factors = [read("R⁻¹" if statement["inverse"] else "R", right_file, right_options)]
    if left_file is not None:
        left_options = replace(right_options, array=left_array, array_flag="--left-array")
        try:
            factors.append(read("L", left_file, left_options))
        except InputError:  # L need not be stored as R is, and the product exposes a misread L
            if not (right_options.triplets or toeplitz):
                raise
            in_full = replace(left_options, triplets=False, toeplitz=False)
            factors.append(read("L", left_file, in_full))
    with progress_bar() as progress:
        certificate = emit_factorization(
            *factors,
            toeplitz=toeplitz,
            limits=limits,
            progress=partial(progress, "checking"),
            **statement,
        )
    save_and_describe(certificate, output)
