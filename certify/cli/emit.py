"""`certify emit`"""

from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

from ..emit.cascade import TreeName, emit_tree
from ..emit.non_norm import emit_non_norm
from ..emit.zero_one import emit_zero_one
from ..search.lower_bound import emit_lower_bound
from . import emit_factorization
from .options import NUMBER, WHOLE_NUMBER, emitter, problem_options, protect_workload
from .search import search_and_save
from .verdicts import save_and_describe


@click.group("emit")
def command() -> None:
    """Write a certificate. It is checked first, and nothing is written unless it verifies."""


command.add_command(emit_factorization.command)


@command.command("tree")
@click.argument("name", type=click.Choice(get_args(TreeName)))
@click.option("--radix", type=WHOLE_NUMBER, metavar="K", help="Children of a node. Default: 17.")
@click.option("--ratio", type=NUMBER, help="For smooth: ones over zeros in a leaf. Default: 1.")
@emitter
def tree(name: TreeName, output: Path, **settings: Any) -> None:
    """Certify the constants of a classical tree mechanism."""
    save_and_describe(emit_tree(name, **settings), output)


@command.command("lower-bound")
@click.option("--length", type=WHOLE_NUMBER, metavar="N", help="Also prove a floor at N.")
@problem_options
@click.option(
    "--metric",
    type=click.Choice(["max", "mean"]),
    help="With a problem: the cost whose floor is made tight. Default: mean.",
)
@click.option(
    "--search", is_flag=True, help="Find a higher floor for Laplace noise. Ctrl-C keeps the best."
)
@emitter
def lower_bound(output: Path, **settings: Any) -> None:
    """Certify a floor under the error of every real factorization.

    With a flag that states a problem, the floor is under both costs of that problem at one length.
    """
    protect_workload(settings["workload"], output)
    save = partial(save_and_describe, path=output)
    search_and_save(partial(emit_lower_bound, **settings), "the floor under the cost is", save)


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
