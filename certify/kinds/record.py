"""All that certify knows of one kind of certificate, outside its three checkers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..kernel.reader import Node
from .coq_terms import CoqWitness
from .settings import LAPLACE_COUNTING, Setting

# Names and not functions, so that `certify check` loads no Matplotlib. See plots/pictures.py.
Picture = Literal["construction", "cover", "workload"]


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind is about counting, as its verdict is, unless it gives another setting."""

    coq_witness: Callable[[Node], CoqWitness]  # writes a witness for the kind's checker in Coq
    headline: tuple[str, ...]  # the quantities for a table of verdicts, where a witness has them
    setting: Setting = LAPLACE_COUNTING  # what a report says before it states the kind's bounds
    picture: Picture | None  # what `certify plot` draws; None if there is nothing to draw
