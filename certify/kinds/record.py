"""All that certify knows of one kind of certificate, outside its three checkers."""

from collections.abc import Callable
from dataclasses import dataclass

from ..kernel.reader import Node
from .coq_terms import CoqWitness


@dataclass(frozen=True, kw_only=True)
class Kind:
    coq_witness: Callable[[Node], CoqWitness]
    headline: tuple[str, ...] = ()  # the quantities for a table of verdicts; all of them if empty
