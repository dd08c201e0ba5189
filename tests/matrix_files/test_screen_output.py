"""What was copied from a screen gets one refusal, with a cure that gives the same matrix."""

import pathlib
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from certify.kernel.errors import InputError
from certify.matrix_files import read_matrix
from tests.matrix_files.saved import R

FRAME = pd.DataFrame(R)
THIRDS = sympy.Matrix([[1, 0], [sympy.Rational(1, 3), 1]])
SAVE = r"numpy\.save"


def typeset(*lines):
    rows = [line if line == "\\midrule" else line + " \\\\" for line in lines]
    return "\n".join(
        ["\\begin{tabular}{rrr}", "\\toprule", *rows, "\\bottomrule", "\\end{tabular}"]
    )


# Each text, with the line that shows what it is, and a part of the cure.
DISPLAYS = {
    "Python's prompt": (f">>> print(R)\n{R}", 1, SAVE),
    "IPython's prompt": (f"In [7]: print(R)\n{R}", 1, SAVE),
    "pandas in pieces": (FRAME.to_string(line_width=20), 1, SAVE),
    "pandas in pieces, bare": (FRAME.to_string(line_width=20, header=False), 1, SAVE),
    "to_latex": (typeset(" & 0 & 1", "\\midrule", "0 & 1.0 & 0.0", "1 & 0.5 & 1.0"), 2, SAVE),
    "to_latex, no index": (typeset("0 & 1", "\\midrule", "1.0 & 0.0", "0.5 & 1.0"), 2, SAVE),
    "to_latex, no header": (typeset("\\midrule", "0 & 1.0 & 0.0", "1 & 0.5 & 1.0"), 2, SAVE),
    "to_markdown": ("|    |   0 |\n|---:|----:|\n|  0 | 1   |\n|  1 | 0.5 |", 2, SAVE),
    "a box": ("┌─────┬───┐\n│ 1.0 ┆ 0 │\n│ 0.5 ┆ 1 │\n└─────┴───┘", 1, SAVE),
    "SymPy": (">>> pprint(R)\n" + sympy.pretty(THIRDS, use_unicode=True), 2, "write_text"),
    "SymPy in ASCII": (sympy.pretty(THIRDS, use_unicode=False), 2, "write_text"),
    "InputForm": ("Out[2]//InputForm=\n{{1, 0}, {1/3, 1}}", 1, "Export"),
    "MatrixForm": ("Out[2]//MatrixForm= 1 0\n\n 1 1\n\n 0 1", 1, "Export"),
    "R": ("> R\n     [,1] [,2]\n[1,]  1.0    0\n[2,]  0.5    1", 2, r"write\.csv"),
    "R, whole numbers": ("     [,1] [,2]\n[1,]    1    0\n[2,]    1    1", 1, r"write\.csv"),
    "R's data frame": ("  V1 V2\n1  1  0\n2  1  1\n  V3\n1  0\n2  0", 1, r"write\.csv"),
    "MATLAB": (">> mat2str(R)\n\nans =\n\n    '[1 0;0.5 1]'", 1, "'-v7'"),
    "Julia": ("julia> show(R)\n[1.0 0.0; 0.5 1.0]", 1, "repr"),
}


@pytest.mark.parametrize("name", DISPLAYS)
def test_a_display_is_refused_as_one(read, name):
    text, line, cure = DISPLAYS[name]
    with pytest.raises(InputError, match=f"line {line}, .*not a saved matrix; .*{cure}"):
        read(text)


@pytest.mark.parametrize(
    ("name", "held", "saved", "expected"),
    [
        ("Python's prompt", R, "R.npy", R.tolist()),
        ("pandas in pieces", FRAME, "R.npy", R.tolist()),
        ("SymPy", THIRDS, "R.txt", [[1, 0], [Fraction(1, 3), 1]]),
    ],
)
def test_the_cure_saves_the_matrix(read, tmp_path, monkeypatch, name, held, saved, expected):
    with pytest.raises(InputError) as refusal:
        read(DISPLAYS[name][0])
    cure = str(refusal.value).partition("save the matrix with ")[2]
    monkeypatch.chdir(tmp_path)
    exec(cure, {"numpy": np, "pathlib": pathlib, "R": held})
    assert read_matrix(saved).tolist() == expected


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2"\n"1",1,0\n"2",0.5,1\n',  # write.csv in R
        "[1.0 0.0; 0.5 1.0]",  # repr in Julia
        "Out[3]= {{1., 0.}, {0.5, 1.}}",
        typeset("1 & 0", "\\midrule", "0.5 & 1"),
    ],
)
def test_what_is_plain_is_read(read, text):
    assert read(text).tolist() == [[1, 0], [0.5, 1]]


@pytest.mark.parametrize("above", ["Our factor\n----------\n", ">>> R\n"])
def test_a_damaged_cell_is_not_blamed_on_the_screen(read, above):
    with pytest.raises(InputError, match="row 2, column 2 is NaN"):
        read(above + "1 0\n1 nan")
