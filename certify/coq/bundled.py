"""A folder in which `make` checks theorems with Coq alone. bundle.mk says what a referee reads."""

from collections.abc import Sequence
from pathlib import Path

from ..checking.shipped import shipped
from . import library
from .theorems import BEFORE_PRINTING, PRINT_WHOLE, Theorem, source

# GNU make prefers that name to any other, so no file beside it can take its place.
MAKEFILE = "GNUmakefile"
POINTER = f"# GNU make reads {MAKEFILE} and not this file, so read that.\ninclude {MAKEFILE}\n"
AUDIT = """\
(** The statements are read and printed before any file but Statements.v is loaded. So no other
    file can change what they mean, or how they look. *)
From Coq Require Import Reals.
Require Import Certify.Statements.
Open Scope R_scope.

{definitions}
{before_printing}{printing}
(** The proofs are loaded only here, and must be proofs of the statements above. *)
{loading}Definition audited :
{claimed}  True :=
{proofs}  I{closing}.
Set Printing Width 100.
{print_whole}Redirect "assumptions" Print Assumptions audited.
"""


def coq_folder(theorems: Sequence[Theorem]) -> dict[str, bytes]:
    """Its files, by their paths within it. Coq is not run."""
    proofs = {f"Certificates/{each.name}.v": source([each]) for each in theorems}
    needed = library.sources_for("".join(proofs.values()))
    modules = [file for file in [*needed, *proofs] if file != "Statements.v"]
    texts = proofs | {
        "Audit.v": _audit(theorems),
        "modules.txt": "".join(f"{file}\n" for file in modules),
        "Makefile": POINTER,
    }
    files = needed | {file: text.encode("ascii") for file, text in texts.items()}
    files[MAKEFILE] = Path(__file__).with_name("bundle.mk").read_bytes()
    files["allowed-axioms.txt"] = shipped("proofs/coq/allowed-axioms.txt").read_bytes()
    return files


def _audit(theorems: Sequence[Theorem]) -> str:
    return AUDIT.format(
        definitions="\n".join(map(_definition, theorems)),
        before_printing=BEFORE_PRINTING,
        printing="".join(f'Redirect "{each.name}" Print {each.name}.\n' for each in theorems),
        loading="".join(f"Require {_module(each)}.\n" for each in theorems),
        claimed="".join(f"  {_claimed(each)} /\\\n" for each in theorems),
        proofs="".join(f"  (conj {_module(each)}.{each.name}\n" for each in theorems),
        closing=")" * len(theorems),
        print_whole=PRINT_WHOLE,
    )


def _module(theorem: Theorem) -> str:
    return f"Certify.Certificates.{theorem.name}"


def _definition(theorem: Theorem) -> str:
    """Tables are parameters, since they are too long to read and come from an unread file."""
    parameters = "".join(f" ({table} : table)" for table in theorem.tables)
    proposition = theorem.statement_with(prefix="")
    return f"Definition {theorem.name}{parameters} : Prop :=\n  {proposition}.\n"


def _claimed(theorem: Theorem) -> str:
    place = f"{_module(theorem)}.{theorem.witness_module}"
    return " ".join([theorem.name, *(f"{place}.{table}" for table in theorem.tables)])
