import json
import os
import pickle
import struct
from fractions import Fraction

import numpy as np
import pytest
import safetensors.numpy
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from certify.kernel.errors import InputError
from certify.matrix_files import read_matrix
from tests.matrix_files.saved import R, every_format, written, zipped

FILES = every_format(R)
SEVERAL = {"L": R.T.copy(), "R": R}
MARKET = "%%MatrixMarket matrix "


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_known_by_its_content(read, name):
    for called in (name, name.upper(), "no-suffix", "misnamed.csv"):
        matrix = read(FILES[name], called)
        assert matrix.dtype == np.float64 and matrix.flags.writeable
        assert matrix.tolist() == R.tolist()


@given(
    arrays(
        float,
        array_shapes(min_dims=2, max_dims=2, max_side=4),
        elements=st.floats(allow_nan=False, allow_infinity=False) | st.just(0.0),
    )
)
def test_all_formats_agree_to_the_last_bit(read, matrix):
    for name, data in every_format(matrix).items():
        assert read(data, header=False, index=False).tolist() == matrix.tolist(), name


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("code", "?bBhHiIqQefdg")
def test_every_real_dtype(read, order, code):
    stored = np.abs(R).astype(order + code)
    matrix = read(written(np.save, stored))
    assert matrix.dtype == np.float64 and np.array_equal(matrix, stored)


def test_long_integers_stay_exact(read):
    stored = np.array([[2**53 + 1, 0], [-(2**63), 2**63 - 1]])
    for name, data in every_format(stored).items():
        if "csv" not in name and "4.mat" not in name:  # those writers round
            matrix = read(data)
            assert matrix.tolist() == stored.tolist(), name
            assert {type(entry) for entry in matrix.flat} == {int}
    assert read(written(np.save, np.array([[2**60]]))).dtype == np.float64


@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 60, reason="long double is float64 here")
def test_long_doubles_stay_exact(read):
    stored = np.array([[1, 0.5]], np.longdouble) + 2.0**-60
    tiny = Fraction(1, 2**60)
    assert read(written(np.save, stored)).tolist() == [[1 + tiny, Fraction(1, 2) + tiny]]


def test_sparse_blocks_and_repeated_places(read):
    blocks = scipy.sparse.bsr_array(R, blocksize=(3, 2))
    assert read(written(scipy.sparse.save_npz, blocks)).tolist() == R.tolist()
    repeated = scipy.sparse.coo_array(([1, 2, 5], ([0, 0, 1], [1, 1, 0])))
    assert read(written(scipy.sparse.save_npz, repeated)).tolist() == [[0, 3], [5, 0]]
    booleans = scipy.sparse.coo_array((np.ones(3, bool), ([0, 0, 1], [1, 1, 0])))
    assert read(written(scipy.sparse.save_npz, booleans)).tolist() == booleans.toarray().tolist()


def test_half_precision_tensors(read):
    assert read(safetensors.numpy.save({"R": R.astype(np.float16)})).tolist() == R.tolist()
    header = json.dumps({"R": {"dtype": "BF16", "shape": [1, 3], "data_offsets": [0, 6]}})
    data = struct.pack(f"<Q{len(header)}s3H", len(header), header.encode(), 0x3F80, 0xC000, 0x3EAB)
    assert read(data).tolist() == [[1, -2, 171 / 512]]


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(("symmetry", "sign"), [("symmetric", 1), ("skew-symmetric", -1)])
def test_matrix_market_symmetries(read, layout, symmetry, sign):
    full = R[:4] + sign * R[:4].T
    assert (
        read(written(scipy.io.mmwrite, layout(full), symmetry=symmetry)).tolist() == full.tolist()
    )


def test_matrix_market_by_hand(read):
    pattern = MARKET + "coordinate pattern general\r\n% note\r\n\r\n2 2 2\r\n1 1\r\n2 1\r\n"
    assert read(pattern.encode("utf-16")).tolist() == [[1, 0], [1, 0]]
    mixed = MARKET + "coordinate real general\n1 2 3\n1 1 1/3\n1 1 0.5\n1 2 1.0D+01"
    assert read(mixed).tolist() == [[Fraction(5, 6), 10]]


@pytest.mark.parametrize(
    "above", ["% ours\n", "# a\n\n// b\n", "Our factor\n", "```\n", "# ", "\x1b[32m"]
)
def test_matrix_market_below_other_lines(read, above):
    assert read(above.encode() + FILES["sparse.mtx"]).tolist() == R.tolist()


def test_matrix_market_that_may_be_meant_otherwise(read):
    by_rows = MARKET + "array real general\n2 2\n1 0\n3 1"
    assert read(by_rows, warns="line 3.*by rows.*--transpose").tolist() == [[1, 3], [0, 1]]
    both_sides = MARKET + "coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3"
    assert read(both_sides, warns="both sides").tolist() == [[0, 6], [6, 0]]


def octave(name, kind, rest):
    return f"# name: {name}\n# type: {kind}\n{rest}\n\n\n"


@pytest.mark.parametrize(
    ("kind", "rest"),
    [
        ("bool matrix", "# ndims: 2\n 3 2\n 1\n 1\n 0\n 0\n 1\n 1"),
        ("uint8 matrix", "# ndims: 2\n 3 2\n  1\n  1\n  0\n  0\n  1\n  1"),
        ("global float matrix", "# rows: 3\n# columns: 2\n 1 0\n 1 1\n 0 1"),
        ("sparse bool matrix", "# nnz: 4\n# rows: 3\n# columns: 2\n1 1 1\n2 1 1\n2 2 1\n3 2 1"),
    ],
)
def test_octave_types(read, kind, rest):
    assert read(octave("R", kind, rest)).tolist() == [[1, 0], [1, 1], [0, 1]]


def test_what_an_octave_struct_holds_never_replaces_a_variable(read):
    def row(name, value):
        return octave(name, "matrix", f"# rows: 1\n# columns: 2\n {value} 0")

    def struct(name, *fields):
        head = f"# ndims: 2\n 1 1\n# length: {len(fields)}"
        return octave(name, "scalar struct", head) + "".join(fields)

    cell = octave("c", "cell", "# rows: 1\n# columns: 1") + struct("<cell-element>", row("R", 2))
    nested = struct("s", cell, struct("inner", row("R", 3)), row("only", 4))
    for text in (row("R", 1) + nested, nested + row("R", 1)):
        assert read(text, array="R").tolist() == [[1, 0]]
        assert read(text, array="only").tolist() == read(text, array="s.only").tolist() == [[4, 0]]
    with pytest.raises(InputError, match="no array 'R'"):
        read(nested, array="R")


def test_octave_text(read):
    text = (
        "# Created by Octave\n# name: A\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2\n\n\n"
        "# name: D\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n3\n4\n\n\n"
        "# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 5\n\n\n"
        "# name: n\n# type: scalar\n2\n"
    )
    found = [read(text, "R.mat", array=name).tolist() for name in "ADS"]
    assert found == [[[1, 2]], [[3, 0], [0, 4]], [[0, 0], [5, 0]]]
    with pytest.raises(InputError, match="Octave type 'scalar'"):
        read(text, array="n")


@pytest.mark.parametrize(
    "save",
    [
        lambda named: written(np.savez, **named),
        lambda named: written(scipy.io.savemat, named, do_compression=True),
        lambda named: written(scipy.io.savemat, named, format="4"),
        safetensors.numpy.save,
    ],
)
def test_named_arrays(read, save):
    assert read(save(SEVERAL), array="L").tolist() == R.T.tolist()
    with pytest.raises(InputError, match=r"'L' \(4×6\), 'R' \(6×4\).*--left-array NAME"):
        read(save(SEVERAL), array_flag="--left-array")
    with pytest.raises(InputError, match=r"no array 'X'; give --array one of 'L'"):
        read(save(SEVERAL), array="X")
    beside_a_vector = save({"loss": np.ones(3), "R": R})
    assert read(beside_a_vector, warns="'R', the only matrix").tolist() == R.tolist()


@pytest.mark.parametrize("name", ["plain.npy", "csr.npz", "dense.mtx", "plain.csv"])
def test_a_name_is_never_ignored(read, name):
    with pytest.raises(InputError, match="leave out --array"):
        read(FILES[name], array="R")


@pytest.mark.parametrize(("value", "word"), [(np.nan, "NaN"), (-np.inf, "infinite")])
def test_values_that_are_not_finite(read, value, word):
    matrix = R.copy()
    matrix[2, 1] = value
    for data in every_format(matrix).values():
        with pytest.raises(InputError, match=f"row 3, column 2 is {word}"):
            read(data)


def test_complex_entries(read):
    for data in every_format((R + 1j).astype(np.complex64)).values():
        with pytest.raises(InputError, match=r"complex.*R\.real"):
            read(data)


REFUSED = {
    "the file is empty": b"",
    r"1 axis \(3\)": written(np.save, np.ones(3)),
    r"3 axes \(1×6×4\)": written(np.save, R[None]),
    r"empty \(0×4\)": written(np.save, R[:0]),
    "not real numbers": written(np.save, R.astype(str)),
    "records": written(np.save, np.zeros((2, 2), "f8,f8")),
    "bfloat16.*float32": written(np.save, np.zeros((2, 2), "V2")),
    "one after another": FILES["plain.npy"] * 2,
    "no arrays": written(np.savez),
    "a struct": written(scipy.io.savemat, {"R": {"field": R}}),
    "v7.3.*'-v7'": b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM",
    "HDF5": b"\x89HDF\r\n\x1a\n",
    "sheet as CSV": zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}),
    "several files": zipped({"L.csv": "1", "R.csv": "1"}),
    "git lfs pull": b"version https://git-lfs.github.com/spec/v1\n",
    "format is unknown": bytes(range(1, 200)),
    "first line should be": MARKET + "array real\n1 1\n1",
    "declares 2 entries and holds 1": MARKET + "array real general\n1 2\n1",
    "more than the 1 entries": MARKET + "array real general\n1 1\n1\n2",
    "entry 2: the comma": MARKET + "array real general\n1 2\n1\n1,5",
    "line 3, entry 1: '50%'": MARKET + "array real general\n1 1\n50%",
    "line 1 has '1 2' outside": "1 2\n" + MARKET + "array real general\n1 1\n5",
    "line 5, entry 2.*#INF": octave("R", "matrix", "# rows: 1\n# columns: 2\n 1 1.#INF"),
    "entry 1 has no place": MARKET + "coordinate real general\n2 2 1\n0 1 1",
    "not square": MARKET + "array real symmetric\n1 2\n1",
}


@pytest.mark.parametrize("message", REFUSED)
def test_unusable_files(read, message):
    with pytest.raises(InputError, match=f"R.dat: .*{message}"):
        read(REFUSED[message], "R.dat")


def test_pickles_are_never_loaded(read, tmp_path):
    class MakesAFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "loaded"),)

    objects = np.array([[MakesAFolder()]])
    files = [pickle.dumps(objects, protocol) for protocol in range(6)]
    files += [zipped({"R/data.pkl": files[2], "R/version": "3"})]  # the layout of torch.save
    files += [written(np.save, objects), written(np.savez, objects)]
    for data in files:
        with pytest.raises(InputError, match=r"pickle.*never loaded.*save"):
            read(data)
    assert not (tmp_path / "loaded").exists()


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(InputError, match=r"absent\.npy: there is no such file"):
        read_matrix(tmp_path / "absent.npy")
    with pytest.raises(InputError, match="is a folder"):
        read_matrix(tmp_path)
