"""The file of --workload, to which the flags that pick out a factor do not apply."""

import numpy as np
import pytest

from certify import InputError, Limits
from certify.matrix_files import read_workload

CURE = "But a workload takes no such flag"


def test_a_refusal_gives_a_cure_that_works(tmp_path):
    path = tmp_path / "both.npz"
    np.savez(path, W=np.tri(3), R=np.eye(3))
    with pytest.raises(InputError, match=f"--array NAME. {CURE}"):
        read_workload(path, Limits())


def test_a_doubtful_reading_gives_a_cure_that_works(tmp_path):
    path = tmp_path / "W.csv"
    np.savetxt(path, [np.arange(12), *3 * np.tri(12)], "%d", ",")
    with pytest.warns(match=f"--no-header keeps it. {CURE}"):
        assert read_workload(path, Limits()).shape == (12, 12)


def test_a_limit_can_still_be_lifted(tmp_path):
    path = tmp_path / "W.npy"
    np.save(path, np.tri(3))
    with pytest.raises(InputError, match=r"--limit dimension=N$"):
        read_workload(path, Limits(dimension=2))
