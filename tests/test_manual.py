"""Every command and Python block of the README and the manual runs, and no link is dead."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from markdown_it import MarkdownIt

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
GUIDES = [page for page in PAGES if page.name != "format.md"]  # whose blocks are formulas
RUN_ELSEWHERE = {"authors.md"}  # by tests/report/test_pages.py, which also plays the referee
SET_UP = re.compile(r"pip install|apt(-get)? install")  # .ci/run runs these
NEEDS_COQ = re.compile(r"certify prove|certify\.prove|\bmake\b")


def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(page):
    fences = (token for token in tokens(page) if token.type == "fence")
    runnable = [(fence.info, fence.content) for fence in fences if fence.info in ("sh", "python")]
    return [(language, code) for language, code in runnable if not SET_UP.search(code)]


def anchors(page):
    found = tokens(page)
    titles = (found[i + 1].content for i, each in enumerate(found) if each.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.fixture
def environment(tmp_path):
    """`certify`, `python` and `python3` are those of this checkout."""
    programs = tmp_path / "bin"
    programs.mkdir()
    for name, arguments in (("certify", "-m certify"), ("python", ""), ("python3", "")):
        (programs / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {arguments} "$@"\n')
        (programs / name).chmod(0o755)
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page) and page.name not in RUN_ELSEWHERE],
    ids=lambda page: page.name,
)
def test_the_blocks_of_a_page_run_in_order(page, environment, tmp_path):
    folder = tmp_path / "reader"
    folder.mkdir()
    has_coq = shutil.which("coqc") or shutil.which("rocq")
    runnable = [block for block in blocks(page) if has_coq or not NEEDS_COQ.search(block[1])]
    for language, code in runnable:
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        result = subprocess.run(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=1200,
        )
        assert result.returncode == 0, code + result.stdout[-2000:] + result.stderr[-2000:]
    if runnable != blocks(page):
        pytest.skip("Coq is absent, so the blocks that need it were not run")


@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.name)
def test_no_block_escapes_by_having_no_language(page):
    blocks = [token for token in tokens(page) if token.type in ("fence", "code_block")]
    assert {block.info for block in blocks} <= {"sh", "python", "text", "json", "latex", "coq"}


@pytest.mark.parametrize(
    "page",
    [*PAGES, ROOT / "certificates/README.md", *sorted(ROOT.glob("proofs/*.md"))],
    ids=lambda page: f"{page.parent.name}/{page.name}",
)
def test_every_link_leads_to_a_file_and_a_heading(page):
    inline = (child for token in tokens(page) for child in token.children or ())
    links = [child.attrs["href"] for child in inline if child.type == "link_open"]
    for link in (link for link in links if not link.startswith("https://")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
