"""`certify prove`, as a referee runs it."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace

import pytest

import certify
from certify.coq import compiler, library, proving
from certify.coq.compiler import Compilation, Compiler
from certify.kernel.problem import COUNTING
from tests.coq.support import needs_coq, write
from tests.corpus import VALID, valid
from tests.support import CERTIFICATES, ROOT, run

TREE = CERTIFICATES / "tree-smooth.json"
HOSTILE = '*) Axiom bad : False. (* " \n Abort. \x1b[2J'
ANSWERS = {}


@pytest.fixture
def asked_once(monkeypatch):
    """Several tests put one theorem to Coq, which needs seconds to list its assumptions."""
    compile_file = Compiler.compile

    def remembered(found, file, *rest):
        if file.name != "Proved.v":
            return compile_file(found, file, *rest)
        text, listing = file.read_text(), file.with_name("assumptions.out")
        if text not in ANSWERS:
            ANSWERS[text] = compile_file(found, file, *rest), listing.read_text()
        listing.write_text(ANSWERS[text][1])
        return ANSWERS[text][0]

    monkeypatch.setattr(Compiler, "compile", remembered)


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
@pytest.mark.usefixtures("asked_once")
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
@pytest.mark.usefixtures("asked_once")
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
@pytest.mark.usefixtures("asked_once")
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
def test_128_claims_a_requirement_and_minus_zero_are_proved_and_printed_whole(tmp_path):
    claims = [f"max_constant <= {number}" for number in range(1000, 1125)]
    claims += ["n >= -0", "n >= -0.00", "n >= -0/3"]
    path = write(tmp_path / "many.json", valid("factorization") | {"claims": claims})
    (proof,) = certify.prove(path, require=["mean_constant <= 777"]).proofs
    assert proof, proof.problems
    assert proof.statement.count("achievable_constant max_se 1") == 125
    assert proof.statement.count("<= INR n") == 3 and "..." not in proof.statement
    assert proof.statement.endswith("achievable_constant mean_se 777")


@needs_coq
def test_with_privacy_a_plan_is_a_private_counter_and_a_floor_says_that_it_is_none():
    plan = certify.plan(20, metric="max")
    result = certify.prove(plan, VALID["floor"], privacy=True)
    assert result, result.proofs
    private, floor = result.proofs
    assert "INR n = 20" in private.statement and not private.notes
    assert "privately_achievable largest n" in private.statement
    assert "privately_achievable average n" in private.statement
    assert "max_se" not in private.statement
    assert "unavoidable" in floor.statement and "not about privacy" in floor.notes[0]
    for each in result, private, floor:
        assert "proved" in repr(each) and len(repr(each)) < 600


@needs_coq
@pytest.mark.usefixtures("asked_once")
def test_a_certificate_for_another_problem_meets_no_requirement():
    result = run("prove", TREE, "--require", "max_constant <= 0.75", "--noise", "gaussian")
    assert result.exit_code == 1 and "1 of 1 proved" in result.stdout
    assert "0.75" not in result.stdout and "--noise laplace" in result.stdout
    assert f"Problem  {COUNTING}" in result.stdout


@needs_coq
def test_only_the_workload_that_was_asked_meets_a_requirement_and_its_tables_are_named():
    certificates = VALID["workload-tall"], VALID["workload-separated"]
    workload = [[1, 0, 0], [1, 1, 0], [0, 1, 1], [1, -1, 2]]
    require = ["n >= 3", "sensitivity <= 777"]  # true of both
    result = certify.prove(*certificates, require=require, workload=workload, participations=2)
    tall, other = result.proofs
    assert result and other and result.established_by == (tall,)
    assert "777" in tall.statement and "777" not in other.statement
    assert "--workload window:3 --noise gaussian" in other.objections[0]
    assert re.findall(r"given_\w", " ".join(sorted(tall.notes))) == ["given_R", "given_W"]
    assert result.to_json()["certificates"][1]["problem"]["noise"] == "gaussian"


@pytest.fixture
def stand_in(monkeypatch, tmp_path):
    """Installs a shell script as the only Coq on the PATH."""

    def install(name, script):
        program = tmp_path / "bin" / name
        program.parent.mkdir()
        program.write_text(f"#!/bin/sh\nPATH={shlex.quote(os.environ['PATH'])}\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(program.parent))

    return install


@needs_coq
def test_rocq_serves_where_there_is_no_coqc(stand_in, tmp_path):
    real = shlex.join(Compiler.find().command)
    stand_in("rocq", f'test "$1" = compile && shift && exec {real} "$@"')
    result = run("prove", TREE, "-o", tmp_path / "Out.v")
    assert result.exit_code == 0 and "  rocq compile -Q " in result.stdout


@needs_coq
def test_a_wrong_coqpath_is_named_and_not_taken_for_a_missing_install(monkeypatch, tmp_path):
    broken = tmp_path / "Bignums" / "BigQ" / "BigQ.vo"
    broken.parent.mkdir(parents=True)
    broken.write_text("from another Coq")
    monkeypatch.setenv("COQPATH", str(tmp_path))
    result = run("prove", TREE)
    assert result.exit_code == 2 and f"COQPATH='{tmp_path}'" in result.stderr
    assert "apt-get" not in result.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs signals and sh")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_ends_coq_and_leaves_no_scratch_folder(name, stand_in, monkeypatch, tmp_path):
    pid, scratch = tmp_path / "pid", tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    stand_in(
        "coqc",
        'test "$1" = -print-version && echo 8.16.1 && exit\n'
        f"echo $$ >{pid}.new; mv {pid}.new {pid}; exec sleep 60",
    )
    command = [sys.executable, "-m", "certify", "prove", TREE]
    with subprocess.Popen(command, cwd=ROOT, preexec_fn=_default_signals) as process:
        while not pid.exists() and process.poll() is None:
            time.sleep(0.05)
        assert list(scratch.iterdir())
        process.send_signal(getattr(signal, name))
    assert process.returncode != 0 and list(scratch.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


def _default_signals():
    """A test run in the background, or under nohup, would pass on that these are ignored."""
    for number in signal.SIGHUP, signal.SIGINT:
        signal.signal(number, signal.SIG_DFL)
