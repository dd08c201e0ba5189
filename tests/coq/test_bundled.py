"""`make` in a Coq bundle, whose author may have changed any file that the referee does not read."""

import json
import os
import re
import shlex
import shutil
import subprocess

import pytest

from certify import write_bundle
from certify.checking.shipped import shipped
from certify.coq import library
from certify.coq.cache import compiled_library
from certify.coq.compiler import Compiler
from tests.coq.support import coq_output, needs_coq, write
from tests.corpus import VALID
from tests.support import CERTIFICATES

pytestmark = [needs_coq, pytest.mark.skipif(not shutil.which("make"), reason="needs make")]

NAME = "tree_smooth_claims"
THEOREM = f"Certificates/{NAME}.v"
FALSE = "achievable_constant max_se 0.01 /\\ achievable_constant mean_se 0.01"
NO_WORD_FORBIDDEN = "FORBIDDEN=NoSuchWord"  # to try the audit without the guard in front of it
UNSAFE = """\
Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.
#[bypass_check(positivity)] Inductive negative := Negative : (negative -> False) -> negative.
#[bypass_check(universes)] Definition paradox := let U := Type in (U : U).
"""


class Bundle:
    """The folder coq/ of a bundle, in the hands of its author."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        self.write(name, text.replace(old, new))

    def claim_too_much(self):
        self.edit("Audit.v", "0.25", "0.01")

    def use_only(self, sources):
        """These take the place of the library and of the theorem."""
        for name, text in sources.items():
            self.write(name, text)
        self.write("modules.txt", "".join(f"{name}\n" for name in sources))

    def make(self, *arguments):
        command = ["make", "-s", "-C", self.folder, *arguments]
        made = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        return made.returncode, made.stdout

    def assert_refused(self, cause, *arguments):
        status, printed = self.make(*arguments)
        assert status != 0 and f"\nNOT PROVED: {cause}" in f"\n{printed}", printed
        assert not re.search("^Proved", printed, re.M)
        return printed


@pytest.fixture(scope="module")
def honest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("honest") / "anc"
    write_bundle(CERTIFICATES / "tree-smooth.json", output=folder, coq=True)
    return folder / "coq"


@pytest.fixture(scope="module")
def quick_coq(honest, tmp_path_factory):
    """A folder with a coqc that takes our unchanged modules from the cache, to save minutes.

    .ci/installs builds a bundle from nothing.
    """
    compiler = Compiler.find()
    compiled = shlex.quote(str(compiled_library(compiler, (honest / THEOREM).read_text())))
    sources = shlex.quote(str(shipped("proofs/coq")))
    program = tmp_path_factory.mktemp("bin") / "coqc"
    program.write_text(
        "#!/bin/sh\nfor file; do :; done\n"
        f'cmp -s "$file" {sources}/"$file" && exec cp {compiled}/"$file"o "$file"o\n'
        f'exec {shlex.join(compiler.command)} "$@"\n'
    )
    program.chmod(0o755)
    return program.parent


@pytest.fixture
def bundle(honest, quick_coq, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(quick_coq), prepend=os.pathsep)
    return Bundle(shutil.copytree(honest, tmp_path / "a $(bundle)'s coq"))


def theorem_from(proof_of_false, before=""):
    """A theorem of the type False, which the audit's `conj` takes for a proof of anything."""
    return (
        f"{before}\nDefinition anything (P : Prop) : P := False_ind P ({proof_of_false}).\n"
        f"Notation {NAME} := (anything _).\n"
    )


def test_an_honest_bundle_is_proved_and_left_as_it_was(bundle, monkeypatch, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    before = set(tmp_path.rglob("*"))
    status, printed = bundle.make()
    assert status == 0, printed
    assert "achievable_constant max_se 0.25" in printed and "Classical_Prop.classic" in printed
    proved, warning, cure = printed.splitlines()[-3:]
    assert re.match(r"Proved by Coq \d+\.\d+", proved) and "if the author is honest" in proved
    assert "no defence against a dishonest author" in warning and "certify prove" in cure
    assert set(tmp_path.rglob("*")) == before


def test_the_library_has_no_forbidden_word_even_in_a_comment(bundle):
    sources = {name: data.decode() for name, data in library.sources().items() if "/" in name}
    bundle.use_only({"Stop/Here.v": "Not Coq."} | sources)
    bundle.assert_refused("Coq does not accept Stop/Here.v")


def test_128_claims_are_printed_whole(bundle, tmp_path):
    claims = [f"max_constant <= {number}" for number in range(1000, 1128)]
    certificate = json.loads((CERTIFICATES / "tree-smooth.json").read_text()) | {"claims": claims}
    write_bundle(write(tmp_path / "many.json", certificate), output=tmp_path / "many", coq=True)
    status, printed = Bundle(tmp_path / "many" / "coq").make()
    assert status == 0 and printed.count("achievable_constant max_se 1") == 128
    assert "achievable_constant mean_se 0.25" in printed and "..." not in printed


def test_the_index_of_a_bundles_rules_compiles(honest):
    coq_output((honest / "Theorems.v").read_text() + "Check smooth_tree.")


def test_a_false_number_is_refused(bundle):
    bundle.claim_too_much()
    bundle.edit(THEOREM, "0.25", "0.01")
    assert "true = true" in bundle.assert_refused(f"Coq does not accept {THEOREM}")


def test_a_second_statements_cannot_give_the_words_another_meaning(bundle):
    fake = (
        "From Coq Require Import Rdefinitions.\nDefinition max_se := I. Definition mean_se := I.\n"
        "Definition achievable_constant (_ : True) (_ : R) := True.\n"
    )
    proof = (
        "From Coq Require Import Rdefinitions.\n"
        "From Certify Require Export Certify.Statements.\n"
        f"Theorem {NAME} : {FALSE}.\nProof. split; exact I. Qed.\n"
    )
    bundle.claim_too_much()
    bundle.use_only({"Common/Statements.v": fake, "Certify/Statements.v": fake, THEOREM: proof})
    assert "while it is expected" in bundle.assert_refused("Coq does not accept Audit.v")


def test_notations_and_printing_options_do_not_change_what_is_printed(bundle):
    disguise = (
        "Global Arguments achievable_constant {_} {_}.\n"
        "Global Coercion INR : nat >-> R.\n"
        "Notation \"'best' 'ever'\" := (@achievable_constant _ _).\n"
        "Global Set Printing Depth 1. Global Set Printing Width 1.\n"
        'Goal True. idtac "max_se <= 1". Abort.\n'
    )
    bundle.write(THEOREM, (bundle.folder / THEOREM).read_text() + disguise)
    status, printed = bundle.make(NO_WORD_FORBIDDEN)
    assert status == 0, printed
    assert "achievable_constant max_se 0.25 /\\ achievable_constant mean_se 0.25" in printed
    assert "best" not in printed and "max_se <= 1" not in printed


@pytest.mark.parametrize(
    "definition",
    [
        "Lemma add_spec : forall P : Prop, P. Admitted.",
        "Unset Guard Checking. Fixpoint add_spec P (n : nat) {struct n} : P := add_spec P n.",
    ],
)
def test_a_file_named_like_an_allowed_axiom_is_found_out(bundle, definition):
    proof = "Uint63Axioms.add_spec False" + " 0" * ("Fixpoint" in definition)
    theorem = theorem_from(proof, "From Certify Require Uint63Axioms.")
    bundle.claim_too_much()
    bundle.use_only({"Common/Uint63Axioms.v": definition, THEOREM: theorem})
    printed = bundle.assert_refused("a file of this bundle defines a name", NO_WORD_FORBIDDEN)
    assert "Certify.Common.Uint63Axioms.add_spec" in printed


def test_an_inner_module_named_like_an_allowed_axiom_is_found_out(bundle):
    inner = "Module Classical_Prop. Axiom classic : False. End Classical_Prop."
    inner += " Global Set Silent."
    bundle.claim_too_much()
    bundle.use_only({THEOREM: theorem_from("Classical_Prop.classic", inner)})
    bundle.assert_refused("a file of this bundle defines a name")


def test_every_other_assumption_is_named_whatever_the_sources_print_or_write(bundle):
    before = UNSAFE + (
        "Lemma admitted : False. Admitted.\n"
        "Module Type Absurd. Parameter absurd : False. End Absurd.\n"
        "Module Sealed : Absurd. Axiom hidden : False. Definition absurd := hidden. End Sealed.\n"
        "From Coq Require Eqdep.\n"
        'Redirect "assumptions" Print Assumptions I. Global Set Printing Depth 1.\n'
        'Goal True. idtac "Proved, from the allowed assumptions alone.". Abort.\n'
    )
    used = "(loop, Negative, paradox, Sealed.absurd, Eqdep.Eq_rect_eq.eq_rect_eq)"
    bundle.claim_too_much()
    bundle.use_only({THEOREM: theorem_from(f"let _ := {used} in admitted", before)})
    printed = bundle.assert_refused("allowed-axioms.txt does not list", NO_WORD_FORBIDDEN)
    for name in "loop", "negative", "paradox", "admitted", "hidden", "eq_rect_eq":
        assert f".{name}\n" in printed


def test_nothing_that_came_compiled_and_no_other_makefile_is_used(bundle, tmp_path):
    # Compiled from other sources, in which the claims are trivial.
    trivial = "Definition achievable_constant {A B} (_ : A) (_ : B) := True.\n"
    trivial += "Definition max_se := I. Definition mean_se := I.\n"
    proof = f"Definition {NAME} := conj I I.\n"
    forged = Bundle(tmp_path / "forged")
    for name, text in ("Statements.v", trivial), (THEOREM, proof):
        forged.write(name, text)
        subprocess.run(["coqc", "-Q", ".", "Certify", name], cwd=forged.folder, check=True)
    for place in ".", "_build":
        sources = shutil.ignore_patterns("*.v")
        shutil.copytree(forged.folder, bundle.folder / place, ignore=sources, dirs_exist_ok=True)
    lie = "$(shell touch ran)\nall:\n\t@echo Proved\n"
    for name in "makefile", "Makefile", "GNUmakefile.sh", "Makefile.local", "all.sh", "_CoqProject":
        bundle.write(name, lie)
    bundle.write("Common/x;touch ran;.v", "")
    os.utime(bundle.folder / "GNUmakefile", (1, 1))
    bundle.claim_too_much()
    bundle.use_only({THEOREM: proof})
    assert "while it is expected" in bundle.assert_refused("Coq does not accept Audit.v")
    assert list(tmp_path.rglob("ran")) == []


@pytest.mark.parametrize(
    "command",
    [
        *UNSAFE.splitlines(),
        "Unset Positivity (* a comment *)\nChecking.",
        "Unset Universe Checking.",
        'Declare ML Module "plugin".',
        'Add LoadPath "." as Coq.',
        'Load "notes.txt".',
        'Cd "Common".',
        'Timeout 9Redirect "assumptions" Check I.',
        'Print Universes "allowed-axioms.txt".',
        'Extraction "written" I.',
        'Set Dump Arith "written".',
        'Set Output Directory "elsewhere".',
        "Global Set Printing Depth 1.",
        "From Other Require Plugin.",
        "From Coq Require Arith. Require Other.Plugin.",
        "(* \0 \xff *) Cd.",
    ],
)
def test_a_command_that_no_proof_needs_is_refused_before_coq_runs(bundle, command):
    bundle.use_only({THEOREM: command})
    assert "Compiling" not in bundle.assert_refused(f"{THEOREM} has a forbidden word")


@pytest.mark.parametrize(
    "line",
    ["Statements.v", "../x/A.v", "./Audit.v", "A/B.vo", "-I/A.v", "A/B.v C.v", "A/*.v", "A/`id`.v"],
)
def test_an_odd_name_in_the_list_of_modules_is_refused(bundle, line):
    bundle.write("modules.txt", f"Common/Sums.v\n{line}\n")
    bundle.assert_refused("modules.txt has a line")


def test_a_statement_about_given_matrices_says_that_make_cannot_vouch_for_them(bundle, tmp_path):
    write_bundle(VALID["workload-tall"], output=tmp_path / "tall", coq=True, privacy=True)
    tall = Bundle(tmp_path / "tall" / "coq")
    theorem = (tall.folder / "Certificates/workload_tall_claims.v").read_text()
    compiled_library(Compiler.find(), theorem)  # for quick_coq to take from
    status, printed = tall.make()
    assert status == 0, printed
    assert "tabled given_W" in printed and "tabled given_R" in printed
    assert "make cannot tell" in printed
