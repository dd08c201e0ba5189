"""One damaged cell never changes a matrix in silence."""

import re
import string

from hypothesis import example, given
from hypothesis import strategies as st

from certify.kernel.errors import InputError
from certify.matrix_files.formats import read_content
from certify.matrix_files.reading import ReadOptions

WORDS = ["x", "TODO", "zero", "not known", "True", "NA", "nan", "-nan(ind)", "Inf", "Sqrt[2]/2"]
ERRORS = ["#N/A", "#NV", "#DIV/0!", "#WERT!", "#¡VALOR!", "#ЗНАЧ!", "#名前?", "###", "Err:502"]
SYMBOLS = [*string.punctuation, "½", "√2", "∞", "…", "⋅", "//", "#x", "1.#IND", "5%", "5 %"]
DAMAGE = st.sampled_from(WORDS + ERRORS + SYMBOLS) | st.text(string.ascii_letters, min_size=1)
MATRICES = st.integers(1, 3).flatmap(
    lambda width: st.lists(
        st.lists(st.sampled_from(["0", "1", "2", "-1", "0.5"]), min_size=width, max_size=width),
        min_size=2,
        max_size=3,
    )
)
# Above the first row, before each row, between cells, after each row, and below the last row.
LAYOUTS = [
    *(("", "", separator, "", "") for separator in (",", ";", "\t", " ", ", ", "|")),
    ("# ours\nOur factor\n", "", ",", "", "\n# end"),
    ("", "r{},", ",", "", ""),
    ("[\n", "[", ", ", "],", "\n]"),
    ("", '"', '","', '"', ""),
    ("a,b,c\n", "", ",", "", ""),
    (",0,1,2\n", "{},", ",", "", ""),
]
# In a language, some symbols are no damage: they end a row, or open a formula.
LANGUAGES = {
    ("R = [\n", "", " ", ";", "\n];"): ";",
    ("\\begin{pmatrix}\n", "", " & ", " \\\\", "\n\\end{pmatrix}"): "$",
}


def outcome(text):
    """The matrix, or None for a refusal, and the warnings."""
    try:
        reading = read_content(text.encode(), "", ReadOptions(triplets=False))
    except InputError:
        return None, ""
    return reading.matrix.tolist(), " ".join(reading.warnings)


def written(rows, layout):
    above, label, separator, end, below = layout
    lines = [label.format(number) + separator.join(row) + end for number, row in enumerate(rows)]
    return above + "\n".join(lines) + below


@given(MATRICES, DAMAGE)
@example([["0", "2"], ["0", "-1"]], "#")
@example([["-1", "-1"], ["2", "1"]], '"')
def test_a_damaged_cell_gives_a_refusal_or_a_warning_that_names_its_line(rows, damage):
    valid = [list(map(float, row)) for row in rows]
    languages = [layout for layout, syntax in LANGUAGES.items() if not set(syntax) & set(damage)]
    for layout in LAYOUTS + languages:
        if outcome(written(rows, layout)) != (valid, ""):
            continue  # a row or a column happens to count, as labels do
        for number, row in enumerate(rows):
            for column in range(len(row)):
                damaged = [*row[:column], damage, *row[column + 1 :]]
                text = written([*rows[:number], damaged, *rows[number + 1 :]], layout)
                matrix, told = outcome(text)
                line = layout[0].count("\n") + number + 1
                assert matrix is None or re.search(rf"line {line}\b", told), (text, told)
