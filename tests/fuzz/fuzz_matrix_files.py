"""Fuzz the matrix readers and the typed numbers. Needs atheris.

    python -m tests.fuzz.fuzz_matrix_files {binary,text,typed} CORPUS_FOLDER -max_total_time=40

Any input must give a well-formed result or a printable InputError, and no stray warning.
"""

import re
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import atheris
import numpy as np

from tests.matrix_files.saved import R, every_format

with atheris.instrument_imports(include=["certify"]):
    from certify.checking.claim_text import normalize_claim
    from certify.kernel.errors import InputError
    from certify.kernel.limits import Limits
    from certify.matrix_files import ReadOptions
    from certify.matrix_files.formats import read_content
    from certify.support.number_text import parse_number

LIMITS = Limits(unpacked_bytes=2**20, entries=2**12)
CHOICES = (None, None, True, False)
TEXTS = [
    "(* a *)\n{{1, 0.5`20.*^-3}, (* {2, 2}, *)\n{1/3, 1}}\n",
    ">>> print(R)\nOut[1]//InputForm=\n     [,1] [,2]  \\\n|---|\n\x1b[0m",
    "R = np.array([[1, 0], [Fraction(1, 2), 1]], dtype=float);",
    "\\begin{tabular}{rr}\n\\toprule\n1 & \\frac12 \\\\\n\\midrule\n0 & 1\n\\end{tabular}",
    ",0,1,2\n0,1.0,0.0,1/3\n1,1e3,-2,9007199254740993\n",
    'sep=;\nTitle\n"a";"b"\n0,5;1 # note\n;\n1;2\n',
    "0 1 2\n1 0 0\n1 1 0\n1 1 1\n",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1/3\n2 1 nan\n",
    "%%MatrixMarket matrix array integer skew-symmetric\n2 2\n9007199254740993\n",
    "# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 5\n",
]


def read_a_matrix(data):
    header = CHOICES[len(data) % 4]
    index = CHOICES[len(data) // 4 % 4]
    reading = read_content(data, "", ReadOptions(limits=LIMITS, header=header, index=index))
    matrix = reading.matrix
    assert matrix.ndim == 2 and matrix.size
    assert all(note.isprintable() for note in reading.warnings)
    if matrix.dtype == object:
        assert {type(entry) for entry in matrix.flat} <= {int, Fraction}
    else:
        assert matrix.dtype == np.float64 and np.isfinite(matrix).all()


def read_a_claim(data):
    text = data.decode(errors="replace")
    normalized = normalize_claim(text)
    assert normalized.isprintable()
    _, _, number = normalized.split(" ")
    assert re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+|/[1-9][0-9]*)?", number)
    assert Fraction(number) == parse_number(re.split("[<>=≤≥⩽⩾≦≧]", text)[-1])


def main():
    target, corpus = sys.argv[1], Path(sys.argv[2])
    read, seeds = {
        "binary": (read_a_matrix, every_format(R).values()),
        "text": (read_a_matrix, [text.encode() for text in TEXTS]),
        "typed": (read_a_claim, [b"x<=6.3e2", "n ≥ −1_0/2**3".encode(), b"x==.5^-2"]),
    }[target]
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)

    def run(data):
        try:
            read(data)
        except InputError as error:
            assert str(error).isprintable()

    warnings.simplefilter("error")
    atheris.Setup([sys.argv[0], *sys.argv[2:]], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
