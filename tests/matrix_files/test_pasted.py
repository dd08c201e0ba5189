"""Matrices in brackets and in LaTeX."""

import json
import pprint
from fractions import Fraction

import numpy as np
import pytest
import sympy

from certify.kernel.errors import InputError
from tests.matrix_files.saved import R

EXACT = sympy.Matrix(R).applyfunc(sympy.nsimplify)


def joined(between_cells, between_rows):
    return between_rows.join(between_cells.join(f"{entry:g}" for entry in row) for row in R)


SAME = {
    "JSON": json.dumps(R.tolist()),
    "indented JSON": json.dumps(R.tolist(), indent=2),
    "JSON strings": json.dumps(R.astype(str).tolist()),
    "a list on each line": "\n".join(map(str, R.tolist())),
    "tuples": pprint.pformat(tuple(map(tuple, R.tolist()))),
    "a list of tuples": str(list(map(tuple, R.tolist()))),
    "NumPy scalars": str(list(map(list, R))),
    "Fractions": str([list(map(Fraction, row)) for row in R]),
    "print": str(R),
    "wrapped rows": np.array2string(R, max_line_width=25),
    "repr": repr(R.astype(np.float32)),
    "IPython": f"In [1]: R\nOut[1]: \n{R!r}",
    "Python's prompts": f">>> R\n{R!r}\n>>> ",
    "source": f"import numpy\nR = numpy.array([  # ours\n  [{joined(', ', '], # a row@[')}],\n])",
    "PyTorch": f"tensor({R.tolist()}, device='cuda:0',\n  grad_fn=<MmBackward0>)",
    "TensorFlow": f"tf.Tensor(\n{R}, shape=(6, 4), dtype=float64)",
    "SymPy": repr(EXACT),
    "Mathematica": sympy.mathematica_code(EXACT).replace("25/2", "1.25*^1"),
    "Mathematica's Export": "(* Created at https://example.org,@ 100% *)@"
    + sympy.mathematica_code(EXACT).replace("25/2", "1.25`20.*^1").replace("3/8", "3/@ 8"),
    "Mathematica's comments": f"R = {{(* top *) {{{joined(', ', '}, (* a row *)@{')}}}}};",
    "MATLAB": f"R = [{joined(' ', '; ')}];",
    "MATLAB with commas": f"[{joined(', ', ';@')}]",
    "MATLAB by lines": f"% ours\nR = [\n{joined(' ', ' % a row@')}\n];",
    "MATLAB continued": f"R = [ ...\n{joined(' ', '; ...@')}]",
    "Julia": f"Rational{{Int64}}[{joined(' ', '; ').replace('0.375', '3//8')}]",
    "fenced": f"Our factor:\n```python\n{R}\n```",
    "SymPy's LaTeX": sympy.latex(EXACT),
    "SymPy's array": sympy.latex(EXACT, mat_str="array", mat_delim="(", mode="equation"),
    "pmatrix": "\\[ R = \\begin{pmatrix}\n" + joined(" & ", "\\\\ % row@") + "\\end{pmatrix}. \\]",
    "short fractions": "$\\begin{bmatrix}"
    + joined("&", "\\\\[2pt]").replace("0.5", "\\tfrac12").replace("12.5", "1.25 \\times 10^{1}")
    + "\\\\\\end{bmatrix}$",
    "rows of LaTeX": joined(" & ", " \\\\@"),
}


@pytest.mark.parametrize("name", SAME)
def test_ways_to_paste_one_matrix(read, name):
    assert read(SAME[name].replace("@", "\n")).tolist() == R.tolist()


def test_fractions_stay_exact(read):
    for text in ("[1//3 2]", "[[1 / 3, 2]]", r"\begin{matrix} \frac{1}{3} & 2 \end{matrix}"):
        assert read(text).tolist() == [[Fraction(1, 3), 2]]


def test_a_row_that_counts_is_no_label(read):
    assert read("[[0, 1, 2], [1.0, 0.0, 0.0]]").tolist() == [[0, 1, 2], [1, 0, 0]]


def test_a_row_that_is_commented_out_in_mathematica_gives_a_warning(read):
    text = "{{1, 0},\n(* {2, 2}, *)\n{1, 1}}"
    assert read(text, warns="line 2.*looks like a row").tolist() == [[1, 0], [1, 1]]


def test_a_row_that_is_commented_out_gives_a_warning(read):
    for text in ("[1 0\n% 2 2\n1 1]", "[[1, 0],\n# [2, 2],\n[1, 1]]", "1&0\\\\\n% 2&2\\\\\n1&1"):
        assert read(text, warns="line 2.*looks like a row").tolist() == [[1, 0], [1, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.eye(40)), "line 4.*left out"),
        (repr(np.ones((600, 2))), "line 4.*left out"),
        (str(np.ones((2, 600))), "line 1.*left out"),
        ("[1e-1 2e-1 3e-1 ...\n 4e-1 5e-1 6e-1]", "line 1.*left out"),
        ("[1 0;\n ...\n 1 1]", "line 2.*left out"),
        ("[1 0; 1 1]'", "outside the matrix"),
        ("[1 0; 1 1] / 8", "'/ 8' outside"),
        ("0.5 * [1 0; 1 1]", r"'0.5 \*' outside"),
        ("-[1 0; 1 1]", "'-' outside"),
        ("2 *\n[1 0; 1 1]", "line 1.*outside"),
        ("np.array([[1, 0], [1, 1]]).T", "'.T' outside"),
        ("np.linalg.inv([[1, 0], [1, 1]])", "inv.*outside"),
        ("np.array([[1, 0], [1, 1]], order='F').reshape(1, 4)", "reshape.*outside"),
        ("L = [1 0; 1 1]\nR = [1 0; 0 1]", "line 2.*one matrix"),
        ("[[1, 0], [1, 1]]\n[[1, 0], [0, 1]]", "line 2.*one matrix"),
        ("1 0\n[1 1]", "line 1.*outside"),
        (json.dumps({"R": [[1]]}), "outside"),
        ("(* a\nb *)\n{{1, 0},\n{1, x}}", r"row 2, column 2 \(line 4\)"),
        ("{{1, 0}, {1, 1}} (* / 2", "outside"),
        ("(* a *) Transpose[{{1, 0}, {1, 1}}]", "bracket inside|outside"),
        ("(* a *) {{1, 1} -> 1, {2, 2} -> 1}", "in no row"),
        ("[[1, 2] [3, 4]]", "columns in Julia"),
        ("[[1, 0], 5, [1, 1]]", "'5' is in no row"),
        ("[[1],\n [1, 1]]", r"row 2 \(line 2\) has 2 cells"),
        ("[[1, 0],\n [1, 1]", "line 1 is never closed"),
        ("[[1, , 0]]", "column 2.*empty"),
        ("[1 0\n#NV 1\n1 1]", "line 2.*#NV"),
        ("[[1, null]]", "column 2.*null"),
        ("[[1, sqrt(2)]]", "plain numbers"),
        (str(np.ones((2, 2, 2))), "2 axes"),
        (str(np.ma.masked_equal(np.eye(2), 0)), "'--'"),
        (r"\frac{1}{8}\begin{pmatrix}1&0\\1&1\end{pmatrix}", "frac.*outside"),
        (r"\begin{pmatrix}1&0\\1&1\end{pmatrix}^\top", "top.*outside"),
        (r"\begin{pmatrix}1&\\1&1\end{pmatrix}", "row 1, column 2.*empty"),
        (r"\begin{pmatrix}1&0\\ \vdots&\ddots\end{pmatrix}", "left out"),
        (r"\begin{pmatrix}1\frac12&0\end{pmatrix}", "not a number"),
        (r"\begin{pmatrix}\frac123&0\end{pmatrix}", "not a number"),
        (r"\begin{pmatrix}1&0", r"no \\end"),
    ],
)
def test_nothing_is_guessed_or_calculated(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
