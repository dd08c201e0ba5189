"""The tables of verified cascade certificates, as a Coq file for proofs/coq."""

from fractions import Fraction
from pathlib import Path

from ..checking.certificate import Certificate, witness_of
from ..kernel import budgeted_cascade, cascade
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Node
from ..kernel.verdict import no_progress
from ..kinds.cascades import budgeted_term, tables_term
from ..kinds.coq_terms import identifier
from ..support.files import StrPath
from ..support.number_text import digits_of

HEADER = """\
(** Written by [certify export coq]. Do not edit. *)
From Coq Require Import ZArith QArith List.
From Certify Require Import CascadeTables BudgetedTables.
Import ListNotations.
Open Scope Z_scope.
"""


def export_coq(*paths: StrPath, limits: Limits = DEFAULT_LIMITS) -> str:
    """Coq definitions of the cascades in these files, named after the files.

    A certificate that is not a verified cascade, plain or budgeted, raises InputError or Rejected.

    >>> "Definition tree_binary_tables : tables" in export_coq("tree-binary")
    True
    """
    sources: dict[str, Path] = {}
    parts = [HEADER]
    for path in map(Path, paths):
        certificate = Certificate.load(path, limits=limits)
        kind = str(certificate.verdict.kind)
        if kind not in _WRITERS:
            kinds = " and ".join(_WRITERS)
            raise InputError(f"{path}: only kinds {kinds} can be exported, and this is {kind}")
        name = identifier(path, "cascade")
        if name in sources:
            raise InputError(f"{sources[name]} and {path} would both be {name} in Coq: rename one")
        sources[name] = path
        parts.append(_WRITERS[kind](name, witness_of(certificate)))
    return "\n".join(parts)


def _plain(name: str, witness: Node) -> str:
    tables = cascade.read(witness)
    values, denominator = cascade.step_errors(tables, tables, no_progress)
    largest = Fraction(max(values), denominator)
    mean = Fraction(sum(values), denominator * len(values))
    return (
        f"Definition {name}_tables : tables := {tables_term(tables)}.\n\n"
        "(** The largest and the mean w, as the kernel computes them. *)\n"
        f"Definition {name}_w_max : Q := {_rational(largest)}.\n"
        f"Definition {name}_w_mean : Q := {_rational(mean)}.\n"
    )


def _budgeted(name: str, witness: Node) -> str:
    term = budgeted_term(budgeted_cascade.read(witness))
    return f"Definition {name}_tables : budgeted_tables := {term}.\n"


_WRITERS = {"cascade": _plain, "budgeted-cascade": _budgeted}


def _rational(value: Fraction) -> str:
    return f"{digits_of(value.numerator)} # {digits_of(value.denominator)}"
