"""The Gaussian optimum with its certificate, beside jax_privacy's search, in one run. Needs Linux.

python -m venv jax-env && jax-env/bin/pip install jax_privacy==2.0.0
python benchmarks/workload_search.py jax-env/bin/python [SIZE]

The problem is the mean cost of prefix sums, at size 1,024 by default. Times are CPU seconds on one
core. Ours is for the whole command, with start-up, the exact check and the file. Theirs is for the
call of `dense.optimize` alone, in float64 and with its default settings.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from certify import Certificate

THEIR_SEARCH = """
import sys, time
import jax, numpy as np
jax.config.update("jax_enable_x64", True)
from jax_privacy.matrix_factorization import dense

n = int(sys.argv[1])
start = time.process_time()
right = np.asarray(dense.optimize(n))
seconds = time.process_time() - start
left = np.tri(n) @ np.linalg.inv(right)
print(seconds, (left**2).sum() / n * (right**2).sum(axis=0).max())
"""


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def our_search(size: str) -> tuple[float, float, float]:
    """The time, and the squares of the certified floor and of the certified cost."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "optimum.json")
        command = [sys.executable, "-m", "certify", "search", "factorization", "--size", size]
        command += ["--metric", "mean", "--noise", "gaussian", "-o", path]
        start = seconds_of_children()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = seconds_of_children() - start
        bounds = Certificate.load(path).verdict.bounds
    floor, cost = bounds["optimal_mean_cost"].lower, bounds["mean_cost"].upper
    return seconds, float(floor**2), float(cost**2)


def their_search(python: str, size: str) -> tuple[float, float]:
    """The time, and the squared cost in floats."""
    seconds, squared_cost = subprocess.check_output([python, "-c", THEIR_SEARCH, size]).split()
    return float(seconds), float(squared_cost)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    size = sys.argv[2] if len(sys.argv) == 3 else "1024"
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # idle threads would count as work
    ours, floor, cost = our_search(size)
    print(f"certify      {ours:7.1f} s   squared cost from {floor:.8f} to {cost:.8f}", flush=True)
    theirs, their_cost = their_search(sys.argv[1], size)
    print(f"jax_privacy  {theirs:7.1f} s   squared cost {their_cost:.8f}")
    print(f"ratio        {ours / theirs:7.3f}")
