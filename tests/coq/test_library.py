"""The Coq library: what it proves, and what it assumes."""

import re

from certify.coq import library
from certify.kernel.rules import RULES
from tests.coq.support import coq_output, needs_coq

SOURCES = {name: data.decode() for name, data in library.sources().items()}
STATED = re.findall(r"^Definition (\w+)_statement\b", "".join(SOURCES.values()), re.M)
UNPROVED = r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|Unset \w+ Checking)\b"


def test_nothing_is_admitted_even_in_an_unused_lemma():
    assert [name for name, text in SOURCES.items() if re.search(UNPROVED, text)] == []


def test_each_rule_names_theorems_that_are_stated():
    assert all(rule.theorems for rule in RULES)
    assert {name for rule in RULES for name in rule.theorems} <= set(STATED)


@needs_coq
def test_every_stated_rule_is_proved_from_the_allowed_assumptions():
    modules = " ".join(re.findall(r"(\w+Rules)\.v", " ".join(SOURCES)))
    proofs = "".join(f"(conj (Theorems.{name} : {name}_statement) " for name in STATED)
    printed = coq_output(
        f"From Certify Require Import {modules}.\nFrom Certify Require Theorems.\n"
        f"Definition all_rules := {proofs}I{')' * len(STATED)}.\nPrint Assumptions all_rules.\n"
    )
    assumed = set(library.assumptions_in(printed[printed.index("Axioms:") :]))
    assert assumed and assumed <= set(library.allowed_assumptions())
