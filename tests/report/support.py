"""Certificates with awkward names, and pdflatex."""

import json
import shutil
import subprocess

import pytest

from tests.support import CERTIFICATES

AWKWARD = [
    "a_b 100% $x$ \\input{x} #1 &~",
    "[link](x) ![i](y) <b>bold<br> `tick` ``two`` *star* | cell",
    '^^5cinput{x} ^^M }{ ]] ?` !` -- "quoted" it\'s',
    "\x1b[31mred\x1b[0m\nsecond line\r\x07\u202e",
    "-rf Ελληνικά 中文 Erdős café 😀",
    "$(touch owned) `touch owned` ; touch owned " + "long'" * 30,
]

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex, pdftotext"
)


def needs_tex_file(name):
    found = (
        shutil.which("kpsewhich")
        and subprocess.run(["kpsewhich", name], capture_output=True).stdout
    )
    return pytest.mark.skipif(not found, reason=f"needs LaTeX's {name}")


def copy_of(name, path, **changes):
    """A shipped certificate at another path, with other top-level fields."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(json.loads((CERTIFICATES / f"{name}.json").read_bytes()) | changes))
    return path


def awkward_certificates(folder):
    return [copy_of("tree-binary", folder / f"{text}.json", title=text) for text in AWKWARD]


def pdflatex(folder, source):
    """Compile, and return the exit status, the log and the text of the pages."""
    (folder / "main.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "main"]
    status = subprocess.run(command, cwd=folder, capture_output=True, timeout=120).returncode
    log = (folder / "main.log").read_text(errors="replace")
    if status != 0:
        return status, log.replace("\n", ""), ""
    text = subprocess.check_output(["pdftotext", "-raw", "main.pdf", "-"], cwd=folder)
    return status, log, text.decode()


def squeezed(text):
    return "".join(text.split())


def manuscript(preamble, body, options="", kind="article"):
    lines = [rf"\documentclass[{options}]{{{kind}}}", preamble, r"\begin{document}", body]
    return "\n".join([*lines, r"\end{document}"])
