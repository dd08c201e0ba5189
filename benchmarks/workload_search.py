"""Time and memory of the searches, each as a whole command with its check and file. Needs Linux.

    python benchmarks/workload_search.py PART [JAX_PYTHON]

    epochs  the Gaussian optimum at n = 1,024 with 4 epochs, beside jax_privacy's search
    large   the same at n = 2,052 with 6 epochs, alone
    floor   the closed form at n = 10¹⁸, the searched floor at n = 1,024, and the check of that
    bases   a base of size 1,024 and a cascade, for each error

Times are CPU seconds on one core. That of jax_privacy is for the call of `dense.optimize` alone,
in float64 and with its default settings. JAX_PYTHON is `jax-env/bin/python`, after this:

    python -m venv jax-env && jax-env/bin/pip install jax_privacy==2.0.0
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from certify import emit_lower_bound

THEIR_SEARCH = """
import time
import jax, numpy as np
jax.config.update("jax_enable_x64", True)
from jax_privacy.matrix_factorization import dense

n, epochs = 1024, 4
start = time.process_time()
right = np.asarray(dense.optimize(n, epochs=epochs))
seconds = time.process_time() - start
left = np.tri(n) @ np.linalg.inv(right)
gram, stride = abs(right.T @ right), n // epochs
squared_sensitivity = max(gram[first::stride, first::stride].sum() for first in range(stride))
print(seconds, np.sqrt((left**2).sum() / n * squared_sensitivity))
"""


def timed(command):
    """Run certify, and print its time, its memory and its claims. Gives the time."""
    arguments = [sys.executable, "-m", "certify", *command.split()]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, cwd=SCRATCH) as process:
        lines = process.stdout.read().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"certify {command} failed")
    seconds = usage.ru_utime + usage.ru_stime
    print(f"certify {command}\n  {seconds:.1f} s, {usage.ru_maxrss / 1024:.0f} MiB")
    claims = (line.strip() for line in lines if len(line.split()) == 3 and "mean" in line)
    gaps = (line for line in lines if line.startswith("Certified gap"))
    print(*(f"  {line}" for line in (*claims, *gaps)), sep="\n", flush=True)
    return seconds


def optimum(size, epochs):
    problem = f"--size {size} --noise gaussian --epochs {epochs}"
    return timed(f"search factorization {problem} --metric mean -o found.json")


def epochs(jax_python):
    ours = optimum(1024, 4)
    theirs, cost = map(float, subprocess.check_output([jax_python, "-c", THEIR_SEARCH]).split())
    print(f"jax_privacy\n  {theirs:.1f} s\n  mean cost {cost:.7f}\nratio {ours / theirs:.3f}")


def large():
    optimum(2052, 6)


def floor():
    start = time.process_time()
    emit_lower_bound(length=10**18)
    print(f"the closed form at 10^18, with its check\n  {time.process_time() - start:.3f} s")
    timed("emit lower-bound --length 1024 --search -o found.json")
    timed("check found.json")


def bases():
    for metric in ("mean", "max"):
        timed(f"search factorization --size 1024 --metric {metric} -o found.json")
        timed(f"search cascade --metric {metric} -o found.json")


PARTS = {part.__name__: part for part in (epochs, large, floor, bases)}

if __name__ == "__main__":
    name, *rest = sys.argv[1:] or [None]
    if name not in PARTS or len(rest) != (name == "epochs"):
        sys.exit(__doc__)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # idle threads would count as work
    with tempfile.TemporaryDirectory() as SCRATCH:
        PARTS[name](*(Path(path).absolute() for path in rest))
