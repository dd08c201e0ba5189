"""The command line. Each command parses, calls the library and prints."""

import io
import sys
import warnings
from typing import Any, NoReturn

import click

from ..kernel.errors import InputError, Rejected
from ..text import plain
from . import bundle, check, count, emit, export, plan, plot, report, search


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
@click.version_option(package_name="certify")
def program() -> None:
    """Emit and check exact certificates for private continual counting."""


program.add_command(check.command)
program.add_command(emit.command)
program.add_command(export.command)
program.add_command(plan.command)
program.add_command(count.command)
program.add_command(search.command)
program.add_command(report.command)
program.add_command(bundle.command)
program.add_command(plot.command)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal has ε
    program(prog_name="certify")


def _show_warning(message: object, *details: object, **more: object) -> None:
    click.echo(f"certify: warning: {plain(message)}", err=True)


def _stop(message: str, status: int) -> NoReturn:
    click.echo(f"certify: {plain(message)}", err=True)
    raise click.exceptions.Exit(status)
