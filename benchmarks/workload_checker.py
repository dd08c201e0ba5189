"""Time and memory for certificates of kind `workload`, as ratios from one run. Needs Linux.

python benchmarks/workload_checker.py [--size N] [--length N] [RELEASE]

Times are CPU seconds of whole commands, each run once. RELEASE is a checkout of a release that
wrote padded factors: its check of the same dense R is then the baseline for that of a ball.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from checker import MEASURE, dense_factor

CHECKOUT = Path(__file__).resolve().parent.parent
PARTICIPATIONS = 6


class Usage(NamedTuple):
    seconds: float
    mebibytes: float


def usage(checkout: Path, *arguments: object) -> Usage:
    """Of `certify ARGUMENTS` in that checkout, start-up included."""
    certify = [sys.executable, "-P", "-m", "certify", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    output = subprocess.check_output([sys.executable, "-c", MEASURE, *certify], env=environment)
    return Usage(*map(float, output.split()))


def emit_and_check(name: str, right: np.ndarray, checkout: Path = CHECKOUT) -> Usage:
    """Print what both commands use, and return that of the check.

    A separation of n/8 leaves the steps room to move, so the programme needs its ranks.
    """
    flags = ["--noise", "gaussian", "--participations", PARTICIPATIONS]
    flags += ["--separation", len(right) // 8]
    if right.ndim == 1:
        flags.append("--toeplitz")
    with tempfile.TemporaryDirectory() as scratch:
        source, certificate = Path(scratch, "R.npy"), Path(scratch, "c.json")
        np.save(source, right)
        emitting = usage(checkout, "emit", "factorization", source, *flags, "-o", certificate)
        checking = usage(checkout, "check", certificate)
        print(f"{name}, n = {len(right):,}: {certificate.stat().st_size / 2**20:.1f} MiB as a file")
    for command, used in (("emit", emitting), ("check", checking)):
        print(f"  {command:6}{used.seconds:7.1f} s{used.mebibytes:7.0f} MiB")
    return checking


def square_root_of_t(n: int) -> np.ndarray:
    """Its first column, which has no zero."""
    return np.cumprod([1, *(1 - 1 / (2 * np.arange(1, n)))])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", nargs="?", type=Path)
    parser.add_argument("--size", type=int, default=2048, help="of the dense R")
    parser.add_argument("--length", type=int, default=10**6, help="of the longer Toeplitz R")
    options = parser.parse_args()

    shorter = emit_and_check("Toeplitz", square_root_of_t(options.length // 10))
    longer = emit_and_check("Toeplitz", square_root_of_t(options.length))
    print(
        f"ten times the length takes {longer.seconds / shorter.seconds:.1f} times as long to check"
    )

    dense = dense_factor(options.size).astype(np.float64) / 3  # so that every entry needs rounding
    ball = emit_and_check("dense ball", dense)
    if options.release:
        padded = emit_and_check("the release", dense, options.release.resolve())
        print(
            f"the ball takes {ball.seconds / padded.seconds:.2f} times as long to check (target: 2)"
        )
        print(f"and {ball.mebibytes:.0f} MiB (target: {2e9 / 2**20:.0f})")
