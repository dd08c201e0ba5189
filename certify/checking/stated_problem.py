"""A problem as a user states it, by flags or keywords, before the length is known."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypedDict

from ..kernel.enclosures import ceil_div
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.problem import NOISES, Problem
from ..kernel.reader import Matrix
from ..kernel.workload_matrix import Workload
from ..support.arguments import whole_count
from ..support.number_text import parse_number
from ..support.rationals import folded
from ..support.text import quoted

NAMES = "prefix, window:W, decay:A, momentum:B, means, toeplitz:FILE or a file"
EXAMPLES = {"window": "window:32", "decay": "decay:0.99", "momentum": "momentum:0.9"}


class ProblemKeywords(TypedDict, total=False):
    workload: Any  # a name, a path, "toeplitz:PATH", or an array: with one axis, a first column
    noise: Literal["laplace", "gaussian"] | None
    participations: int | None
    separation: int | None
    epochs: int | None


@dataclass(frozen=True)
class StatedProblem:
    """The defaults are the problem of counting: prefix sums, Laplace noise, one participation."""

    name: str = "prefix"
    parameter: Fraction | None = None
    entries: Matrix | None = None  # of the workload called "matrix"
    column: Matrix | None = None  # of the one called "toeplitz": one row, not yet padded
    noise: str = "laplace"
    participations: int | None = 1  # None for as many as fit
    separation: int = 1
    epochs: int = 1
    reading: str | None = field(default=None, compare=False)  # how the workload's file was read

    def __repr__(self) -> str:
        return f"<StatedProblem {self.name}, {self.noise}>"

    @property
    def width(self) -> int | None:
        """The length of the stream, if the workload fixes it."""
        return None if self.entries is None else self.entries.width

    @property
    def is_counting(self) -> bool:
        """Whether this is, at every length, the problem of the kinds other than `workload`."""
        once = self.participations == 1 and self.epochs == 1
        return once and self.name == "prefix" and self.noise == "laplace"

    def workload_at(self, n: int) -> Workload:
        if self.column is not None:
            if self.column.width > n:
                cause = f"the workload's column has {self.column.width:,} entries, for {n:,} steps"
                raise InputError(cause, cure=f"save only its first {n:,}")
            padded = self.column.rows[0] + [0] * (n - self.column.width)
            return Workload(self.name, None, Matrix([padded], self.column.denominator), n, n)
        if self.entries is None:
            return Workload(self.name, self.parameter, None, n, n)
        if self.entries.width != n:
            raise InputError(
                f"the workload is {self.entries.height}×{self.entries.width}, but the stream has"
                f" {n} steps",
                cure="a workload needs one column for each step",
            )
        return Workload(self.name, None, self.entries, self.entries.height, n)

    def at(self, n: int) -> Problem:
        """The problem for `n` steps, in the one form that a certificate can have."""
        self.workload_at(n)  # which refuses a matrix of another width
        label = self._label
        if self.epochs > 1:
            if n % self.epochs != 0:
                raise InputError(
                    f"{self.epochs} epochs do not divide the {n} steps",
                    cure="for epochs of uneven length, give --participations and --separation",
                )
            return Problem(label, self.noise, self.epochs, n // self.epochs, epochs=True)
        fitting = ceil_div(n, self.separation)
        most = min(self.participations or fitting, fitting)
        return Problem(label, self.noise, most, self.separation if most > 1 else 1)

    def remarks_at(self, n: int | None) -> Iterator[str]:
        """Where the problem at `n` steps may not be what its reader had in mind."""
        if self.reading:
            yield f"{self.reading}."
        if n is not None and self.column and self.column.width < n:
            yield f"The workload's column is padded with zeros from {self.column.width} to {n}."
        fitting = ceil_div(n or 1, self.separation)
        if fitting < (self.participations or 2):  # a separation alone asks for several
            count = "one participation fits" if fitting == 1 else f"{fitting} participations fit"
            yield f"Only {count} into n = {n} steps, at least {self.separation} apart."

    @cached_property
    def _label(self) -> str:
        """Kept, because the digest of a large matrix is slow. It does not depend on the length."""
        given = self.entries or self.column
        return self.workload_at(given.width if given else 1).label()

    def witness_fields(self, n: int) -> dict[str, object]:
        """The fields that state the problem, in a witness of kind `workload`."""
        problem = self.at(n)
        workload: dict[str, object] = {"name": self.name}
        if self.parameter is not None:
            workload["parameter"] = self.parameter
        if self.entries is not None:
            workload["entries"] = self.entries
        if self.column is not None:
            workload["column"] = folded(self.column)
        fields: dict[str, object] = {"n": n, "workload": workload, "noise": self.noise}
        if problem.epochs:
            fields["participation"] = {"epochs": problem.participations}
        elif problem.participations > 1:
            fields["participation"] = {
                "most": problem.participations,
                "separation": problem.separation,
            }
        return fields


def stated_problem(
    workload: Any = None,
    noise: str | None = None,
    participations: int | None = None,
    separation: int | None = None,
    epochs: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
    guess: bool = True,
) -> StatedProblem | None:
    """The problem that these keywords state, or None if none is given.

    With `guess`, a doubtful reading of the workload's file is a warning, and otherwise a refusal.

    >>> print(stated_problem("momentum:0.90", "gaussian", separation=8).at(20))
    the workload momentum:0.9 with Gaussian noise and up to 3 participations at least 8 apart
    """
    if all(given is None for given in (workload, noise, participations, separation, epochs)):
        return None
    if noise is not None and noise not in NOISES:
        raise InputError(f"the noise must be 'laplace' or 'gaussian', not {quoted(str(noise))}")
    if epochs is not None and (participations is not None or separation is not None):
        raise InputError("give either --epochs, or --participations and --separation")
    if participations is not None:
        participations = whole_count(participations, "the number of participations")
    elif separation is None:
        participations = 1
    return replace(
        _workload("prefix" if workload is None else workload, limits, guess),
        noise=noise or "laplace",
        participations=participations,
        separation=1 if separation is None else whole_count(separation, "the separation"),
        epochs=1 if epochs is None else whole_count(epochs, "the number of epochs"),
    )


def flags_for(problem: Problem, by_digest: bool = False) -> str:
    """The flags that state a problem. Unless `by_digest`, FILE stands for a workload's digest.

    >>> flags_for(Problem("window:8", "gaussian", 4, 16, epochs=True))
    '--workload window:8 --noise gaussian --epochs 4'
    """
    name, has_digest, _ = problem.workload.partition("sha256:")
    workload = f"{name}FILE" if has_digest and not by_digest else problem.workload
    flags = f"--workload {workload} --noise {problem.noise}"
    if problem.epochs:
        return f"{flags} --epochs {problem.participations}"
    if problem.participations > 1:
        return (
            f"{flags} --participations {problem.participations} --separation {problem.separation}"
        )
    return flags


def workload_path(given: str) -> Path:
    """The file that the text of --workload names, if it names one."""
    return Path(os.path.expanduser(given.removeprefix("toeplitz:")))  # no shell expands a:~/b


def _workload(given: Any, limits: Limits, guess: bool) -> StatedProblem:
    """The workload alone. A name wins over a file that is called so."""
    is_column = False
    if isinstance(given, str):
        name, _, parameter = given.partition(":")
        if given in ("prefix", "means"):
            return StatedProblem(given)
        if name in EXAMPLES:
            return StatedProblem(name, _parameter(name, parameter, limits))
        is_column = name == "toeplitz" and parameter != ""
        if not is_column and not os.path.lexists(given):
            raise InputError(f"no workload or file is called {quoted(given)}", cure=f"give {NAMES}")
        given = workload_path(given)

    # Imported here, so that `certify check` starts without NumPy.
    from ..matrix_files import read_without_flags
    from ..support.arrays import as_array, as_column_or_matrix, exact_rows, has_one_axis

    account = None
    if isinstance(given, os.PathLike):
        reading = read_without_flags(given, limits, any_shape=is_column, guess=guess)
        given, account = reading.matrix, f"{os.fspath(given)} was read as {reading.account()}"
    if not is_column and not has_one_axis(given):
        entries = exact_rows(as_array(given, "the workload", limits), limits)
        return StatedProblem("matrix", entries=entries, reading=account)
    column = as_column_or_matrix(given, "the workload", limits)
    if column.ndim != 1:
        cause = f"toeplitz: takes one column, and the file has {column.shape[1]}"
        raise InputError(cause, cure="for a matrix in full, leave out toeplitz:")
    return StatedProblem("toeplitz", column=exact_rows(column, limits), reading=account)


def _parameter(name: str, text: str, limits: Limits) -> Fraction:
    if not text.strip():
        raise InputError(f"the workload {name} needs a number, as in {EXAMPLES[name]}")
    try:
        value = parse_number(text, limits)
    except InputError as error:
        raise error.at(f"the workload {name}") from None
    if name == "window" and (value < 1 or value.denominator != 1):
        raise InputError(f"a window is a whole number of steps, at least 1, not {quoted(text)}")
    if name != "window" and not 0 <= value <= 1:
        raise InputError(f"the {name} must be from 0 to 1, not {quoted(text)}")
    return value
