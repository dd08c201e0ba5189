import gzip
import os
import posixpath
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from hashlib import sha256
from pathlib import Path

import pytest

from certify import Certificate, emit_factorization, plan
from certify.kernel.errors import InputError
from certify.kernel.rules import RULES
from certify.report import bundle_folder
from certify.report.bundle import write_bundle
from tests.corpus import VALID
from tests.report.support import awkward_certificates, copy_of
from tests.standalone.support import FLOOR, TOWER, encode
from tests.support import CERTIFICATES, ROOT, run

BINARY = CERTIFICATES / "tree-binary.json"
SHIPPED = {path.name: path.read_bytes() for path in CERTIFICATES.glob("*.json*")}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def referee(folder, *arguments):
    command = [sys.executable, "-I", "-S", "check.py", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)


@pytest.fixture(scope="module")
def shipped_bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle") / "anc"
    assert run("bundle", "-o", folder).exit_code == 0
    return folder


def test_a_referee_verifies_every_shipped_certificate_with_python_alone(shipped_bundle):
    count = len(SHIPPED)
    result = referee(shipped_bundle)
    assert result.returncode == 0 and f"{count} of {count} verified" in result.stdout


def test_a_claim_tightened_past_the_truth_is_rejected(tmp_path):
    write_bundle(BINARY, CERTIFICATES / "cascade-mean.json", output=tmp_path / "anc")
    assert referee(tmp_path / "anc").returncode == 0
    path = tmp_path / "anc" / "certificates" / "cascade-mean.json"
    path.write_text(re.sub(r"mean_constant <= [\d.]+", "mean_constant <= 0.05", path.read_text()))
    result = referee(tmp_path / "anc")
    assert result.returncode == 1 and "1 of 2 verified" in result.stdout


def test_a_proof_brings_the_page_that_it_builds_on(tmp_path):
    source = ROOT / "certificates/budgeted-cascade-mean.json"
    assert run("bundle", source, "-o", tmp_path / "anc").exit_code == 0
    pages = {page.name for page in (tmp_path / "anc/proofs").glob("*.md")}
    assert pages == {"budgeted-cascade.md", "cascade.md"}


def test_a_bundle_holds_what_it_refers_to_and_no_other_json(shipped_bundle):
    files = contents(shipped_bundle)
    assert contents(shipped_bundle / "certificates") == SHIPPED
    assert all(name.startswith("certificates/") for name in files if ".json" in name)
    assert not any(name.endswith((".tex", ".vo")) for name in files)
    assert files["format.md"] == (ROOT / "docs" / "format.md").read_bytes()
    report = files["report.md"].decode()
    pages = set(re.findall(r"proofs/[\w-]+\.md", report))
    assert "proofs/cascade.md" in pages and pages <= set(files)
    named = [theorem for rule in RULES if rule.name[1:] in report for theorem in rule.theorems]
    assert named and all(name.encode() in files["proofs/coq/Theorems.v"] for name in named)
    assert str(ROOT).encode() not in files["report.md"]


def test_awkward_names_become_safe_and_the_sums_cover_every_file(tmp_path):
    paths = awkward_certificates(tmp_path / "in")
    paths += [copy_of("tree-smooth", tmp_path / "in" / d / "x.json", title=d) for d in "ab"]
    paths.append(tmp_path / "in" / "packed.json")
    paths[-1].write_bytes(gzip.compress(BINARY.read_bytes()))
    with pytest.warns(UserWarning, match=r"arXiv.*packed\.json with gunzip"):
        write_bundle(tmp_path / "in", output=tmp_path / "out")
    files = contents(tmp_path / "out")
    assert all(re.fullmatch(r"[\w./-]+", name, re.ASCII) for name in files)
    copies = contents(tmp_path / "out" / "certificates")
    assert sorted(copies.values()) == sorted(path.read_bytes() for path in paths)
    assert "packed.json.gz" in copies
    del files[".gitattributes"]
    sums = files.pop("SHA256SUMS").decode().splitlines()
    assert sums == [f"{sha256(files[name]).hexdigest()}  {name}" for name in sorted(files)]
    if shutil.which("sha256sum"):
        subprocess.run(
            ["sha256sum", "-c", "--strict", "SHA256SUMS"], cwd=tmp_path / "out", check=True
        )
    assert referee(tmp_path / "out").returncode == 0


def test_the_same_certificates_give_the_same_bytes_from_anywhere(tmp_path, monkeypatch):
    paths = [BINARY, CERTIFICATES / "zero-one.json"]
    write_bundle(*paths, output=tmp_path / "first.zip")
    write_bundle(*paths, output=tmp_path / "folder")
    monkeypatch.chdir(tmp_path / "folder" / "certificates")
    monkeypatch.setattr("time.time", lambda: 2e9)
    umask = os.umask(0o077)
    try:
        write_bundle("zero-one.json", "tree-binary.json", output="../../second.ZIP")
    finally:
        os.umask(umask)
    assert (tmp_path / "first.zip").read_bytes() == (tmp_path / "second.ZIP").read_bytes()
    with zipfile.ZipFile(tmp_path / "first.zip") as archive:
        unzipped = {name: archive.read(name) for name in archive.namelist()}
    assert unzipped == contents(tmp_path / "folder")


def test_the_bytes_that_were_checked_are_the_ones_bundled(tmp_path):
    first, second = (copy_of("tree-binary", tmp_path / f"{name}.json") for name in "ab")
    checked = first.read_bytes()

    def spoil_the_first(path, done, total):
        if path == second:
            first.write_text("{}")

    write_bundle(first, second, output=tmp_path / "out", progress=spoil_the_first)
    assert first.read_bytes() != checked == contents(tmp_path / "out")["certificates/a.json"]


def test_raised_limits_reach_the_instructions(tmp_path):
    path = copy_of("tree-binary", tmp_path / "x.json", claims=["max_constant <= 2." + "0" * 1500])
    assert run("bundle", path, "--limit", "digits=2000", "-o", tmp_path / "out").exit_code == 0
    for page in ("README.txt", "report.md"):
        flags = re.search(r"-S check.py (.*\d)", contents(tmp_path / "out")[page].decode())[1]
        assert referee(tmp_path / "out", *flags.split()).returncode == 0


@pytest.mark.parametrize(
    "output", ["../full", "../full/notes", "../full/notes/x", "no/such", "x.tar.gz", "", "."]
)
def test_an_output_that_is_taken_or_impossible_is_refused(tmp_path, monkeypatch, output):
    for name in ("full", "here"):
        (tmp_path / name).mkdir()
    (tmp_path / "full" / "notes").write_text("mine")
    monkeypatch.chdir(tmp_path / "here")
    assert run("bundle", BINARY, "-o", output).exit_code == 2
    assert contents(tmp_path) == {"full/notes": b"mine"} and len(list(tmp_path.rglob("*"))) == 3


def test_an_empty_folder_is_filled_even_through_a_link(tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "link").symlink_to("empty")
    write_bundle(BINARY, output=tmp_path / "link")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "empty" / "check.py").is_file()


def test_a_folder_that_fills_during_the_check_is_left_alone(tmp_path):
    def fill(path, done, total):
        (tmp_path / "out").mkdir(exist_ok=True)
        (tmp_path / "out" / "notes").write_text("mine")

    with pytest.raises(InputError, match="cannot write"):
        write_bundle(BINARY, output=tmp_path / "out", progress=fill)
    assert contents(tmp_path) == {"out/notes": b"mine"}


def test_an_interrupt_leaves_nothing_behind(tmp_path, monkeypatch):
    def write_until_the_report(files):
        for path, data in files.items():
            if path.name == "report.md":
                raise KeyboardInterrupt
            Path(path).write_bytes(data)

    monkeypatch.setattr(bundle_folder, "write_atomically", write_until_the_report)
    assert run("bundle", BINARY, "-o", tmp_path / "out").exit_code == 130
    assert list(tmp_path.iterdir()) == []


def test_bundling_again_replaces_the_bundle_and_leaves_its_stale_copies_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    copy_of("tree-binary", tmp_path / "x.json")
    copy_of("tree-binary", tmp_path / "dropped.json", title="dropped")
    write_bundle(".", output="anc")
    for name in (
        "coq/_build/Audit.v",
        "proofs/coq/Theorems.vo",
        "__pycache__/check.pyc",
        ".DS_Store",
    ):
        Path("anc", name).parent.mkdir(parents=True, exist_ok=True)
        Path("anc", name).touch()
    readme = Path("anc/README.txt")
    readme.write_bytes(readme.read_bytes().replace(b"\n", b"\r\n"))
    Path("dropped.json").unlink()
    changed = copy_of("tree-smooth", tmp_path / "x.json").read_bytes()
    assert run("report", ".").stdout.count("### Theorem") == 1
    assert run("bundle", ".", "-o", "anc").exit_code == 0
    write_bundle("anc", output="fresh")
    assert contents(Path("anc/certificates")) == {"x.json": changed}
    assert contents(Path("anc")) == contents(Path("fresh"))
    assert sorted(os.listdir()) == ["anc", "fresh", "x.json"]


@pytest.mark.parametrize(
    "name", ["notes.txt", "report.md", "certificates/mine.json", "coq/Mine.v", ".git/HEAD"]
)
def test_a_bundle_that_holds_somebodys_work_is_not_replaced(tmp_path, name):
    write_bundle(BINARY, output=tmp_path / "anc")
    (tmp_path / "anc" / name).parent.mkdir(exist_ok=True)
    (tmp_path / "anc" / name).write_text("mine")
    before = contents(tmp_path)
    result = run("bundle", BINARY, "-o", tmp_path / "anc")
    assert result.exit_code == 2 and name in result.stderr and contents(tmp_path) == before


@pytest.mark.parametrize("failing", [1, 2])
def test_a_replacement_that_stops_leaves_the_old_bundle(tmp_path, monkeypatch, failing):
    write_bundle(BINARY, output=tmp_path / "anc")
    before, calls, rename = contents(tmp_path), [], Path.rename

    def interrupted(path, target):
        calls.append(path)
        if len(calls) == failing:
            raise KeyboardInterrupt
        rename(path, target)

    monkeypatch.setattr(Path, "rename", interrupted)
    assert run("bundle", "tree-smooth", "-o", tmp_path / "anc").exit_code == 130
    assert contents(tmp_path) == before


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_digests_survive_gits_conversion_of_line_ends(tmp_path):
    write_bundle(BINARY, output=tmp_path / "anc")
    (tmp_path / ".gitattributes").write_text("* text=auto eol=crlf\n")
    (tmp_path / "paper.tex").write_text("converted\n")
    for words in "init", "add anc paper.tex", "checkout-index --all --prefix=copy/":
        git = ["git", "-c", "core.autocrlf=true", *words.split()]
        subprocess.run(git, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "copy/paper.tex").read_bytes() == b"converted\r\n"
    assert contents(tmp_path / "copy/anc") == contents(tmp_path / "anc")


@pytest.mark.parametrize(
    ("kind", "witness", "claim", "page"),
    [
        ("mechanism", TOWER, "mean_se <= 1000000", "tower.md"),
        ("lower-bound", FLOOR, "optimal_mean_se >= 2", "lower-bound.md"),
    ],
)
def test_the_readmes_own_question_is_answered(tmp_path, kind, witness, claim, page):
    (tmp_path / "x.json").write_bytes(encode(kind, witness, claim, "n >= 1"))
    write_bundle(tmp_path / "x.json", "zero-one", output=tmp_path / "anc")
    assert (tmp_path / "anc/proofs" / page).is_file()
    flags = re.search(r"check.py (--require.*)", (tmp_path / "anc/README.txt").read_text())[1]
    result = referee(tmp_path / "anc", *shlex.split(flags))
    assert result.returncode == 0 and claim.split()[0] in result.stdout.splitlines()[-1]


def test_the_readmes_question_states_the_problem_of_a_workload(tmp_path):
    write_bundle(VALID["workload-tall"], output=tmp_path / "anc")
    flags = re.search(r"check.py (--require.*)", (tmp_path / "anc/README.txt").read_text())[1]
    assert "--participations 2" in flags
    assert referee(tmp_path / "anc", *shlex.split(flags)).returncode == 0


def test_coq_theorems_come_with_one_copy_of_the_library_and_their_command(tmp_path):
    assert run("bundle", BINARY, "--coq", "-o", tmp_path / "anc").exit_code == 0
    files = contents(tmp_path / "anc")
    assert [name for name in files if name.endswith("/Statements.v")] == ["coq/Statements.v"]
    assert b"coq/Makefile" in files["SHA256SUMS"] and "proofs/cascade.md" in files
    assert all(b"make -C coq\n" in files[page] for page in ("README.txt", "report.md"))
    assert "make -C anc/coq\n" in run("report", BINARY, "--coq").stdout
    assert "make -C" not in run("report", BINARY).stdout


@pytest.mark.parametrize("coq", [False, True])
@pytest.mark.parametrize("name", sorted(VALID))
def test_no_link_is_dead_and_no_required_module_is_missing(tmp_path, name, coq):
    write_bundle(VALID[name], output=tmp_path / "anc.zip", coq=coq, privacy=coq)
    with zipfile.ZipFile(tmp_path / "anc.zip") as archive:
        files = {file: archive.read(file).decode("latin-1") for file in archive.namelist()}
    modules = {Path(file).stem for file in files if file.endswith(".v")}
    for file, text in files.items():
        if file.endswith(".md"):
            for target in re.findall(r"\]\((?!#|http)([\w./-]+\.\w+)", text):
                assert posixpath.normpath(f"{posixpath.dirname(file) or '.'}/{target}") in files
        elif file.endswith(".v"):
            required = " ".join(re.findall(r"From Certify Require([^.]*)", text)).split()
            assert set(required) - {"Import", "Export"} <= modules


def test_a_bundle_leaves_out_the_topics_that_its_certificates_do_not_use(tmp_path):
    write_bundle("tree-smooth", output=tmp_path / "anc", coq=True)
    folders = {path.name for path in (tmp_path / "anc/coq").iterdir() if path.is_dir()}
    assert folders == {"Certificates", "Common", "ZeroOne"}
    assert os.listdir(tmp_path / "anc/proofs") == ["zero-one.md"]


def test_privacy_adds_its_statement_and_its_page_and_needs_coq(tmp_path):
    refused = run("bundle", BINARY, "--privacy", "-o", tmp_path / "anc")
    assert refused.exit_code == 2 and "needs --coq" in refused.stderr
    assert run("bundle", BINARY, "--coq", "--privacy", "-o", tmp_path / "anc").exit_code == 0
    audit = (tmp_path / "anc/coq/Audit.v").read_text()
    assert "privately_achievable_constant largest" in audit
    assert "achievable_constant max_se" in audit  # which the report quotes
    assert (tmp_path / "anc/proofs/private-counter.md").is_file()


def test_a_certificate_and_a_plan_are_bundled_without_being_saved(tmp_path):
    certificate, mechanism = Certificate.load(BINARY), plan(20, metric="max")
    write_bundle(certificate, mechanism, output=tmp_path / "anc", coq=True)
    bundled = contents(tmp_path / "anc/certificates")
    assert set(bundled.values()) == {certificate.data, mechanism.certificate.data}
    assert referee(tmp_path / "anc").returncode == 0


def test_the_author_is_told_when_make_would_take_long(tmp_path, recwarn):
    def banded(length):
        return emit_factorization([2, 1], toeplitz=True, length=length, noise="gaussian")

    write_bundle(banded(100), output=tmp_path / "short", coq=True)
    assert not recwarn
    with pytest.warns(UserWarning, match=r"make may take about [\d,]+ minutes"):
        write_bundle(banded(50_000), output=tmp_path / "long", coq=True)
