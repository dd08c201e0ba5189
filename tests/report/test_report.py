import os
import re
import shlex
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from certify.checking.certificate import Certificate
from certify.kernel.errors import InputError
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.rules import SOFTWARE
from certify.report.contents import SAVE_FIRST
from certify.report.recheck import LINE_WIDTH, Recheck
from certify.report.rendering import render_report
from certify.report.results import verified_results
from certify.support.text import plain
from tests.planning.plans import plan
from tests.report.support import AWKWARD, awkward_certificates, copy_of
from tests.support import CERTIFICATES, run

BINARY = CERTIFICATES / "tree-binary.json"
needs_bash = pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")


def parsed(text):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(text)


def recheck_arguments(report):
    """What the report's command passes to certify, as a real shell reads it."""
    (command,) = [token.content for token in parsed(report) if token.type == "fence"]
    return shell_arguments(command)


def shell_arguments(command):
    script = f"certify() {{ printf '%s\\0' \"$@\"; }}\n{command}"
    output = subprocess.run(["bash"], input=script.encode(), capture_output=True, check=True).stdout
    return [os.fsdecode(word) for word in output.split(b"\0")[:-1]]


def names(*paths):
    return [result.name for result in verified_results(paths, DEFAULT_LIMITS)]


def test_a_report_states_the_authors_claims_and_then_the_derived_bounds(tmp_path):
    path = copy_of("tree-k-ary-17", tmp_path / "tree.json", claims=["max_constant <= 0.47"])
    text = run("report", path, "--format", "markdown", "--digits", 4).stdout
    assert "max squared error is at most 0.4686 · log₂³(" in text  # the paper's Table 1
    assert "| `tree` | ≤ 0.4686 | ≤ 0.2343 |" in text
    assert text.index("at most 0.47 ") < text.index("at most 0.4686") < text.index("at most 0.2343")
    assert sha256(path.read_bytes()).hexdigest() in text
    assert "proofs/cascade.md" in text and SOFTWARE in text


@pytest.mark.parametrize("command", ["report", "bundle"])
@pytest.mark.parametrize(
    "bad", [["false"], ["broken"], ["missing"], ["false", "broken"], ["empty"]], ids="+".join
)
def test_what_does_not_verify_is_refused_with_the_status_of_check(tmp_path, command, bad):
    copy_of("tree-binary", tmp_path / "false", claims=["max_constant <= 1.999"])
    (tmp_path / "broken").write_text("{")
    (tmp_path / "empty").mkdir()
    paths, before = [BINARY, *(tmp_path / name for name in bad)], set(tmp_path.iterdir())
    result = run(command, *paths, "-o", tmp_path / "out")
    assert result.exit_code == run("check", *paths).exit_code != 0
    assert all(name in result.stderr for name in bad) and result.stdout == ""
    assert set(tmp_path.iterdir()) == before


def test_the_format_follows_the_output_name(tmp_path):
    for name, start in (("r.tex", "%"), ("r.md", "# ")):
        assert run("report", BINARY, "-o", tmp_path / name).exit_code == 0
        assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)
    assert run("report", BINARY, "--standalone").stdout.startswith(r"\documentclass")


def test_claims_that_only_repeat_the_bounds_are_stated_once(tmp_path):
    run("emit", "tree", "k-ary", "-o", tmp_path / "tree.json")
    assert run("report", tmp_path).stdout.count("(`max_constant`)") == 1


@pytest.mark.parametrize("name", ["x.pdf", "x.DOCX", "x.html", "x.zip"])
def test_a_report_is_not_written_under_the_name_of_another_format(tmp_path, name):
    result = run("report", BINARY, "-o", tmp_path / name)
    assert result.exit_code == 2 and list(tmp_path.iterdir()) == []
    assert "pdflatex" in result.stderr or name == "x.zip"


@needs_bash
def test_the_recheck_command_follows_the_bundle_to_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("bundle", BINARY, "-o", "my supplement")
    report = run("report", BINARY, "--bundle", "my supplement").stdout
    (command,) = [token.content for token in parsed(report) if token.type == "fence"]
    script = f'python3() {{ {shlex.quote(sys.executable)} "$@"; }}\n{command}'
    assert b"1 of 1 verified" in subprocess.check_output(["bash", "-c", script])


def test_wrong_settings_are_refused(tmp_path):
    path = copy_of("tree-binary", tmp_path / "x.json")
    before = path.read_bytes()
    assert run("report", tmp_path, "-o", path).exit_code == 2
    assert path.read_bytes() == before
    assert run("report", path, "--digits", 0).exit_code == 2
    with pytest.raises(InputError, match="latex or markdown"):
        render_report(path, format="html")


def test_markdown_shows_names_and_titles_only_as_code(tmp_path):
    paths = awkward_certificates(tmp_path)
    text = render_report(tmp_path, CERTIFICATES / "non-norm.json", format="markdown")
    assert all(line.isprintable() for line in text.split("\n"))
    tokens = parsed(text)
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text", "code_inline"}
    assert not any(token.type.startswith("html") for token in tokens)
    code = {child.content for child in inline if child.type == "code_inline"}
    assert {plain(each) for each in (*AWKWARD, *paths)} <= code


@pytest.mark.parametrize("format", ["latex", "markdown"])
def test_a_title_is_shown_once_cut_short_and_marked_as_unchecked(tmp_path, format):
    path = copy_of("tree-binary", tmp_path / "x.json", title="QED\n\n# QED" + " pad" * 9999)
    (line,) = [line for line in render_report(path, format=format).split("\n") if "QED" in line]
    assert line.startswith("Title, in the words of the file's author, which nothing checks:")
    assert len(line) < 500


@needs_bash
def test_the_recheck_command_checks_the_same_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paths = [path.name for path in awkward_certificates(tmp_path)]
    arguments = recheck_arguments(run("report", "--limit", "digits=2000", "--", *paths).stdout)
    assert arguments[:3] == ["check", "--limit", "digits=2000"]
    assert sorted(map(Path, arguments[3:])) == sorted(map(Path, paths))
    assert run(*arguments).exit_code == 0
    assert not (tmp_path / "owned").exists()


@needs_bash
def test_the_shipped_certificates_get_explicit_paths_too(tmp_path, monkeypatch):
    paths = {copy_of("tree-binary", tmp_path / "in stalled" / f"{name}.json") for name in "ab"}
    monkeypatch.setattr("certify.report.results.shipped", lambda name: tmp_path / "in stalled")
    result = run("report", "--format", "markdown")
    assert "shipped" in result.stderr
    assert set(map(Path, recheck_arguments(result.stdout)[1:])) == paths


@needs_bash
@given(st.lists(st.binary(min_size=1, max_size=120), min_size=1, max_size=4), st.booleans())
def test_a_shell_reads_any_path_back(raw, for_print):
    paths = [Path("d" + os.fsdecode(each.replace(b"\0", b"'"))) for each in raw]
    lines = Recheck("", ["certify", *paths]).lines(for_print=for_print)
    assert all(line.isprintable() for line in lines)
    assert not for_print or all(line.isascii() and len(line) <= LINE_WIDTH + 2 for line in lines)
    assert shell_arguments("\n".join(lines)) == list(map(str, paths))


def test_clashing_names_all_gain_a_digest(tmp_path):
    files = ["a/x.json", "b/x.json", "c/X.json.gz", "x!.json", "中.json", "文.json"]
    paths = [copy_of("tree-binary", tmp_path / file, title=file) for file in files]
    taken = f"x-{sha256(paths[0].read_bytes()).hexdigest()[:8]}"
    paths.append(copy_of("tree-smooth", tmp_path / f"{taken}.json"))
    found = names(*paths)
    assert len({name.lower() for name in found}) == len(paths)
    assert all(re.fullmatch(r"(?i)(x|certificate)(-[0-9a-f]{8,})+", name) for name in found)
    assert taken not in found and names(*reversed(paths)) == found


def test_a_copy_counts_once_and_names_are_portable(tmp_path):
    for file in ("a/x.json", "b/x.json", "nul.json", "-.Café au lait_0.5.JSON", "y" * 200):
        copy_of("tree-binary", tmp_path / file)
    expected = ["Cafe-au-lait_0.5", "certificate-nul", "x", "y" * 48]
    assert names(tmp_path, tmp_path / ("y" * 200)) == expected


def test_a_certificate_or_a_plan_is_reported_like_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    planned, certificate = plan(1024, "max"), Certificate.load(BINARY)
    text = render_report(planned, certificate, format="markdown")
    planned.certificate.save("certificate-1.json")
    certificate.save("certificate-2.json")
    from_files = render_report("certificate-1.json", "certificate-2.json", format="markdown")
    assert text.replace(f"{SAVE_FIRST} ", "") == from_files != text
    with pytest.raises(InputError, match="Certificate or a Plan"):
        render_report(b"{}", format="markdown")
