"""Time and memory of `certify check`, as ratios from one run. Needs Linux.

python benchmarks/checker.py [--largest]

Times are CPU seconds, the median of three up to n = 1,024. --largest adds a dense 4096×4096 pair.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import papers_method
from flint import fmpz_mat
from scipy import linalg, sparse

from certify import Certificate, emit_factorization

SHIPPED = Path(__file__).resolve().parent.parent / "certificates"
# A child inherits its parent's peak memory, so a small process starts the one that is measured.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


def seconds(action: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return statistics.median(times)


def whole_command(path: Path, repeats: int = 3, command: str = "check") -> tuple[float, float]:
    """CPU seconds and peak MiB of `certify COMMAND PATH`, start-up included."""
    words = [sys.executable, "-c", MEASURE, sys.executable, "-m", "certify", command, path]
    runs = [list(map(float, subprocess.check_output(words).split())) for _ in range(repeats)]
    return statistics.median(run[0] for run in runs), max(run[1] for run in runs)


def one_product() -> float:
    generator = random.Random(0)
    a, b = (
        fmpz_mat(1024, 1024, [generator.randrange(-(2**31), 2**31) for _ in range(2**20)])
        for _ in range(2)
    )
    return seconds(lambda: a * b)


def dense_factor(n: int) -> np.ndarray:
    """Signed, with no zero entry, and about as well conditioned as an optimised factor."""
    root_of_t = np.cumprod([1, *(1 - 1 / (2 * np.arange(1, n)))])
    noise = np.random.default_rng(0).normal(size=(n, n)) / (10 * np.sqrt(n))
    return (linalg.toeplitz(root_of_t, np.zeros(n)) + noise).astype(np.float32)


def thin_factor(n: int) -> sparse.csr_array:
    """A diagonal above overlapping bumps, one for each 17 steps, as in a searched base."""
    distance = np.abs(np.arange(n) - np.arange(0, n + 17, 17)[:, None]) / 19
    bumps = np.where(distance < 1, 0.8 * np.cos(np.pi / 2 * distance) ** 2, 0)
    stacked = sparse.vstack([sparse.eye_array(n), sparse.csr_array(bumps)])
    return sparse.csr_array(stacked @ sparse.diags_array(1 / (1 + bumps.sum(axis=0))))


def beside_the_papers_method(folder: Path) -> None:
    right = dense_factor(256).astype(float)
    left = np.tri(256) @ np.linalg.inv(right)
    true = 2 * np.square(left).sum(axis=1).max() * np.abs(right).sum(axis=0).max() ** 2
    pair = papers_method.rational_matrix(left), papers_method.rational_matrix(right)
    start = time.process_time()
    their_bound = papers_method.max_se_bound(*pair)
    theirs = time.process_time() - start

    certificate = emit_factorization(right)
    certificate.save(folder / "256.json")
    ours = seconds(lambda: Certificate(certificate.data))
    command, _ = whole_command(folder / "256.json")
    our_bound = certificate.verdict.bounds["max_se"].upper
    print(f"dense 256: the paper's method takes {theirs:.1f} s")
    print(f"  {theirs / ours:.0f} × the kernel, {theirs / command:.0f} × the whole command")
    print(f"  max_se above the truth: theirs {float(their_bound) / true - 1:.1e}", end=", ")
    print(f"ours {float(our_bound) / true - 1:.1e}")


def beside_one_product(folder: Path, largest: bool) -> None:
    product = one_product()
    print(f"one FLINT product (1024³, 32-bit entries) takes {product:.2f} s")

    def report(name: str, path: Path, repeats: int = 3) -> None:
        cpu, memory = whole_command(path, repeats)
        size = os.path.getsize(path) / 2**20
        usage = f"{cpu:8.2f} s{cpu / product:8.2f} products{memory:7.0f} MiB"
        print(f"  {name:22}{size:8.2f} MiB{usage}", flush=True)

    for name in ("cascade-max", "zero-one", "non-norm", "base-mean-1024"):
        report(name, SHIPPED / f"{name}.json")
    sizes = [(dense_factor, 1024), (thin_factor, 10_240)]
    for factor, n in sizes + [(dense_factor, 4096)] * largest:
        emit_factorization(factor(n)).save(folder / "made.json")
        report(f"{factor.__name__} {n}", folder / "made.json", repeats=3 if n == 1024 else 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        beside_the_papers_method(Path(scratch))
        beside_one_product(Path(scratch), largest="--largest" in sys.argv)
