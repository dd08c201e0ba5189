"""The command line. Each command parses, calls the library and prints."""

import sys
import warnings
from typing import Any, NoReturn

import click

from .. import __version__
from ..kernel.errors import InputError, Rejected
from ..support.text import plain
from . import check, compare, count, emit, export, plan, prove, publish, search
from .streams import forgiving

# Names that people give to one idea. A command that lacks one may have another of its group.
SYNONYMS = (
    ("--require", "--claim", "--claims", "--assert", "--expect"),
    ("--length", "--size", "--steps", "--horizon", "--n", "-n", "-N"),
    ("--plan", "--using", "--certificate"),
    ("--epsilon", "--eps", "-e"),
    ("--output", "--out", "--save"),
    ("--digits", "--precision"),
    ("--json", "--format"),
)


class Program(click.Group):
    """Turns every failure into one message and the documented exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except (click.exceptions.Exit, click.exceptions.NoArgsIsHelpError, BrokenPipeError):
            raise
        except click.UsageError as error:  # its message may quote an argument
            message = " ".join(error.format_message().split())
            if isinstance(error, click.NoSuchOption) and (meant := _synonyms(error)):
                message = f"{error.message} Did you mean {' or '.join(meant)}?"
            raise click.UsageError(plain(message), error.ctx) from None
        except Rejected as error:
            _stop(f"rejected: {error}", 1)
        except (InputError, OSError) as error:
            _stop(f"error: {error}", 2)
        except KeyboardInterrupt:
            _stop("interrupted", 130)
        except MemoryError:
            _stop("error: out of memory", 2)
        except Exception as error:  # a traceback would exit with 1, which means "rejected"
            _stop(f"internal error: {type(error).__name__}: {error}", 2)


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def program() -> None:
    """Emit and check exact certificates for private counting and other matrix mechanisms."""


for module in check, prove, compare, emit, export, plan, count, search:
    program.add_command(module.command)
for command in publish.report, publish.bundle, publish.plot:
    program.add_command(command)


def main() -> None:
    sys.stderr = forgiving(sys.stderr)
    if sys.argv[1:2] != ["count"]:  # `count` must notice, and stop
        sys.stdout = forgiving(sys.stdout)
    program(prog_name="certify")


def _synonyms(error: click.NoSuchOption) -> list[str]:
    options = error.ctx.command.params if error.ctx else []
    flags = {flag for option in options for flag in option.opts}
    groups = (group for group in SYNONYMS if error.option_name in group)
    return [flag for group in groups for flag in group if flag in flags]


def _show_warning(message: object, *details: object, **more: object) -> None:
    click.echo(f"certify: warning: {plain(message)}", err=True)


def _stop(message: str, status: int) -> NoReturn:
    click.echo(f"certify: {plain(message)}", err=True)
    raise click.exceptions.Exit(status)
