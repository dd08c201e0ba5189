"""The cache of compiled modules, on a library of three short files."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from certify.coq import library
from certify.coq.cache import compiled_library
from certify.coq.compiler import Compiler
from certify.kernel.errors import InputError
from tests.coq.support import needs_coq
from tests.support import ROOT

pytestmark = needs_coq
TINY = {
    "First.v": b"Definition one := 1.\n",
    "Topic/Second.v": b"From Certify Require Import First.\nDefinition two := S one.\n",
    "Topic/Other.v": b"Definition three := 3.\n",
}
SECOND = "From Certify Require Second."


@pytest.fixture(autouse=True)
def tiny(monkeypatch, tmp_path):
    """The sources, which a test may change. The cache is empty."""
    files = dict(TINY)
    monkeypatch.setattr(library, "sources", lambda: files)
    monkeypatch.setattr(Compiler, "fingerprint", lambda *_: "")
    monkeypatch.setenv("CERTIFY_CACHE", str(tmp_path))
    return files


@pytest.fixture
def compiled(monkeypatch):
    """The names of the files that Coq is given."""
    names, compile_file = [], Compiler.compile

    def noting(compiler, file, *rest):
        names.append(file.stem)
        return compile_file(compiler, file, *rest)

    monkeypatch.setattr(Compiler, "compile", noting)
    return names


def build(text=SECOND):
    return compiled_library(Compiler.find(), text)


def test_two_builds_at_once_compile_each_needed_module_once(compiled):
    with ThreadPoolExecutor() as pool:
        first, second = pool.map(build, [SECOND, SECOND])
    assert first == second and (first / "Topic/Second.vo").is_file()
    assert compiled == ["First", "Second"]


def test_a_change_compiles_that_module_and_those_that_need_it(tiny, compiled):
    everything = "From Certify Require Second Other."
    before = build(everything)
    compiled.clear()
    tiny["First.v"] = b"Definition one := 2.\n"
    after = build(everything)
    assert after != before and (after / "Topic/Other.vo").is_file()
    assert compiled == ["First", "Second"]


def test_a_killed_build_is_finished_by_the_next_and_its_remains_are_removed(tmp_path, compiled):
    script = (
        "import os; from certify.coq import library, compiler, cache\n"
        f"library.sources = lambda: {TINY!r}\n"
        "compiler.Compiler.fingerprint = lambda *_: ''\n"
        "def die(self, file, *_): file.with_suffix('.vo').write_text('half'); os._exit(9)\n"
        "compiler.Compiler.compile = die\n"
        f"cache.compiled_library(compiler.Compiler.find(), {SECOND!r})"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 9
    assert len(list(tmp_path.glob("modules/*/First.vo"))) == 1
    build()
    assert compiled == ["First", "Second"]
    assert list(tmp_path.glob("modules/*/First.vo")) == []


def test_a_file_that_does_not_compile_is_named_and_leaves_no_module(tiny, tmp_path):
    tiny["First.v"] = b"Definition one : bool := 1.\n"
    with pytest.raises(InputError, match=r"cannot compile First\.v"):
        build()
    assert list(tmp_path.rglob("*.vo")) == []


def test_another_user_can_read_the_cache_and_needs_to_write_nothing(tmp_path):
    def modified():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}

    umask = os.umask(0o022)
    try:
        build()
    finally:
        os.umask(umask)
    for path in tmp_path.rglob("*"):
        needed = 0o005 if path.is_dir() else 0o004
        assert path.stat().st_mode & needed == needed, path
    before = modified()
    build()
    assert modified() == before
