"""Time and memory of `certify prove`, beside `certify check`, from one run. Needs Linux and Coq.

python benchmarks/prover.py [DENSE_SIZE...]

Times are CPU seconds of the whole command, with the Coq library already built.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from checker import SHIPPED, dense_factor, whole_command

from certify import Certificate, emit_factorization, emit_lower_bound, prove, search_factorization

SHOWN = ("tree-binary", "lower-bound", "plan-mean-1e9", "paper-max-1024")


def report(path: Path) -> None:
    checking, _ = whole_command(path)
    proving, memory = whole_command(path, repeats=1, command="prove")
    print(f"{path.stem:24}{proving:7.1f} s{proving / checking:7.0f} checks{memory:7.0f} MiB")


def other_workloads() -> dict[str, Certificate]:
    dense = np.eye(256) + np.random.default_rng(0).normal(size=(256, 256)) / 40
    lags = np.arange(2052)
    square_root = np.cumprod([1, *(1 - 0.5 / lags[1:])])
    training = {"toeplitz": True, "noise": "gaussian", "participations": 6, "separation": 342}
    return {
        "ball-256": emit_factorization(dense, noise="gaussian", participations=16, separation=16),
        "optimum-256": search_factorization(256, "mean", noise="gaussian", epochs=4),
        "toeplitz-2052": emit_factorization(square_root, **training),
        "programme-2052": emit_factorization(square_root * (1 + np.cos(lags) / 8), **training),
        "searched-floor-256": emit_lower_bound(length=256, search=True),
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the dense factors are poor ones, and emit says so
    shown = [SHIPPED / f"{name}.json" for name in SHOWN]
    assert prove(*shown, "base-max-0004", "gaussian-max-0064")  # builds what all below need
    for path in shown:
        report(path)
    sizes = map(int, sys.argv[1:] or ["256"])
    made = {f"dense-{n}": emit_factorization(dense_factor(n)) for n in sizes} | other_workloads()
    with tempfile.TemporaryDirectory() as scratch:
        for name, certificate in made.items():
            path = Path(scratch, f"{name}.json")
            certificate.save(path)
            report(path)
