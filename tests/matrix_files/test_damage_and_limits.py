import gzip
import struct
import tracemalloc
import warnings
import zlib

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from certify.kernel.errors import InputError
from certify.kernel.limits import Limits
from certify.matrix_files import read_matrix
from tests.matrix_files.saved import R, every_format, written, zipped

FILES = every_format(R)
BINARY = [name for name in FILES if not name.endswith((".csv", ".mtx"))]
MARKET = "%%MatrixMarket matrix coordinate real general\n"


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(np.lib.format.write_array_header_1_0, header)


def csr(**changes):
    parts = {"format": b"csr", "shape": [2, 2], "data": [1.0], "indices": [0], "indptr": [0, 1, 1]}
    return written(np.savez, **parts | changes)


def peak_bytes_of_refusal(read, data, message, **options):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(data, **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", BINARY)
def test_a_file_cut_short_is_refused(read, name):
    data = FILES[name]
    for length in [*range(0, len(data), 7), len(data) - 1]:
        with pytest.raises(InputError):
            read(data[:length], name)
    with pytest.raises(InputError, match="cut short"):
        read(data[:-9], name)


@given(st.integers(0, 10**4), st.binary(min_size=1, max_size=4))
def test_changed_bytes_give_a_matrix_or_a_message(tmp_path_factory, position, patch):
    path = tmp_path_factory.getbasetemp() / "changed"
    for data in FILES.values():
        at = position % len(data)
        path.write_bytes(data[:at] + patch + data[at + len(patch) :])
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                matrix = read_matrix(path, limits=Limits(entries=1000))
        except InputError as error:
            assert str(error).isprintable()
        else:
            assert matrix.ndim == 2 and matrix.size


@pytest.mark.parametrize(
    "changes",
    [
        {"indices": [10**9]},
        {"indices": [-1]},
        {"indices": [0.5]},
        {"indptr": [0, 10**9, 1]},
        {"indptr": [0, 1]},
        {"data": [1.0, 2.0]},
    ],
)
def test_bad_sparse_indices(read, changes):
    assert read(csr()).tolist() == [[1, 0], [0, 0]]
    with pytest.raises(InputError, match=r"damaged|no place"):
        read(csr(**changes))


HUGE = {
    "npy": (npy_header((10**9, 10**9)), "dimension"),
    "npz": (zipped({"R.npy": npy_header((60_000, 60_000))}), "entries"),
    "sparse": (csr(shape=[60_000, 60_000]), "entries"),
    "mat": (written(scipy.io.savemat, {"R": scipy.sparse.csc_array((10**9, 2))}), "dimension"),
    "mtx shape": (MARKET + "60000 60000 1\n1 1 1", "entries"),
    "mtx count": (MARKET + "2 2 99999999999\n1 1 1", "entries"),
    "exponent": ("1,1e999999999", "digits"),
    "negative exponent": ("1,1e-999999999", "digits"),
    "digits": ("1,0." + "1" * 5000, "digits"),
    "long row": ("1," * 100_000, "dimension"),
}


@pytest.mark.parametrize("name", HUGE)
def test_a_small_file_that_declares_something_huge(read, name):
    data, limit = HUGE[name]
    assert peak_bytes_of_refusal(read, data, f"--limit {limit}=N") < 5e6


def test_what_unpacks_past_the_limit_is_never_held(read):
    zeros, limits = np.zeros((2000, 2000)), Limits(unpacked_bytes=20_000_000)
    for data in (
        gzip.compress(bytes(2**20)) * 4096,
        written(np.savez_compressed, zeros),
        written(scipy.io.savemat, {"R": zeros}, do_compression=True),
    ):
        assert peak_bytes_of_refusal(read, data, "unpacked_bytes=N", limits=limits) < 1e7


def test_a_variable_that_understates_its_size_is_not_unpacked(read):
    plain = FILES["dense6.mat"]
    packed = zlib.compress(plain[128:] + bytes(30_000_000))
    data = plain[:128] + struct.pack("<II", 15, len(packed)) + packed
    assert peak_bytes_of_refusal(read, data, "damaged") < 5e6


@pytest.mark.parametrize("name", FILES)
def test_limits_hold_in_every_format(read, name):
    data = FILES[name]
    for limit, enough in (("dimension", 6), ("entries", 48), ("file_bytes", len(data))):
        assert read(data, limits=Limits(**{limit: enough})).shape == R.shape
    for limit, too_small in (("dimension", 5), ("entries", 23), ("file_bytes", len(data) - 1)):
        with pytest.raises(InputError, match=f"--limit {limit}=N"):
            read(data, limits=Limits(**{limit: too_small}))
