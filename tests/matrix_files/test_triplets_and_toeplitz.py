import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse

from certify.kernel.errors import InputError
from certify.kernel.limits import Limits
from certify.matrix_files import ReadOptions, read_file
from tests.matrix_files.saved import R, written

SPARSE = scipy.sparse.coo_array(R)
FRAME = pd.DataFrame({"row": SPARSE.row, "col": SPARSE.col, "value": SPARSE.data})
FROM_ONE = FRAME.add([1, 1, 0]).to_csv(sep=" ", header=False, index=False)
BARE = {
    "from 0": FRAME.to_csv(header=False, index=False),
    "from 1": FROM_ONE,
    "as floats": written(np.savetxt, FRAME),
    "an array": written(np.save, FRAME.to_numpy()),
    "tuples": str(list(FRAME.itertuples(index=False, name=None))),
    "a size line": f"6 4 {SPARSE.nnz}\n{FROM_ONE}",
    "other names": FRAME.set_axis(list("xyz"), axis=1).to_csv(index=False),
}
NAMED = {
    "a header": FRAME.to_csv(index=False),
    "a header and an index": FRAME.to_csv(),
    "columns first": FRAME[["col", "row", "value"]].to_csv(index=False),
    "values first": FRAME[["value", "row", "col"]].set_axis(list("xij"), axis=1).to_csv(sep="\t"),
}
OTHERS = {
    "a size line without a count": f"6 4\n{FROM_ONE}",
    "Matrix Market": written(scipy.io.mmwrite, SPARSE),
}


@pytest.mark.parametrize("name", BARE | NAMED | OTHERS)
def test_ways_to_write_triplets(read, name):
    assert read((BARE | NAMED | OTHERS)[name], triplets=True).tolist() == R.tolist()


@pytest.mark.parametrize("name", BARE)
def test_bare_triplets_without_the_flag_give_a_warning(read, name):
    assert (
        read(BARE[name], warns="--triplets").tolist() == read(BARE[name], triplets=False).tolist()
    )


@pytest.mark.parametrize("name", NAMED)
def test_named_triplets_without_the_flag_are_refused(read, name):
    with pytest.raises(InputError, match="--triplets"):
        read(NAMED[name])


def test_a_sparse_matrix_as_it_is_displayed_needs_no_flag(read):
    places = zip(SPARSE.row + 1, SPARSE.col + 1, SPARSE.data, strict=True)
    matlab = "R =\n\n" + "".join(f"   ({i},{j}) {value:12.4f}\n" for i, j, value in places)
    assert read(matlab).tolist() == R.tolist()
    assert read(str(SPARSE), warns="as a title").tolist() == R.tolist()
    with pytest.raises(InputError, match="line"):  # SciPy leaves out the middle of a long list
        read(str(scipy.sparse.coo_array(np.eye(80))))


def test_small_matrices_of_whole_numbers_are_no_triplets(read):
    for text in ("1 1 1\n1 0 0\n0 1 0\n0 0 1", "1 0 0\n2 1 0\n3 2 1", "1 0 0\n1 1 0\n1 1 1"):
        assert read(text, index=False).shape[1] == 3


def test_the_rows_of_a_diagonal_are_no_index(read):
    assert read("0,0,1.0\n1,1,2.0\n2,2,3.0", triplets=True).tolist() == np.diag([1, 2, 3]).tolist()


def test_a_size_line_keeps_empty_rows_and_shows_a_file_cut_short(read):
    assert read("3 2 2\n1 1 5\n2 2 7", triplets=True).tolist() == [[5, 0], [0, 7], [0, 0]]
    read("2 2 3\n1 1 5\n2 1 7", triplets=True, warns="declares 3 entries, and 2 follow")
    assert read("2 2 2\n1 1 5\n2 1 7", triplets=True, header=False).tolist() == [[5, 0], [7, 2]]


def test_repeated_places_combine_as_in_scipy(read):
    for value, combined in (("2", 4), ("True", 1)):
        text = f"1 1 {value}\n2 1 {value}\n2 1 {value}"
        assert read(text, triplets=True, warns="row 2, column 1")[1, 0] == combined


def test_limits_apply_to_the_matrix_and_not_to_its_list(read):
    text = "".join(f"{i} {j} 0.5\n" for i in range(12) for j in range(12))
    assert read(text, triplets=True, limits=Limits(dimension=12)).shape == (12, 12)
    with pytest.raises(InputError, match="--limit dimension=N"):
        read("1 1 1\n1000000000 3 1", triplets=True)
    with pytest.raises(InputError, match="--limit entries=N"):
        read("0.5\n" * 11, toeplitz=True, limits=Limits(entries=120))


COLUMN = 1 / np.arange(1, 33) ** 0.5
COLUMNS = {
    "a column": written(np.savetxt, COLUMN),
    "a row": written(np.savetxt, COLUMN[None], delimiter=","),
    "one axis": written(np.save, COLUMN),
    "npz": written(np.savez, COLUMN),
    "MATLAB": written(scipy.io.savemat, {"c": COLUMN}),
    "a Series": pd.Series(COLUMN).to_csv(),
    "a Series without its index": pd.Series(COLUMN).to_csv(index=False),
    "a list": str(COLUMN.tolist()),
    "printed": np.array2string(COLUMN, precision=17),
    "repr": np.array_repr(COLUMN, precision=17),
    "MATLAB's column": str(COLUMN.tolist()).replace(",", ";"),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_ways_to_write_a_first_column(read, name):
    expected = scipy.linalg.toeplitz(COLUMN, np.zeros(32))
    assert read(COLUMNS[name], toeplitz=True).tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1 0\n1 1", {"toeplitz": True}, "one column or one row.*2 rows of 2"),
        ("1 0\n1 1", {"triplets": True}, "3 columns"),
        ("1 1 1\n0.5 1 1", {"triplets": True}, "triplet 2 begins 0.5"),
        ("1 1 1\n-1 1 1", {"triplets": True}, "triplet 2 begins -1"),
        ("1 1 1", {"triplets": True, "toeplitz": True}, "not both"),
        (COLUMNS["one axis"], {}, "--toeplitz"),
    ],
)
def test_a_flag_that_does_not_fit(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize("name", COLUMNS)
def test_a_column_that_is_kept_has_the_limit_of_a_length(tmp_path, name):
    path, content = tmp_path / "column", COLUMNS[name]
    path.write_bytes(content.encode() if isinstance(content, str) else content)

    def kept(**limits):
        return read_file(
            path, ReadOptions(toeplitz=True, keep_column=True, limits=Limits(**limits))
        )

    reading = kept(dimension=4, entries=64, length=32)
    assert reading.matrix.tolist() == COLUMN.tolist()
    assert reading.account().startswith("32×32 from the first column")
    with pytest.raises(InputError, match="--limit length=N"):
        kept(length=31)
