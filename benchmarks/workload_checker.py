"""Time and memory for certificates of kind `workload`, as ratios from one run. Needs Linux.

python benchmarks/workload_checker.py [--small]

Times are CPU seconds of whole commands, each run once. --small divides the dense size by 8, and
the Toeplitz lengths by 100.
"""

import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from checker import MEASURE, dense_factor
from flint import fmpz_mat

PARTICIPATIONS = 6


@dataclass(frozen=True)
class Usage:
    seconds: float
    mebibytes: float


def usage(*arguments: object) -> Usage:
    """Of `certify ARGUMENTS`, start-up included."""
    command = [sys.executable, "-c", MEASURE, sys.executable, "-m", "certify", *map(str, arguments)]
    return Usage(*map(float, subprocess.check_output(command).split()))


def emit_and_check(folder: Path, right: np.ndarray, *flags: object) -> tuple[Usage, Usage]:
    np.save(folder / "R.npy", right)
    problem = ("--noise", "gaussian", "--participations", PARTICIPATIONS, *flags)
    emitting = usage("emit", "factorization", folder / "R.npy", *problem, "-o", folder / "c.json")
    return emitting, usage("check", folder / "c.json")


def one_product(n: int) -> float:
    random = np.random.default_rng(0)
    a, b = (fmpz_mat(random.integers(-(2**31), 2**31, (n, n)).tolist()) for _ in range(2))
    start = time.process_time()
    a * b
    return time.process_time() - start


def dense(folder: Path, n: int) -> None:
    """A separation of n/8 leaves the steps room to move, so the programme needs its ranks."""
    product = one_product(n)
    print(f"one FLINT product ({n}³, 32-bit entries) takes {product:.2f} s")
    commands = emit_and_check(folder, dense_factor(n), "--separation", n // 8)
    megabytes = (folder / "c.json").stat().st_size / 1e6
    print(f"dense {n}, with {PARTICIPATIONS} participations: {megabytes:.0f} MB")
    for name, used in zip(("emit", "check"), commands, strict=True):
        print(f"  {name:6}{used.seconds / product:6.1f} products{used.mebibytes:7.0f} MiB")


def toeplitz(folder: Path, n: int) -> float:
    """The seconds to emit and to check the square root of T, whose column has no zero."""
    column = np.cumprod([1, *(1 - 1 / (2 * np.arange(1, n)))])
    emitting, checking = emit_and_check(folder, column, "--toeplitz", "--separation", n // 8)
    megabytes = (folder / "c.json").stat().st_size / 1e6
    print(f"Toeplitz {n:,}, with {PARTICIPATIONS} participations: {megabytes:.1f} MB")
    for name, used in (("emit", emitting), ("check", checking)):
        print(f"  {name:6}{used.seconds:6.1f} s{used.mebibytes:7.0f} MiB")
    return emitting.seconds + checking.seconds


if __name__ == "__main__":
    size, length = (256, 10**3) if "--small" in sys.argv else (2048, 10**5)
    with tempfile.TemporaryDirectory() as scratch:
        shorter = toeplitz(Path(scratch), length)
        longer = toeplitz(Path(scratch), 10 * length)
        print(f"ten times the length takes {longer / shorter:.1f} times as long")
        dense(Path(scratch), size)
