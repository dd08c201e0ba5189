"""The guide for authors runs as written."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from hashlib import sha256

import numpy as np
import pytest

from tests.report.support import needs_latex
from tests.support import ROOT

GUIDE = (ROOT / "docs/authors.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", GUIDE, re.DOTALL)


def shell(folder, *lines):
    result = subprocess.run(
        [
            "bash",
            "-ec",
            "\n".join([f'python3() {{ {shlex.quote(sys.executable)} "$@"; }}', *lines]),
        ],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        timeout=600,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@needs_latex
@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_the_guide_works_twice_and_a_referee_runs_what_the_pdf_prints(tmp_path):
    author, referee = tmp_path / "author", tmp_path / "referee"
    author.mkdir()
    referee.mkdir()
    (author / "paper.tex").write_text(blocks("latex")[0])
    *steps, promised = blocks("sh")
    (save,) = blocks("python")
    digests = []
    for script in save, save.replace("np.eye(8), np.ones(8)", "np.eye(4), np.ones(16)"):
        (author / "save.py").write_text(script)
        shell(author, 'certify() { python3 -m certify "$@"; }', "python3 save.py", *steps)
        digests.append(sha256((author / "blocks.json").read_bytes()).hexdigest())

    shell(referee, "tar xf ../author/submission.tar.gz", "pdflatex paper && pdflatex paper")
    text = shell(referee, "pdftotext paper.pdf -")
    (command,) = re.findall(r"^python3 .*", text, re.MULTILINE)
    assert command == promised.strip() and " -I -S " in command  # so nothing installed is seen
    answer = shell(referee, command)
    assert answer.endswith("1 of 1 verified.\n")
    assert digests[1] in answer and digests[1] in "".join(text.split()) and len(set(digests)) == 2
    assert os.listdir(referee / "anc/certificates") == ["blocks.json"]

    quoted = re.search(r"For n = 64, the mean squared error is at most ([\d.]+)", text)[1]
    left = np.tri(64) @ np.linalg.pinv(np.load(author / "R.npy"))
    assert 0 <= float(quoted) - 2 * 2**2 * (left**2).sum() / 64 < 0.011
    assert "??" not in text
