"""All that certify knows of one kind of certificate, outside its three checkers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..kernel.reader import Node
from .coq_terms import CoqWitness
from .settings import Setting

# Names and not functions, so that `certify check` loads no Matplotlib. See plots/pictures.py.
Picture = Literal["construction", "cover", "workload"]


@dataclass(frozen=True, kw_only=True)
class Kind:
    """No field has a default, so that a new kind cannot leave one out."""

    coq_witness: Callable[[Node], CoqWitness]  # writes a witness for the kind's checker in Coq
    headline: tuple[str, ...]  # the quantities for a table of verdicts, where a witness has them
    setting: Setting  # what a report says before it states the kind's bounds
    picture: Picture | None  # what `certify plot` draws; None if there is nothing to draw
