"""`certify compare`"""

from collections.abc import Iterator

import click

from ..checking.compare import Comparison, compare
from ..kernel.limits import Limits
from ..support.arguments import Metric
from ..support.text import aligned, plain
from .options import NAME, json_option, limit_option, metric_option
from .progress import progress_bar
from .verdicts import describe, finish, say_if_shipped


@click.command("compare")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=NAME)
@metric_option
@json_option
@limit_option
def command(paths: tuple[str, ...], metric: Metric, as_json: bool, limits: Limits) -> None:
    """Check certificates of one problem and length, and rank them by their proved costs.

    The exit status is as for check. Different problems or lengths give 2.
    """
    say_if_shipped(paths)
    with progress_bar() as progress:
        result = compare(*paths, metric=metric, limits=limits, progress=progress)
    finish(result, as_json, _describe(result))


def _describe(result: Comparison) -> Iterator[str]:
    heading, *notes = result.caption()
    yield heading
    if result.ranking:
        yield from ("", *aligned([list(map(plain, row)) for row in result.table()]), "")
    yield from notes
    for file in result.files:
        if not file.verdict:
            yield from ("", *describe(f"{file.path}, which is not ranked", file.verdict))
