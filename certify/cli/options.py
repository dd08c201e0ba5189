"""Options and number types that several commands share."""

from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ..checking.stated_problem import workload_path
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..kernel.problem import NOISES
from ..support.files import OTHER_ARCHIVES, require_distinct, require_writable
from ..support.number_text import parse_number, parse_whole_number


class Typed(click.ParamType):  # type: ignore[type-arg]
    """An exact number as people type it: 1e6, 1_000_000, 1/3."""

    def __init__(self, name: str, parse: Callable[[str], object]) -> None:
        self.name, self.parse = name, parse

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> object:
        try:
            return self.parse(str(value))
        except InputError as error:
            self.fail(str(error), param, ctx)


NUMBER = Typed("number", parse_number)
WHOLE_NUMBER = Typed("integer", parse_whole_number)
PATH = click.Path(path_type=Path, readable=False)  # the library reports what cannot be read
NAME = click.Path(readable=False)  # as typed: a Path cannot tell "./x" from "x", or "" from "."


def _limits(ctx: click.Context, param: click.Parameter, settings: tuple[str, ...]) -> Limits:
    names = [field.name for field in fields(Limits)]
    chosen = {}
    for setting in settings:
        name, _, number = (part.strip() for part in setting.partition("="))
        if name not in names or not number or parse_whole_number(number) < 1:
            raise click.BadParameter(f"write NAME=N, with N positive and NAME among {names}")
        chosen[name] = parse_whole_number(number)
    return Limits(**chosen)


def refuse_dash(name: str) -> None:
    if name == "-":
        raise InputError("-o -: this command does not write to standard output", cure="name a file")


def writable_file(name: str) -> Path:
    refuse_dash(name)
    path = Path(name)
    if path.suffix.lower() in OTHER_ARCHIVES:
        raise InputError(
            f"cannot write {path}: this command writes no {path.suffix} file. A certificate is"
            " compressed if its name ends in .json.gz, and certify bundle writes a .zip"
        )
    require_writable(path)
    return path


def protect_workload(workload: str | None, output: Path) -> None:
    """Refuse an output that is the file given with --workload."""
    if workload:
        require_distinct(output, [workload_path(workload)], "it would overwrite the workload,")


def _writable(ctx: click.Context, param: click.Parameter, name: str | None) -> Path | None:
    return None if name is None else writable_file(name)


paths_argument = click.argument("paths", nargs=-1, metavar="[PATH]...", type=NAME)
limit_option = click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="NAME=N",
    callback=_limits,
    help="Change a limit on the size of input.",
)
output_option = click.option(
    "-o", "--output", required=True, type=NAME, callback=_writable, help="The file to write."
)
optional_output_option = click.option(
    "-o", "--output", type=NAME, callback=_writable, help="The file to write."
)
claim_option = click.option(
    "--claim",
    "claims",
    multiple=True,
    metavar="CLAIM",
    help='A claim to state, as "NAME <= 0.0778" or with >= or =. Default: all that is proved.',
)
title_option = click.option("--title", help="A label for readers. Nothing checks it.")
metric_option = click.option(
    "--metric", required=True, type=click.Choice(["max", "mean"]), help="Which error counts."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")


def emitter(function: Callable[..., None]) -> Callable[..., None]:
    """The options that every kind of `emit` takes."""
    return output_option(claim_option(title_option(limit_option(function))))


_PROBLEM_FLAGS: dict[str, dict[str, Any]] = {
    "--workload": {
        "metavar": "NAME|FILE",
        "help": "prefix (the default), window:W, decay:A, momentum:B, means, a matrix file,"
        " or toeplitz:FILE for a first column.",
    },
    "--noise": {"type": click.Choice(NOISES, case_sensitive=False), "help": "Default: laplace."},
    "--participations": {
        "type": WHOLE_NUMBER,
        "metavar": "K",
        "help": "The most steps that one person touches. With --separation alone, all that fit.",
    },
    "--separation": {
        "type": WHOLE_NUMBER,
        "metavar": "B",
        "help": "One person's steps i and j have |i − j| ≥ B.",
    },
    "--epochs": {
        "type": WHOLE_NUMBER,
        "metavar": "K",
        "help": "One person touches the steps i, i + n/K, i + 2n/K and so on.",
    },
}


def problem_options(function: Callable[..., None]) -> Callable[..., None]:
    """The flags that state a problem, passed on as the keywords of `stated_problem`."""
    for flag, settings in reversed(_PROBLEM_FLAGS.items()):
        function = click.option(flag, **settings)(function)
    return function


def question_options(function: Callable[..., None]) -> Callable[..., None]:
    """What the reader of `check` or `prove` may ask, passed on under the library's keywords."""
    claim = 'Your own question, such as "mean_constant <= 0.0710". One certificate must meet all.'
    right = "Your own R, which must lie in the certificate's ball. One column is a Toeplitz R."
    function = problem_options(function)
    function = click.option("--inverse", is_flag=True, help="That file holds R⁻¹.")(function)
    function = click.option("--right", metavar="FILE", type=NAME, help=right)(function)
    return click.option("--require", multiple=True, metavar="CLAIM", help=claim)(function)


def refuse_problem_options(function: Callable[..., None]) -> Callable[..., None]:
    """For a command that serves one problem alone, so that it says why it lacks these flags."""
    for flag in _PROBLEM_FLAGS:
        option = click.option(
            flag, hidden=True, expose_value=False, is_eager=True, callback=_refuse_problem
        )
        function = option(function)
    return function


def _refuse_problem(ctx: click.Context, param: click.Parameter, value: str | None) -> None:
    if value is not None:
        raise InputError(
            f"{ctx.command_path} is for Laplace noise and prefix sums only, so it takes no"
            f" --{param.name}. For other problems, see certify search factorization --help"
        )
