from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from certify.kernel.errors import InputError
from tests.matrix_files.saved import R, written

CSV = written(np.savetxt, R, delimiter=",", fmt="%g").decode()
TREE = np.array([[1, 1, 1, 1], [1, 1, 0, 0], [0, 0, 1, 1], *np.eye(4, dtype=int)])
SAME = {
    "tabs": CSV.replace(",", "\t"),
    "spaces": CSV.replace(",", "   "),
    "spaces, then a tab": CSV.replace(",", " ").replace("\n", "\t\n"),
    "comma and space": CSV.replace(",", ", "),
    "semicolons": CSV.replace(",", ";"),
    **{
        f"decimal commas and {separator!r}": CSV.replace(",", separator).replace(".", ",")
        for separator in ";\t "
    },
    "quoted decimal commas": pd.DataFrame(R).to_csv(decimal=","),
    "declared separator": "sep=;\n" + CSV.replace(",", ";"),
    "MATLAB rows": CSV.replace("\n", ";\n"),
    "MATLAB -ascii -tabs": written(np.savetxt, R, "%16.7e", "\t", "\t\n"),
    "Fortran exponents": written(np.savetxt, R).replace(b"e", b"D"),
    "fractions": CSV.replace("0.375", "3/8"),
    "Unicode minus": CSV.replace("-", "−"),
    "comments": "# a, b; c\n% d\n" + CSV.replace("\n", " # row\n\n// e\n"),
    "comments without a space": "#R,final\n%by us\n" + CSV.replace("\n", " %the row\n"),
    "names in a comment": written(np.savetxt, R, delimiter=",", header="a,b,c,d"),
    "names with digits": "x[0],x[1],R(3),t=4\n" + CSV,
    "an index called #": pd.DataFrame(R).add_prefix("x").to_csv(index_label="#"),
    "Julia's fractions": CSV.replace("0.375", "3//8"),
    "Julia's display": "6×4 Matrix{Float64}:\n" + CSV.replace(",0,", ",⋅,").replace(",", "  "),
    "MATLAB's display": f">> R\n\nR =\n\n{written(np.savetxt, R, '%10.4f').decode()}\n>> ",
    "pandas' display": str(pd.DataFrame(R)),
    "terminal colours": CSV.replace("0.5", "\x1b[1;36m0.5\x1b[0m"),
    "numbered names": "t8,t9,t10,t11\n" + CSV,
    "code fence": f"```csv\n{CSV}```\n",
    "title": "Right factor; final\n\n" + CSV,
    "padded title": "Right factor,,,\n,,,\n" + CSV + ",,,\n",
    "names": "a,b,c,d\n" + CSV,
    "legacy code page": ("Größe\n" + CSV).encode("cp1252"),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "no last newline": CSV.strip(),
    **{code: CSV.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "utf-32": CSV.encode("utf-32"),
}


@pytest.mark.parametrize("name", SAME)
def test_ways_to_write_one_table(read, name):
    matrix = read(SAME[name], "R.CSV")
    assert matrix.dtype == np.float64 and matrix.tolist() == R.tolist()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Factor for n 4\n" + CSV.replace(",", " "), "skipped line 1"),
        (CSV + "# 1,0,0,0", "line 7.*looks like a row"),
        (CSV.replace("1,", "True,", 1), "True or False among numbers.*line 1"),
        (CSV.replace("\n", ",\n"), "empty cell at the end"),
        (CSV.replace("\n", "\n,,,\n", 1), "all empty, first in line 2"),
        (pd.DataFrame(R, [*"abcde", "Total"], [*"wxyz"]).to_csv(), "last row, 'Total' in line 7"),
        ("x0,x1,x10,x2\n" + CSV, r"header \(line 1\) has 'x10' before 'x2'"),
        ("a,b,c,Sum\n" + CSV, "last column, 'Sum' in line 1"),
    ],
)
def test_a_doubtful_reading_gives_a_warning(read, text, warning):
    assert read(text, warns=warning).tolist() == R.tolist()


def test_two_matrices_in_one_file_give_a_warning_but_the_levels_of_one_do_not(read):
    assert read(f"# L\n{CSV}# R\n{CSV}", warns="from line 9 on.*another matrix").shape == (12, 4)
    assert read("1 1 1 1\n\n1 1 0 0\n0 0 1 1\n\n" + CSV.replace(",", " ")).shape == (9, 4)


def test_fractions_and_integers_are_exact_and_decimals_are_floats(read):
    matrix = read(f"1/3, 0.1\n9007199254740993, {10**400}")
    assert matrix.tolist() == [[Fraction(1, 3), Fraction(0.1)], [2**53 + 1, 10**400]]
    assert {type(entry) for entry in matrix.flat} == {int, Fraction}
    assert read("9007199254740993.0, 1e23").tolist() == [[2.0**53, 1e23]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# c\n1,0,0\n1,,0\n1,1,1", r"row 2, column 2 \(line 3\): the cell is empty"),
        ("1\t\t0\n1\t1\t1", "row 1, column 2.*empty"),
        (",0\n1,1", "row 1, column 1.*empty.*--header --index"),
        (",1,2,3\n1,0,0,0\n1,1,0,0", "row 1, column 1.*empty"),
        ("1,0\n#N/A,1\n1,1", "row 2, column 1.*#N/A"),
        ("NA,NA\n1,1", "row 1, column 1.*NA"),
        ("nan nan\n1 1", "row 1, column 1 is NaN"),
        ("1,O,0\n1,1,0", "row 1, column 2.*'O' is not a number"),
        ("x,0\n1,1", "row 1, column 1.*'x' is not a number"),
        ("1\n1 1\n1 1 1", r"row 2 \(line 2\) has 2 cells, but row 1 \(line 1\) has 1"),
        ("1,0\n1,1\nthe end", "line 3.*has 1 cell.*#"),
        ("1,1/0", "divides by zero"),
        ("1,1e400", "too large"),
        ("1,1+2i", "complex"),
        ("1,１", "digits 0-9"),
        ("1.234;0,5", "mixes commas"),
        ('"1,234",5', "decimals or thousands"),
        ("1;0\n#WERT!;#WERT!\n1;1", "line 2.*#WERT!"),
        ("1\t0\n1\t1\n#¡VALOR!\t1", "line 3.*#¡VALOR!"),
        ('"#Н/Д","0"\n"1","1"', "line 1.*#Н/Д"),
        ("1\n#NV\n0.5", "line 2.*#NV"),
        ("1 0 #NV\n1 1 #NV", "column 3.*#NV"),
        ("1,0\n%x,1\n1,1", "line 2.*%x"),
        ("1,0\n1,1.#QNAN", r"line 2.*1\.#QNAN"),
        ("-nan(ind),-nan(ind)\n1,1", r"line 1.*nan\(ind\)"),
        ("1;100 %\n1;50 %", "line 1.*100 %"),
        ("1,0\n1,1 // 2", "line 2.*1 // 2"),
        ("# c\n1,0\n1,inf", r"infinite \(line 3\)"),
        ("¾,¼\n1,0\n0,1", "line 1.*¾"),
        ("1/sqrt(2) 1/sqrt(2)\n1 0\n0 1", "line 1.*sqrt"),
        ("alpha,beta,0\n1,0,0\n0,1,0", "line 1.*alpha"),
        ("1;0;0\n1,1,0\n1,1,1", "line 1"),
        ("R =\n\n   1.0e+03 *\n\n  1.0  0\n  0.5  1.0", "line 3.*to a scale"),
        ("  Columns 1 through 2\n 1 0\n 1 1\n  Column 3\n 0\n 0", "line 1.*in pieces"),
        (str(pd.DataFrame(np.eye(70))), "left out"),
        ("# only this", "no numbers"),
        ("a,b\nc,d", "no rows of numbers"),
        ("1,1,\x1b[2J", r"'\\x1b\[2J'"),
    ],
)
def test_messages_name_the_cause_and_the_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("matrix", [R, R[:1, :1], R[:2, :2], TREE, TREE[:2, :2], TREE > 0])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"sep": "\t"},
        {"sep": " "},
        {"sep": ";", "decimal": ","},
        {"quoting": 1},
        {"index_label": "step"},
        {"index_label": False},
    ],
)
def test_pandas_with_its_index(read, matrix, options):
    assert read(pd.DataFrame(matrix).to_csv(**options)).tolist() == matrix.tolist()


@pytest.mark.parametrize("options", [{"index": False}, {"header": False}])
def test_pandas_with_one_set_of_labels(read, options):
    assert read(pd.DataFrame(R).to_csv(**options)).tolist() == R.tolist()
    for matrix in (TREE, R + 0.01):
        text = pd.DataFrame(matrix).to_csv(**options)
        assert read(text, warns="dropped its first.*--no-").tolist() == matrix.tolist()


def test_pandas_with_other_labels(read):
    frame = pd.DataFrame(R)
    for other in (
        frame.set_axis(list("uvwxyz")),
        frame.set_axis([9, 3, 4, 1, 0, 7]),
        frame.add_prefix("x"),
        frame.add_prefix("x").set_axis(list("uvwxyz")),
        frame.reset_index(names="Unnamed: 0"),
    ):
        assert read(other.to_csv()).tolist() == R.tolist()


@pytest.mark.parametrize(
    ("text", "flag", "kept", "dropped"),
    [
        (
            "0,1,2\n3,4,5\n6,7,8",
            "header",
            [[0, 1, 2], [3, 4, 5], [6, 7, 8]],
            [[3, 4, 5], [6, 7, 8]],
        ),
        ("0,5\n1,7", "index", [[0, 5], [1, 7]], [[5], [7]]),
    ],
)
def test_true_ambiguity_stops_and_a_flag_settles_it(read, text, flag, kept, dropped):
    with pytest.raises(InputError, match=f"--{flag} to drop it or --no-{flag} to keep it"):
        read(text)
    assert read(text, **{flag: False}).tolist() == kept
    assert read(text, **{flag: True}).tolist() == dropped


@pytest.mark.parametrize(
    "text", ["0.0,1.0,2.0\n1.0,0.0,0.0", "a,b,c\n0,1,2\n1,0,0", "0,1,2\n0,1,2\n1,0,0"]
)
def test_a_real_row_that_counts_is_kept(read, text):
    header = True if text.startswith("0,") else None
    options = {"header": header, "index": False}
    assert read(text, **options).tolist() == [[0, 1, 2], [1, 0, 0]]


@pytest.mark.parametrize("top", ["1,2,3,4", "0.0,1.0,2.0,3.0"])
def test_labels_that_pandas_would_not_write_are_kept_with_a_warning(read, top):
    assert read(f"{top}\n1,0,0,0\n1,1,0,0", warns="kept its first row.*--header").shape == (3, 4)
