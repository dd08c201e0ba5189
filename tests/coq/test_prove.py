"""`certify prove` and `certify bundle --coq`, as a referee runs them."""

import json
import shlex
import shutil
import subprocess
from dataclasses import replace

import pytest

import certify
from certify.coq import compiler, library, proving
from certify.coq.compiler import Compilation, Compiler
from tests.coq.support import needs_coq, write
from tests.corpus import VALID, valid
from tests.support import CERTIFICATES, run

TREE = CERTIFICATES / "tree-smooth.json"
HOSTILE = '*) Axiom bad : False. (* " \n Abort. \x1b[2J'


@needs_coq
def test_the_statement_holds_claims_and_requirements_of_one_pair_and_no_users_text(tmp_path):
    claims = ["n = 2", "max_se <= 6", "max_constant <= 0.48"]
    one = {"n": 2, "right_norm": 1}
    one |= {"left": {"denominator": 2, "rows": [[1], [2]]}}
    one |= {"right": {"denominator": 2, "rows": [[1, 0]]}}
    certificate = valid("factorization") | {"title": HOSTILE, "claims": claims, "witness": one}
    path, output = write(tmp_path / "*) Qed. (*.json", certificate), tmp_path / "Out.v"
    result = run("prove", path, "--require", "mean_se <= 11/2", "-o", output)
    assert result.exit_code == 0, result.stderr
    assert (
        "Theorem qed_claims : exists (n r : nat) (L R : matrix), INR n = 2 /\\ factors T n r L R"
        " /\\ max_se n r L R <= 6 /\\ achievable_constant max_se 0.48"
        " /\\ mean_se n r L R <= 11 / 2 The definitions"
    ) in " ".join(result.stdout.split())
    assert "Classical" in result.stdout and "Requirements met" in result.stdout
    assert "Axiom" not in output.read_text()
    again = next(line for line in result.stdout.splitlines() if line.startswith("  coqc"))
    assert subprocess.run(shlex.split(again), cwd=tmp_path).returncode == 0


@needs_coq
def test_each_file_gets_its_own_status_and_nothing_is_written_unless_all_are_proved(tmp_path):
    false = json.loads(TREE.read_text()) | {"claims": ["max_constant <= 0.2499"]}
    paths = TREE, write(tmp_path / "false.json", false), write(tmp_path / "empty.json", {})
    result = run("prove", *paths, "--json", "-o", tmp_path / "Out.v")
    told = json.loads(result.stdout)
    assert result.exit_code == told["exit_status"] == 2
    proved, rejected, unreadable = told["certificates"]
    assert [each["status"] for each in told["certificates"]] == ["proved", "rejected", "unreadable"]
    assert "achievable_constant max_se 0.25" in proved["statement"]
    assert set(proved["assumptions"]) <= set(library.allowed_assumptions())
    assert rejected["statement"] is unreadable["statement"] is None
    assert not (tmp_path / "Out.v").exists()


@needs_coq
def test_an_unmet_requirement_is_status_1_and_stays_out_of_the_statement():
    result = certify.prove(TREE, require=["max_constant <= 0.2499"])
    assert result.exit_status == 1 and not result and not result.established_by
    assert "0.2499" not in result.proofs[0].statement


@needs_coq
def test_coq_refuses_what_a_faulty_kernel_verifies(monkeypatch, tmp_path):
    false = json.loads(TREE.read_text()) | {"claims": ["max_constant <= 0.2499"]}
    checked = certify.check(write(tmp_path / "false.json", false))
    (file,) = checked.files
    fooled = replace(file, verdict=replace(file.verdict, status="verified", problems=()))
    monkeypatch.setattr(proving, "check", lambda *_, **__: replace(checked, files=(fooled,)))
    result = certify.prove(file.path)
    assert result.exit_status == 1
    assert result.proofs[0].problems == ("Coq's checker does not establish the claims",)


@needs_coq
def test_an_assumption_off_the_list_is_no_proof(monkeypatch):
    allowed = [name for name in library.allowed_assumptions() if "sig_forall_dec" not in name]
    monkeypatch.setattr(library, "allowed_assumptions", lambda: allowed)
    result = certify.prove(TREE)
    assert result.exit_status == 2 and "sig_forall_dec" in result.proofs[0].problems[0]


@needs_coq
def test_running_out_of_time_is_no_verdict():
    result = run("prove", TREE, "--timeout", "0.01")
    assert result.exit_code == 2
    assert "UNFINISHED" in result.stdout and "ran out of time" in result.stdout


@needs_coq
@pytest.mark.parametrize(
    ("ended", "cause"),
    [
        (Compilation(-9, ""), "signal 9"),
        (Compilation(1, "Error: Out of memory."), "out of memory"),
        (Compilation(1, "Error: Stack overflow."), "out of memory"),
        (Compilation(0, ""), "did not print the theorem"),
    ],
)
def test_a_coq_that_dies_or_says_nothing_gives_no_verdict(monkeypatch, ended, cause):
    monkeypatch.setattr(proving, "compiled_library", lambda *_: None)
    monkeypatch.setattr(Compiler, "compile", lambda *_: ended)
    result = certify.prove(TREE)
    assert result.exit_status == 2 and cause in result.proofs[0].problems[0]


def test_without_coq_prove_says_how_to_install_it_and_check_still_works(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("prove", TREE)
    assert result.exit_code == 2 and "apt-get install coq libcoq-bignums" in result.stderr
    assert run("check", TREE).exit_code == 0


@needs_coq
def test_without_bignums_prove_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(compiler, "BIGNUMS_PROBE", "From Absent Require BigQ.")
    result = run("prove", TREE)
    assert result.exit_code == 2 and "cannot load Bignums; install" in result.stderr


@pytest.mark.parametrize("name", ["paper-max-1024", "plan-mean-1e9"])
def test_a_witness_too_large_for_the_time_is_refused_before_coq_starts(name, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = run("prove", name, "--timeout", "1")
    assert result.exit_code == 2 and "not started" in result.stdout


def test_the_theorems_cannot_overwrite_a_certificate(tmp_path):
    path = shutil.copy(VALID["cascade"], tmp_path)
    result = run("prove", path, "-o", path)
    assert result.exit_code == 2 and "own input" in result.stderr


@needs_coq
@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_make_proves_a_bundle_and_fails_on_a_false_number_or_a_foreign_axiom(tmp_path):
    assert run("bundle", TREE, "--coq", "-o", tmp_path / "anc").exit_code == 0
    folder = tmp_path / "anc" / "coq"
    # Start from the compiled library. .ci/installs builds a bundle from nothing.
    shutil.copytree(certify.prove(TREE).library, folder / "_build")
    theorem = folder / "Certificates" / "tree_smooth_claims.v"
    true = theorem.read_text()

    def make(text):
        theorem.write_text(text)
        return subprocess.run(["make", "-C", folder], capture_output=True, text=True)

    made = make(true)
    assert made.returncode == 0, made.stderr
    assert "achievable_constant max_se 0.25" in made.stdout and "Proved, from" in made.stdout

    false = true.replace("max_se 0.25", "max_se 0.2499")
    made = make(false)
    assert made.returncode != 0 and "true = true" in made.stderr and "Proved" not in made.stdout

    made = make(false[: false.rindex("Proof.")] + "Admitted.\n")
    assert made.returncode != 0 and "NOT PROVED" in made.stdout
