"""Short certificates that ask for a great deal, and what each costs both checkers. POSIX only.

python -m tests.fuzz.bombs [PART_OF_A_NAME]...
"""

import gzip
import json
import os
import resource
import subprocess
import sys
import tempfile
import zlib
from fractions import Fraction
from itertools import combinations_with_replacement
from pathlib import Path
from random import Random

from certify.kernel.reader import Matrix
from tests.corpus import valid
from tests.support import ROOT, document

LONG = 10**999
PREFIX = {"name": "prefix"}
MOMENTUM = {"name": "momentum", "parameter": Fraction(LONG - 1, LONG)}
CHECKERS = {
    "certify": [sys.executable, "-m", "certify", "check"],
    "check.py": [sys.executable, "-I", "-S", str(ROOT / "certify/standalone/check.py")],
}


def packed(pattern, mebibytes, start=b""):
    """One gzip member whose blocks repeat. Its checksum is wrong, but no reader gets that far."""
    stream = zlib.compressobj(9, wbits=31)
    head = stream.compress(start) + stream.flush(zlib.Z_FULL_FLUSH)
    block = stream.compress(pattern * (2**20 // len(pattern))) + stream.flush(zlib.Z_FULL_FLUSH)
    return head + block * mebibytes + stream.flush()


def variant(name, claims=1, **changes):
    example = valid(name)
    failing = ["max_se <= 0"] * claims
    return json.dumps(document(example["kind"], example["witness"] | changes, *failing)).encode()


def base(n, r, size=9):
    draw = Random(0).randrange
    left = [[0] * r for _ in range(n - 1)] + [[size] * r]
    right = Matrix([[draw(10) for _ in range(n)] for _ in range(r)], size)
    return {"n": n, "right_norm": 10 * r, "left": Matrix(left, size + 1), "right": right}


def cascade(radix, phases, reach, window):
    weights, offsets = [[1] + [0] * 2 * reach] * radix, [[1] * (2 * window + 1)] * phases
    tables = {"weights": Matrix(weights, 1), "offsets": Matrix(offsets, 3)}
    return {"radix": radix, "phases": phases, **tables}


def budgeted(radix, phases, reach, window, unit=5):
    plain, draw = cascade(1, 1, reach, window), Random(0).randrange
    budget = Matrix([[draw(unit)] for _ in range(radix)], unit)
    sizes = {"radix": radix, "phases": phases, "potential": Matrix([[1]], unit + 1)}
    return variant("budgeted-cascade", **plain | sizes, budget=budget)


def tower(n, tables, top):
    stack = {"tables": tables, "levels": list(range(len(tables)))}
    return variant("mechanism-tower", n=n, **stack, level_weights=[1] * (len(tables) + 1), top=top)


def floor(count, size):
    draw = Random(0).randrange
    bands = [{"edge": k + 1, "weight": draw(size), "scale": draw(size)} for k in range(count)]
    cuts = sorted(Fraction(draw(size), draw(size)) for _ in range(count))
    return variant("floor", n=size, bands=bands, cuts=cuts)


def long_fractions(count):
    draw = Random(0).randrange
    return [Fraction(draw(LONG), draw(LONG)) for _ in range(count)]


def identity(coefficient, wide_terms, small_terms):
    monomials = (
        "*".join(m) for k in range(1, 9) for m in combinations_with_replacement("abcdm", k)
    )
    wide = {"coefficient": coefficient, "hypotheses": [], "square": dict.fromkeys(monomials, 1)}
    small = {"coefficient": 1, "hypotheses": [], "square": {"1": 1}}
    proof = {"multiplier": [small], "terms": [wide] * wide_terms + [small] * small_terms}
    return variant("non-norm", determinant={"bound": 1, "proof": proof})


def deep_splits(depth):
    proof = leaf = {"multiplier": [], "terms": []}
    for _ in range(depth):
        proof = {"split": {}, "nonnegative": proof, "nonpositive": leaf}
    return variant("non-norm", psi={"bound": 0, "proof": proof})


def high_power(degree):
    proof = {"split": {"*".join("a" * degree): 1}, "nonnegative": {}, "nonpositive": {}}
    return variant("non-norm", psi={"bound": 0, "proof": proof})


def ones(height, width, first=1):
    return Matrix([[first] + [1] * (width - 1)] + [[1] * width] * (height - 1), 1)


def stated(n, workload, **parts):
    witness = {"n": n, "workload": workload, "noise": "gaussian"} | parts
    return json.dumps(document("workload", witness, "n = 0")).encode()


def toeplitz(n, first=1, workload=PREFIX, **problem):
    columns = dict.fromkeys(["left_column", "right_column"], ones(1, 2, first))
    factors = columns | {"padding": 1, "change": ones(1, 1)}
    return stated(n, workload, factors=factors, **problem)


def in_full(m, r, n, first=1, **problem):
    workload = PREFIX if m == n else {"name": "matrix", "entries": ones(m, n)}
    pair = {"left": ones(m, r, first), "right": ones(r, n, first)}
    return stated(n, workload, factors=pair | {"padding": 1, "change": ones(1, 1)}, **problem)


def at_most(participations):
    return {"participation": {"most": participations, "separation": 1}}


def dual(n, first):
    weights = dict.fromkeys(["row_weights", "column_weights"], ones(1, 1))
    return stated(n, PREFIX, dual={"matrix": ones(n, n, first)} | weights)


def toeplitz_ball(n, first=1, workload=PREFIX, programme=False, **problem):
    """Its R is `first` times the identity, but for a last entry that makes the column rise."""
    column = [first] + [0] * (n - 2) + [1]
    column = Matrix([column[i : i + 2**16] for i in range(0, n, 2**16)], 1)
    ball = {"right_column": column, "inverse_column": Matrix([[1]], 2 * first), "radius": 0}
    ball |= {"change": ones(1, 1)} | ({"sensitivity": "programme"} if programme else {})
    return gzip.compress(stated(n, workload, ball=ball, **problem))


def full_column(n, entry, **problem):
    """Every entry of R is long, so the programme multiplies long numbers throughout."""
    columns = {"left_column": ones(1, 1), "right_column": Matrix([[entry] * n], 1)}
    factors = columns | {"sensitivity": "programme", "padding": 1, "change": ones(1, 1)}
    return gzip.compress(stated(n, PREFIX, factors=factors, **problem))


def ball_in_full(r, n, first=1):
    right = Matrix([[first * (i == j) for j in range(n)] for i in range(r)], 1)
    inverse = Matrix([[int(i == j) for j in range(n)] for i in range(n)], first)
    ball = {"right": right, "inverse": inverse, "radius": 0, "change": ones(1, 1)}
    return gzip.compress(stated(n, {"name": "means"}, ball=ball))


def over_patterns(n, lists, steps, width=1, first=1):
    parts = {"matrix": ones(n, lists * width, first), "row_weights": ones(1, n, first)}
    parts |= {
        "patterns": [list(range(steps))] * lists,
        "changes": ones(lists * steps, width, first),
    }
    return gzip.compress(stated(n, {"name": "means"}, dual=parts, **at_most(n)))


def thresholds(n, d, cuts, size=1, workload=PREFIX):
    """X is the start of the inverse of T, so that no condition fails early."""
    X = Matrix([[size * ((j == k) - (j == k + 1)) for k in range(d)] for j in range(n)], 1)
    parts = {"matrix": X, "weights": [cuts * size] * d}
    parts["cuts"] = [size * (i + 1) for i in range(cuts)]
    return gzip.compress(stated(n, workload, noise="laplace", thresholds=parts))


def in_epochs(count):
    return {"participation": {"epochs": count}}


# The limit that must refuse each file, and how to make the file.
REFUSED_WORKLOADS = {
    "endless stream": ("length", lambda: toeplitz(LONG)),
    "long programme": ("work", lambda: full_column(2900, LONG, **at_most(2900))),
    "long lags": ("work", lambda: full_column(3400, LONG, **in_epochs(3400))),
    "long columns": ("work", lambda: toeplitz(2**21, LONG)),
    "thin factors": ("work", lambda: in_full(65536, 1, 65536)),
    "long factors": ("work", lambda: in_full(600, 600, 600, LONG)),
    "wide Gram matrix": ("work", lambda: in_full(1, 1, 65536, **at_most(2))),
    "many epochs": ("work", lambda: in_full(1, 1, 65536, **in_epochs(65536))),
    "many ranks": ("work", lambda: in_full(1, 1, 2000, **at_most(1000))),
    "many Laplace ranks": ("work", lambda: in_full(1, 1, 65536, noise="laplace", **at_most(65535))),
    "long dual": ("work", lambda: dual(1000, LONG)),
    "no cap": ("work", lambda: in_full(1, 1, 15000, **at_most(15000))),
    "wide programme": ("work", lambda: toeplitz_ball(15000, programme=True, **at_most(15000))),
    "many lags": ("work", lambda: toeplitz_ball(2**15, programme=True, **in_epochs(2**15))),
    "long ball": ("work", lambda: toeplitz_ball(2**17, LONG)),
    "thin dual": ("work", lambda: over_patterns(65536, 1, 1)),
    "thin thresholds": ("work", lambda: thresholds(20000, 1, 1)),
    "many cuts": ("work", lambda: thresholds(20000, 1, 65536)),
}
REFUSED = {
    "gigabytes of spaces": ("unpacked_bytes", lambda: packed(b" ", 8192)),
    "gigabytes of entries": ("entries", lambda: packed(b"0," * 999 + b"0],[", 8192, b"[[")),
    "endless row": ("dimension", lambda: packed(b"0,", 200, b"[")),
    "endless number": ("digits", lambda: packed(b"9", 400)),
    "millions of lists": ("containers", lambda: packed(b"[]", 64)),
    "deep lists": ("nesting", lambda: b"[" * 10**5),
    "deep splits": ("nesting", lambda: deep_splits(41)),
    "long number": ("digits", lambda: variant("smooth-tree", ratio="9" * 10**6)),
    "long row": ("dimension", lambda: variant("cascade", offsets=Matrix([[0] * 65537] * 2, 1))),
    "many claims": ("claims", lambda: variant("smooth-tree", claims=129)),
    "high power": ("degree", lambda: high_power(10**5)),
    "huge cut-off": ("table", lambda: variant("zero-one", binomial_cutoff=LONG)),
    "huge binomial": (
        "table",
        lambda: variant("zero-one", optimum={"n": 1, "column_ones": LONG, "row_ones": LONG}),
    ),
    "huge length": ("table", lambda: variant("mechanism-cascade", n=LONG)),
    "many levels": ("levels", lambda: variant("mechanism-lift", alphas=[1] * 129)),
    "many phases": ("table", lambda: variant("cascade", **cascade(300, 300, 0, 0))),
    "huge radix": ("work", lambda: variant("cascade", **cascade(20000, 1, 0, 0))),
    "wide weights": ("work", lambda: variant("cascade", **cascade(2, 1, 10000, 0))),
    "huge budget": ("table", lambda: budgeted(1000, 1, 0, 0)),
    "wide budget": ("work", lambda: budgeted(100, 6, 100, 100)),
    "long budget": ("work", lambda: budgeted(100, 6, 5, 5, LONG)),
    "wide top level": (
        "work",
        lambda: variant("mechanism-cascade", n=250000, cascade=cascade(2, 1, 0, 2000)),
    ),
    "many tables": ("work", lambda: tower(1, [cascade(9000, 1, 0, 0)] * 3, base(3, 1))),
    "wide steps on a top": ("work", lambda: tower(2000, [cascade(2, 1, 0, 70)], base(1002, 1))),
    "wide band": ("work", lambda: tower(12000, [cascade(2, 1, 0, 3000)], base(6002, 1))),
    "many long cuts": ("work", lambda: variant("floor", n=LONG, cuts=list(range(1, 9000)))),
    "long residuals": ("work", lambda: variant("factorization", **base(400, 101, LONG))),
    "long weights": ("work", lambda: variant("factorization", **base(30000, 1, LONG))),
    "long lift": (
        "work",
        lambda: variant("mechanism-lift", base=base(500, 1, LONG), alphas=long_fractions(20)),
    ),
    "long identity": ("work", lambda: identity(LONG, 1, 1)),
    "long sum": ("work", lambda: identity(10**300, 1, 10000)),
    **REFUSED_WORKLOADS,
}
# The slowest short files known that no limit stops early.
ADMITTED = {
    "admitted: radix": lambda: variant("cascade", **cascade(9000, 1, 0, 0)),
    "admitted: weights": lambda: variant("cascade", **cascade(2, 1, 5000, 0)),
    "admitted: top level": lambda: variant(
        "mechanism-cascade", n=250000, cascade=cascade(2, 1, 0, 200)
    ),
    "admitted: level weights": lambda: variant(
        "mechanism-cascade", claims=128, level_weights=long_fractions(128)
    ),
    "admitted: alphas": lambda: variant("mechanism-lift", claims=128, alphas=long_fractions(100)),
    "admitted: budget": lambda: budgeted(100, 6, 0, 120),
    "admitted: full of zeros": lambda: gzip.compress(b"[" + (b"[" + b"0," * 2040 + b"0],") * 2**16),
    "admitted: cut-off": lambda: variant("zero-one", binomial_cutoff=2**16),
    "admitted: residuals": lambda: variant("factorization", **base(150, 38, LONG)),
    "admitted: steps on a top": lambda: tower(2000, [cascade(2, 1, 0, 50)], base(1002, 1)),
    "admitted: bands": lambda: floor(2**15, 10**30),
    "admitted: long bands": lambda: floor(3000, LONG // 10),
    "admitted: sum": lambda: identity(1, 1, 60000),
    "admitted: stream": lambda: toeplitz(2**21, workload=MOMENTUM, **at_most(2**20)),
    "admitted: columns": lambda: toeplitz(10**4, LONG),
    "admitted: thin factors": lambda: in_full(8000, 1, 8000),
    "admitted: dual": lambda: dual(600, LONG),
    "admitted: no cap": lambda: in_full(1, 1, 8500, **at_most(8500)),
    "admitted: ball": lambda: toeplitz_ball(2**21, workload=MOMENTUM),
    "admitted: long ball": lambda: toeplitz_ball(10**4, LONG),
    "admitted: ball in full": lambda: ball_in_full(401, 400, LONG),
    "admitted: programme": lambda: toeplitz_ball(7500, programme=True, **at_most(7500)),
    "admitted: programme by ranks": lambda: toeplitz_ball(1000, programme=True, **at_most(200)),
    "admitted: long programme": lambda: full_column(430, LONG, **at_most(430)),
    "admitted: lags": lambda: toeplitz_ball(8800, programme=True, **in_epochs(8800)),
    "admitted: long lags": lambda: full_column(500, LONG, **in_epochs(500)),
    "admitted: patterns": lambda: over_patterns(1500, 20, 1500),
    "admitted: thin dual": lambda: over_patterns(11000, 1, 1),
    "admitted: wide changes": lambda: over_patterns(1500, 1, 1500, width=1500),
    "admitted: thin thresholds": lambda: thresholds(6000, 1, 1),
    "admitted: cuts": lambda: thresholds(3000, 1, 8000),
    "admitted: long cuts": lambda: thresholds(4, 4, 4000, LONG // 10**5),
    "admitted: closed form": lambda: variant("closed-form", claims=128, n=LONG),
    "admitted: ranks": lambda: in_full(1, 1, 1000, **at_most(200)),
}


def measure(command):
    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))

    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=confine)
    _, status, usage = os.wait4(child.pid, 0)
    seconds, code = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
    return f"status {code} {seconds:6.1f} s {usage.ru_maxrss // 1024:5} MiB"


def main(parts):
    bombs = {name: build for name, (_, build) in REFUSED.items()} | ADMITTED
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bomb.json")
        for name, build in bombs.items():
            if not parts or any(part in name for part in parts):
                size = path.write_bytes(build())
                costs = (f"{who}: {measure([*how, path])}" for who, how in CHECKERS.items())
                print(f"{name:24}{size:10,} bytes", *costs, sep="   ", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
