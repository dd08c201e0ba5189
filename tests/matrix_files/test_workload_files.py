"""The files of --workload and --right, to which the flags that pick out a factor do not apply."""

import numpy as np
import pytest

from certify import InputError, Limits, read_matrix
from certify.matrix_files import read_without_flags

LOOKS_LIKE_TRIPLETS = [[0, 0, 1], [1, 0, 2], [1, 1, 3], [2, 2, 4]]
LOOKS_LABELLED = [np.arange(12), *3 * np.tri(12)]


def read(path, guess=False, **limits):
    return read_without_flags(path, Limits(**limits), any_shape=False, guess=guess).matrix


def as_text(rows):
    return lambda file: np.savetxt(file, rows, "%d", ",")


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda file: np.savez(file, W=np.tri(3), R=np.eye(3)), "several arrays"),
        (lambda file: np.savez(file, W=np.tri(3), n=3), "the only matrix"),
        (lambda file: np.save(file, np.ones(3)), "1 axis"),
        (lambda file: file.write(b",1\n2,3\n4,5\n"), "the cell is empty"),
        (lambda file: file.write(b"row,col,value\n0,0,1\n0,1,1\n"), "names triplets"),
        (lambda file: file.write(b"(1, 1)\t2.0\n(2, 1)\t3.0\n"), "printed triplets"),
        (as_text([[0, 1], [5, 7]]), "may be pandas' labels"),
        (as_text(LOOKS_LABELLED), "dropped its first row"),
        (as_text(LOOKS_LIKE_TRIPLETS), "looks like triplets"),
    ],
)
def test_a_doubt_is_refused_and_its_cure_names_no_flag(tmp_path, write, cause):
    with open(tmp_path / "W", "wb") as file:
        write(file)
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path / "W")
    assert "--" not in str(refusal.value) and "numpy.save" in refusal.value.cure


@pytest.mark.parametrize("rows", [LOOKS_LABELLED, LOOKS_LIKE_TRIPLETS])
def test_that_cure_works(tmp_path, rows):
    np.save(tmp_path / "W.npy", rows)
    assert np.array_equal(read(tmp_path / "W.npy"), rows)


def test_an_emitter_may_guess_with_a_warning(tmp_path):
    as_text(LOOKS_LABELLED)(tmp_path / "W.csv")
    with pytest.warns(match=r"as labels; to be sure, save[^-]*$"):
        assert read(tmp_path / "W.csv", guess=True).shape == (12, 12)


def test_a_limit_can_still_be_lifted(tmp_path):
    np.save(tmp_path / "W.npy", np.tri(3))
    with pytest.raises(InputError) as refusal:
        read(tmp_path / "W.npy", dimension=2)
    assert refusal.value.cure == "lift it with --limit dimension=N"


@pytest.mark.parametrize("suffix", [".pt", ".pkl", ".npy", ".mat", ".gz"])
def test_the_content_decides_whatever_the_extension(tmp_path, suffix):
    (tmp_path / f"R{suffix}").write_text("1,0\n1,1\n")
    assert read_matrix(tmp_path / f"R{suffix}").tolist() == [[1, 0], [1, 1]]
