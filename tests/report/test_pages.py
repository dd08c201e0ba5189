"""The guide for authors runs as written, and the audit rests on what exists."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
from decimal import Decimal

import numpy as np
import pytest

from certify.checking import check
from tests.support import CERTIFICATES, ROOT

GUIDE = (ROOT / "docs/authors.md").read_text(encoding="utf-8")
AUDIT = (ROOT / "docs/paper-audit.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", GUIDE, re.DOTALL))


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_the_guide_leads_from_an_array_to_a_checked_bundle(tmp_path):
    has_latex = shutil.which("pdflatex") and shutil.which("pdftotext")
    (tmp_path / "save.py").write_text(blocks("python"))
    (tmp_path / "paper.tex").write_text(blocks("latex"))
    script = [
        f'python3() {{ {shlex.quote(sys.executable)} "$@"; }}',
        'certify() { python3 -m certify "$@"; }',
        "" if has_latex else "pdflatex() { :; }",
        "python3 save.py",
        blocks("sh"),
    ]
    result = subprocess.run(
        ["bash", "-ec", "\n".join(script)],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        timeout=600,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.endswith("1 of 1 verified.\n")
    with tarfile.open(tmp_path / "submission.tar.gz") as submission:
        assert {"results.tex", "anc/certificates/blocks.json"} <= set(submission.getnames())
    if has_latex:
        text = subprocess.check_output(["pdftotext", "paper.pdf", "-"], cwd=tmp_path).decode()
        quoted = re.search(r"For n = 64, the mean squared error is at most ([\d.]+)", text)[1]
        left = np.tri(64) @ np.linalg.pinv(np.load(tmp_path / "R.npy"))
        assert 0 <= float(quoted) - 2 * 2**2 * (left**2).sum() / 64 < 0.011
        assert "??" not in text


def test_every_file_that_the_pages_name_exists():
    links = re.findall(r"\]\(([^)#]+)", GUIDE + AUDIT)
    named = set(re.findall(r"`([a-z0-9-]+\.json)`", AUDIT))
    paths = [ROOT / "docs" / link for link in links] + [CERTIFICATES / name for name in named]
    paths += [ROOT / name for name in re.findall(r"`(tests/.*?)`", AUDIT)]
    assert named and [path for path in paths if not path.exists()] == []


def test_the_audits_first_table_agrees_with_the_certificates():
    rows = re.findall(r"^\|.*?\| ([\d.]+) \| ([\d.]+) \| (`.*?) \|", AUDIT, re.MULTILINE)
    assert len(rows) == 5
    for largest, mean, cell in rows:
        names = re.findall(r"`(.*?)`", cell)
        for figure, metric, name in ((largest, "max", names[0]), (mean, "mean", names[-1])):
            bound = check(CERTIFICATES / name).files[0].verdict.bounds[f"{metric}_constant"]
            assert Decimal(f"{float(bound.upper):.4f}") == Decimal(figure)
