"""A checker for `certify` certificates, on Python's standard library alone (3.9 or later).

    python3 -I -S check.py [PATH...] [--require CLAIM]... [--limit NAME=N]... [PROBLEM FLAGS]

With no PATH it checks the .json and .json.gz files in its own folder and below. The exit status
is 0 if all are verified, 1 if one is rejected or a requirement is not met, and 2 for unreadable
input or wrong usage. With a requirement or a flag of a problem, one certificate must be for the
problem that the flags state: by default, prefix sums with Laplace noise and one participation.

It follows format.md, in the same notation, and shares no code with `certify`. All arithmetic is
on integers and fractions. Its parts are: verdicts and limits, real numbers, syntax, the nine
kinds of witness, claims, and the command line. Each kind reads its whole witness before it requires
anything of it, because a file that is both malformed and false is unreadable.
"""

# ruff: noqa: B905, RUF007 (Python 3.9 has no `strict` in zip, and no pairwise)
from __future__ import annotations

import sys

if sys.version_info < (3, 9):  # noqa: UP036 (a failed import would exit with 1, as if rejected)
    print("check.py: error: it needs Python 3.9 or later", file=sys.stderr)
    sys.exit(2)

import argparse
import errno
import hashlib
import json
import os
import re
import time
import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import accumulate, chain, repeat
from math import ceil, comb, floor, gcd, isqrt, lcm, log10
from operator import add, mul, sub
from typing import Any, NamedTuple

# ---- Verdicts and limits ----

VERIFIED, REJECTED, UNREADABLE = 0, 1, 2
LIMITS = {
    "file_bytes": 2**30,
    "unpacked_bytes": 2**29,
    "entries": 2**27,
    "containers": 2**20,
    "nesting": 40,
    "dimension": 2**16,
    "length": 2**21,
    "digits": 1000,
    "table": 2**16,
    "claims": 128,
    "levels": 128,
    "degree": 16,
    "work": 2**39,
}
STEP = 256  # The work of one step of the interpreter, in products of machine words.


class Unreadable(Exception):
    """The file breaks the syntax, or is past a limit."""


class Rejected(Exception):
    """The witness fails a condition that the format marks Require."""


def expect(condition: object, problem: str) -> None:
    if not condition:
        raise Unreadable(problem)


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Rejected(problem)


def limit(name: str, amount: int, what: str) -> None:
    if amount > LIMITS[name]:
        cause = f"{what} is past the limit {name} = {LIMITS[name]}"
        raise Unreadable(f"{cause}; --limit {name}=N lifts it")


def words(*bit_lengths: int) -> int:
    """The machine words in a product of numbers of these lengths."""
    return sum(bit_lengths) // 64 + 1


def dear(x: int, y: int) -> int:
    """The work of a step on numbers of x and y words, where a short file can ask for very many."""
    return 16 * STEP + 128 * x * y


def progress(items: Sequence[Any], what: str) -> Iterator[Any]:
    """The items. On a terminal, a loop that lasts over a second shows how far it is."""
    due, line = time.monotonic() + 1, ""
    for done, item in enumerate(items):
        if time.monotonic() > due and sys.stderr and sys.stderr.isatty():
            due, line = time.monotonic() + 1, f"{what}: {done} of {len(items)}"
            print(line, end="\r", file=sys.stderr, flush=True)
        yield item
    if line:
        print(" " * len(line), end="\r", file=sys.stderr, flush=True)


# ---- Real numbers ----

BITS = 96  # Each root and logarithm has a relative error below 2**-87; the format asks for 2**-64.
ONE = 1 << BITS
ROOT_UNIT = ONE**2  # Roots get twice the bits, as each of two nested differences may cancel 32.


class Real:
    """A number known to lie in [low, high], where low >= 0. Rational results stay exact."""

    def __init__(self, low: Fraction | int, high: Fraction | int | None = None) -> None:
        self.low, self.high = Fraction(low), Fraction(low if high is None else high)
        if not 0 <= self.low <= self.high:
            raise ArithmeticError("an interval is negative or reversed")

    def __add__(self, other: Real) -> Real:
        return Real(self.low + other.low, self.high + other.high)

    def __sub__(self, other: Real) -> Real:
        """The difference, or 0 in place of a negative one."""
        return Real(self.low - min(self.low, other.high), self.high - min(self.high, other.low))

    def __mul__(self, other: Real) -> Real:
        return Real(self.low * other.low, self.high * other.high)

    def __truediv__(self, other: Real) -> Real:
        return Real(self.low / other.high, self.high / other.low)

    def __pow__(self, exponent: int) -> Real:
        return Real(self.low**exponent, self.high**exponent)


def largest(values: Iterable[Real]) -> Real:
    lows, highs = zip(*((value.low, value.high) for value in values))
    return Real(max(lows), max(highs))


def floor_root(x: int, k: int) -> int:
    """The largest integer whose k-th power is at most x, by Newton's method from above."""
    guess = 1 << (x.bit_length() // k + 1)
    while guess**k > x:
        guess = ((k - 1) * guess + x // guess ** (k - 1)) // k
    return guess


def root(x: Real, k: int = 2) -> Real:
    """The k-th root. That of p/q is the root of an integer, p * q**(k-1), over q."""

    def end(value: Fraction, upward: bool) -> Fraction:
        scaled = value.numerator * value.denominator ** (k - 1) * ROOT_UNIT**k
        below = floor_root(scaled, k)
        return Fraction(below + (upward and below**k != scaled), value.denominator * ROOT_UNIT)

    return Real(end(x.low, False), end(x.high, True))


def shifted(x: Real, sign: Callable[[Real, Real], Real], y: Real) -> Real:
    """The square of root(x) + root(y), or of root(x) - root(y). It is just x if y is 0."""
    return sign(root(x), root(y)) ** 2 if y.high else x


def ratio(above: int, below: int) -> Real:
    return Real(Fraction(above, below))


def ln_near_one(x: Fraction) -> Real:
    """For 1 <= x <= 2: ln x = 2z * sum(z**(2i) / (2i+1)), where z = (x-1)/(x+1) <= 1/3."""
    z = (x - 1) / (x + 1)
    square = z.numerator**2 * ONE // z.denominator**2
    power, total, terms = ONE, 0, 0
    while power:
        total += power // (2 * terms + 1)
        power = power * square // ONE
        terms += 1
    # In units of 1/ONE, everything was rounded down. If a power is short by less than 3, the next
    # is short by less than 3/9 + 1 + 1 < 3. So each term is short by less than 4; and the
    # remainder, which starts from a power below 3, is less than 3 * (1 + 1/9 + 1/81 + ...) < 4.
    return Real(2 * z * total / ONE, 2 * z * (total + 4 * terms + 4) / ONE)


LN2 = ln_near_one(Fraction(2))


def log2(x: Fraction | int) -> Real:
    """For x >= 1. It is exact at the powers of two."""
    whole = int(x).bit_length() - 1
    return Real(whole) + ln_near_one(Fraction(x, 1 << whole)) / LN2


def ln(x: Fraction | int) -> Real:
    """For x >= 1."""
    whole = int(x).bit_length() - 1
    return Real(whole) * LN2 + ln_near_one(Fraction(x, 1 << whole))


# ---- Syntax ----

Rows = list[list[int]]
Scaled = tuple[list[int], int]  # Integers, and the denominator that they share.


def unpacked(data: bytes) -> Iterator[bytes]:
    """The text of a file, in pieces small enough to measure before anything is kept."""
    pieces = (data[start : start + 2**13] for start in range(0, len(data), 2**13))
    if not data.startswith(b"\x1f\x8b"):
        yield from pieces
        return
    member = zlib.decompressobj(wbits=31)
    for piece in pieces:
        yield member.decompress(piece)
        expect(not member.unused_data, "more data follows the gzip member")
    expect(member.eof, "the gzip member is cut short")


def json_integer(text: str) -> int:
    if len(text) > 17 or not text.isascii() or text == "-0" or abs(int(text)) >= 2**53:
        raise Unreadable(f"{text[:30]} is not an integer's spelling; from 2^53 up, use a string")
    return int(text)


def json_other_number(text: str) -> None:
    raise Unreadable(f"{text[:30]} is not an integer; the format has no other JSON number")


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, times in Counter(name for name, _ in pairs).items():
        expect(times == 1, f"the field {name[:30]!r} is repeated")
    return dict(pairs)


def read_json(data: bytes) -> Any:
    limit("file_bytes", len(data), "the file")
    archive = data.startswith((b"PK\x03\x04", b"\xfd7zXZ", b"BZh", b"\x28\xb5\x2f\xfd"))
    expect(not archive, "this is an archive, and only gzip is read; unpack it first")
    size = commas = containers = in_list = 0
    try:
        for piece in unpacked(data):
            size += len(piece)
            more = piece.count(b",") if b"," in piece else 0
            commas, in_list = commas + more, 0 if b"[" in piece else in_list + more
            containers += sum(piece.count(mark) for mark in b"[{:" if mark in piece)
            limit("unpacked_bytes", size, "the unpacked file")
            limit("entries", commas, "the number of values")
            limit("containers", containers, "the number of lists, objects and fields")
            limit("dimension", in_list - 2**20, "the length of a list")  # These two catch early
            if len(piece) >= 2**20 and piece.isdigit():  # what is sure to be refused later.
                limit("digits", len(piece), "a number")
        text = b"".join(unpacked(data))
        return json.loads(
            text.decode("utf-16" if text[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"),
            parse_int=json_integer,
            parse_float=json_other_number,
            parse_constant=json_other_number,
            object_pairs_hook=json_object,
        )
    except (zlib.error, UnicodeDecodeError, json.JSONDecodeError) as error:
        raise Unreadable(f"not a JSON text: {error}") from None
    except RecursionError:
        raise Unreadable("the JSON is nested far deeper than any certificate") from None


def fields(value: Any, where: str, names: str, optional: str = "") -> list[Any]:
    """The values of the fields `names` of an object, which may also have the `optional` ones."""
    expect(type(value) is dict, f"{where} must be an object")
    for name in value:
        expect(name in f"{names} {optional}".split(), f"{where} has an unknown field {name[:30]!r}")
    for name in names.split():
        expect(name in value, f"{where} lacks the field {name!r}")
    return [value[name] for name in names.split()]


def listed(value: Any, where: str, cap: str = "table", least: int = 0) -> list[Any]:
    expect(type(value) is list, f"{where} must be a list")
    limit(cap, len(value), f"the length of {where}")
    expect(len(value) >= least, f"{where} must not be empty")
    return list(value)


def two(value: Any, where: str) -> list[Any]:
    expect(type(value) is list and len(value) == 2, f"{where} must be a list of two")
    return list(value)


def exact(text: str, where: str) -> Fraction:
    """The value of a well-spelled decimal or quotient. Decimal reads any number of digits."""
    above, _, below = text.partition("/")
    digits = max(len(above.lstrip("-").replace(".", "")), len(below))
    limit("digits", digits, f"a number in {where}")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def integer(value: Any, where: str, least: int | None = None) -> int:
    if type(value) is not int:
        spelled = type(value) is str and re.fullmatch(r"-?[1-9][0-9]*", value)
        expect(spelled, f"{where}: expected an integer")
        value = int(exact(value, where))
        expect(abs(value) >= 2**53, f"{where}: an integer below 2^53 is written without quotes")
    expect(least is None or value >= least, f"{where} must be at least {least}")
    return int(value)


def integers(value: Any, where: str, cap: str = "table", least: int = 0) -> list[int]:
    return [integer(entry, where) for entry in listed(value, where, cap, least)]


def rational(value: Any, where: str) -> Fraction:
    if type(value) is not str or "/" not in value:
        return Fraction(integer(value, where))
    expect(re.fullmatch(r"-?[1-9][0-9]*/[1-9][0-9]*", value), f"{where}: expected a rational")
    number = exact(value, where)
    reduced = number.denominator == Decimal(value.partition("/")[2]) != 1
    expect(reduced, f"{where}: a fraction must be in lowest terms, with a denominator above 1")
    return number


def rationals(value: Any, where: str, cap: str = "table", least: int = 0) -> list[Fraction]:
    return [rational(entry, where) for entry in listed(value, where, cap, least)]


def matrix(value: Any, where: str, height: int = 0, width: int = 0) -> tuple[Rows, int]:
    """The integer rows and the denominator of a matrix, with the sides that are given."""
    denominator, rows = fields(value, where, "denominator rows")
    rows = listed(rows, f"{where}.rows", "dimension", 1)
    rows = [listed(row, f"a row of {where}", "dimension", 1) for row in rows]
    height, width = height or len(rows), width or len(rows[0])
    fits = len(rows) == height and all(len(row) == width for row in rows)
    expect(fits, f"{where} is ragged, or its size does not fit the rest of the witness")
    rows = [[x if type(x) is int else integer(x, where) for x in row] for row in rows]
    return rows, integer(denominator, f"{where}.denominator", 1)


def periodic(value: Any, where: str, period: int, width: int = 0) -> tuple[Rows, int]:
    """A matrix that is read modulo its number of rows, which divides `period`."""
    rows, denominator = matrix(value, where, 0, width)
    expect(period % len(rows) == 0, f"the number of rows of {where} must divide {period}")
    return rows, denominator


def sequence(value: Any, where: str, length: int) -> Scaled:
    """The integer entries and the denominator of a sequence of that length."""
    rows, denominator = matrix(value, where)
    entries = list(chain.from_iterable(rows))
    expect(not any(entries[length:]), f"{where} has a non-zero entry past the first {length}")
    return entries[:length] + [0] * (length - len(entries)), denominator


# ---- Integer matrices ----


def transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows)]


def bits(rows: Iterable[Sequence[int]]) -> int:
    return max(max(max(row), -min(row)) for row in rows).bit_length()


def dot(x: Iterable[int], y: Iterable[int]) -> int:
    return sum(map(mul, x, y))


def rises(values: Sequence[Fraction | int]) -> bool:
    return all(x < y for x, y in zip(values, values[1:]))


def squares(rows: Iterable[list[int]]) -> list[int]:
    return [dot(row, row) for row in rows]


def product(left: Sequence[list[int]], right: Rows, what: str) -> Iterator[list[int]]:
    """The rows of left * right.

    A row of `right` becomes one integer, with its entries as digits in base 256**size. The base is
    so large that each entry of the product, plus `half`, is a digit too, so nothing carries.
    """
    limit("work", len(left) * len(right) * 8 * STEP, what)  # Before a workload's rows are made.
    a, b = bits(left), bits(right)
    each = len(right) * words(a) * words(a, b) + 8 * STEP + 32 * words(a, b) ** 2
    limit("work", len(left) * len(right[0]) * each, what)
    size = (a + b + len(right).bit_length()) // 8 + 1
    half, length = 1 << (8 * size - 1), size * len(right[0])

    def pack(row: list[int]) -> int:
        return int.from_bytes(b"".join((x + half).to_bytes(size, "little") for x in row), "little")

    halves = pack([0] * len(right[0]))
    packed = [pack(row) - halves for row in right]
    for row in progress(left, what):
        raw = (dot(row, packed) + halves).to_bytes(length, "little")
        yield [int.from_bytes(raw[i : i + size], "little") - half for i in range(0, length, size)]


def convolution(x: list[int], y: list[int]) -> list[int]:
    """The first len(x) coefficients of the product of two polynomials of that many.

    They are packed as in `product`, but in base 10**size, because Decimal multiplies long integers
    far faster than int does. Its precision is set so high that it never rounds.
    """
    n, unrounded = len(x), Context(MAX_PREC, Emax=MAX_EMAX)
    entry_bits = bits([x]) + bits([y]) + n.bit_length()
    limit("work", 16 * n * dear(words(entry_bits), words(entry_bits)), "a product of columns")
    size = len(str(Decimal(2 << entry_bits)))
    half = 10**size // 2

    def pack(entries: list[int]) -> Decimal:
        return Decimal("".join(str(Decimal(entry + half)).zfill(size) for entry in entries[::-1]))

    halves = pack([0] * n)
    packed_x = unrounded.subtract(pack(x), halves)
    packed_y = unrounded.subtract(pack(y), halves)
    digits = str(unrounded.fma(packed_x, packed_y, pack([0] * 2 * n)))
    ends = range(len(digits), len(digits) - n * size, -size)
    return [int(Decimal(digits[end - size : end])) - half for end in ends]


# ---- The kinds ----


class Problem(NamedTuple):
    """A workload by its name or digest, a noise, and the k and b of a rule of participation."""

    workload: str = "prefix"
    noise: str = "laplace"
    k: int = 1
    b: int = 1
    epochs: bool = False

    def __str__(self) -> str:
        if self.epochs:
            participation = f"{self.k} epochs"
        elif self.k > 1:
            participation = f"at most {self.k} participations at least {self.b} apart"
        else:
            participation = "one participation"
        return f"the workload {self.workload}, {self.noise.title()} noise and {participation}"

    def flags(self) -> str:
        flags = f"--workload {self.workload} --noise {self.noise}"
        if self.epochs:
            return f"{flags} --epochs {self.k}"
        if self.k > 1:
            return f"{flags} --participations {self.k} --separation {self.b}"
        return flags

    def is_pattern(self, steps: list[int]) -> bool:
        """Whether the steps rise, and one person may touch them all."""
        gaps = list(map(sub, steps[1:], steps))
        if self.epochs and any(gap % self.b for gap in gaps):
            return False
        return len(steps) <= self.k and all(gap >= self.b for gap in gaps)

    def squared_norm(self, vector: list[int]) -> int:
        """In the norm that goes with the noise."""
        if self.noise == "laplace":
            return sum(map(abs, vector)) ** 2
        return dot(vector, vector)


COUNTING = Problem()  # The problem of every kind but `workload`.
NOISES = ("laplace", "gaussian")
Bounds = dict[tuple[str, str], Fraction]  # From a quantity, and "<=" or ">=", to a number.


class Derived(NamedTuple):
    """What a witness proves. A kind bounds errors alone, and `with_twins` adds the costs."""

    bounds: Bounds
    about: Problem = COUNTING
    radius: Fraction | None = None  # Of a ball. Any other cost is that of some factorization.
    padding: Fraction | None = None  # The share of that factorization's sensitivity, if known.

    def length(self) -> int | None:
        n = self.bounds.get(("n", "<="))
        return None if n is None else int(n)


def at_most(**values: Real) -> Bounds:
    return {(name, "<="): value.high for name, value in values.items()}


def at_least(**values: Real) -> Bounds:
    return {(name, ">="): value.low for name, value in values.items()}


def exactly(**values: Real) -> Bounds:
    return at_least(**values) | at_most(**values)


def residuals_directly(A: Rows, B: Rows, d: int, c: list[int], band: int) -> Rows:
    """At [t][k], for k <= min(t, band): the sum of c[j] * e[t][j] * e[t-k][j], with e = dT - AB."""
    sums: Rows = []
    recent: deque[list[int]] = deque(maxlen=band + 1)
    for t, row in enumerate(product(A, B, "the residual")):
        row[: t + 1] = [x - d for x in row[: t + 1]]
        recent.appendleft(row)
        weighted = list(map(mul, c, row))
        sums.append([dot(weighted, other) for other in recent])
    return sums


def residuals_by_gram(A: Rows, B: Rows, d: int, c: list[int], band: int) -> Rows:
    """The same sums with the product expanded, which is quicker when B has few rows."""
    weighted = [[weight * x for x in column] for weight, column in zip(c, zip(*B))]
    gram = list(product(B, weighted, "a Gram matrix"))
    sums, weights, P = [], 0, [0] * len(B)
    recent: deque[tuple[int, list[int], list[int]]] = deque(maxlen=band + 1)
    for t, row in enumerate(product(A, gram, "the residual")):
        weights += d * d * c[t]
        P = [x + d * y for x, y in zip(P, weighted[t])]
        recent.appendleft((weights, P, A[t]))
        rest = list(map(sub, row, P))
        sums.append([x - dot(A[t], P_k) + dot(A_k, rest) for x, P_k, A_k in recent])
    return sums


def rounding_scale(G: list[int]) -> int:
    """The S for which each positive G has its 1/G**2 rounded up to ceil(S/G**2)/S."""
    D = 1
    for x in G:
        if x > 0 and D < 2**1024:
            D = lcm(D, x)
    return D**2 if D < 2**1024 else 2**80 * max(G) ** 2


class Factors:
    """A factorization's witness: Delta, and the integer matrices A and B over d_L and d_R."""

    def __init__(self, witness: Any, where: str) -> None:
        n, delta, left, right = fields(witness, where, "n right_norm left right")
        self.n, self.delta = integer(n, f"{where}.n", 1), rational(delta, f"{where}.right_norm")
        self.A, self.d_L = matrix(left, f"{where}.left", self.n)
        self.B, self.d_R = matrix(right, f"{where}.right", len(self.A[0]), self.n)

    def completed(self, n: int, band: int) -> tuple[Rows, int]:
        """Cut to size n and completed: Gamma[t][t-k] at [t][k] for k <= band, and a denominator."""
        A, B, d = self.A[:n], [row[:n] for row in self.B], self.d_L * self.d_R
        P, Q, r = self.delta.numerator, self.delta.denominator, len(B)
        G = [P * self.d_R - Q * sum(map(abs, column)) for column in zip(*B)]
        S = rounding_scale(G)

        a, b, width = bits(A), bits(B), min(band + 1, n)
        heaviest = (S // min((slack for slack in G if slack > 0), default=1) ** 2).bit_length()
        entry = words(max(a + b, d.bit_length()))
        direct = r * words(a) * words(a, b) + width * (STEP + entry * (entry + words(heaviest)))
        by_gram = (r * (words(a) + words(b)) + 4 * width * entry) * words(a, b, b, heaviest)
        direct, by_gram = n * n * direct, n * r * (by_gram + 4 * width * STEP)
        limit("work", min(direct, by_gram), "the product of the factors")
        size = words(S.bit_length()) + 2 * entry
        limit("work", n * width * dear(size, size), "weighting the residual")
        residuals = residuals_directly if direct <= by_gram else residuals_by_gram

        for j, slack in enumerate(G):
            require(slack >= 0, f"column {j} of the right factor has a norm above right_norm")
        if 0 in G:
            wrong = any(map(any, residuals(A, B, d, [int(slack == 0) for slack in G], 0)))
            require(not wrong, "a column without slack has a non-zero residual")
        # With c_j = ceil(S/G_j**2), w_j * E[t][j]**2 = Q**2 * c_j * e[t][j]**2 / (S * d_L**2).
        c = [-(-S // slack**2) if slack else 0 for slack in G]
        sums = residuals(A, B, d, c, band) if any(c) else [[0] * width] * n
        return [
            [S * dot(A[t], A[t - k]) + Q**2 * x for k, x in enumerate(row[: t + 1])]
            for t, row in enumerate(sums)
        ], S * self.d_L**2

    def row_norms(self, n: int) -> Scaled:
        """The u_t at size n, and their denominator."""
        gamma, denominator = self.completed(n, 0)
        return [row[0] for row in gamma], denominator


def factorization(witness: Any) -> Derived:
    factors = Factors(witness, "witness")
    delta, (u, denominator) = factors.delta, factors.row_norms(factors.n)
    n, top, total = len(u), ratio(max(u), denominator), ratio(sum(u), denominator)
    bounds = exactly(n=Real(n)) | at_most(right_norm=Real(delta))
    bounds |= at_most(left_max_norm=root(top), left_frobenius_norm=root(total))
    for metric, square in ("max", top), ("mean", total / Real(n)):
        error = Real(2 * delta**2) * square
        bounds[f"{metric}_se", "<="] = error.high
        bounds[f"{metric}_constant", "<="] = (error / log2(2 * n + 1) ** 3).high
        if n >= 2:
            bounds[f"base_{metric}_constant", "<="] = (error / log2(n) ** 3).high
    least = Fraction(min(sum(map(abs, column)) for column in zip(*factors.B)), factors.d_R)
    return Derived(bounds, padding=1 - least / delta)  # Slack is padding.


class Cascade:
    """The tables s and q, as integers over d_s and d_q."""

    def __init__(self, witness: Any, where: str, budgeted: bool = False) -> None:
        names = "radix phases weights offsets" + " budget potential" * budgeted
        m, M, weights, offsets, *_ = fields(witness, where, names)
        self.m, self.M = integer(m, f"{where}.radix", 2), integer(M, f"{where}.phases", 1)
        read, blocks = (periodic, self.m) if budgeted else (matrix, 1)
        self.period = self.M * self.m * blocks
        limit("table", self.period, "the period of the cascade's errors")
        self.s, self.d_s = read(weights, f"{where}.weights", self.m * blocks)
        self.q, self.d_q = read(offsets, f"{where}.offsets", self.M * blocks)
        odd = len(self.s[0]) % 2 and len(self.q[0]) % 2
        expect(odd, f"{where}: the rows of weights and offsets must have odd lengths")
        self.K, self.W = len(self.s[0]) // 2, len(self.q[0]) // 2
        self.window = range(-self.m * (self.W + self.K), self.m * (self.W + self.K + 1))
        self.words = words(self.d_s.bit_length(), max(bits(self.q), self.d_q.bit_length()))
        self.steps = self.M * blocks * len(self.window) * (self.m + 2 * self.K + 1)
        limit("work", self.steps * dear(self.words, self.words), "the cascade's errors")

    def soft_step(self, a: int, i: int) -> int:
        """d_q * q_a(i)."""
        c = a // self.M
        offset = self.q[a % len(self.q)][i - c + self.W] if abs(i - c) <= self.W else 0
        return self.d_q * (i < c) + offset

    def spread(self, v: Callable[[int], int], indices: range) -> list[int]:
        """d_s times the spread of v, at these indices."""
        m, K, s = self.m, self.K, self.s
        first = indices[0] // m
        near = [v(j) for j in range(first - K, indices[-1] // m + K + 1)]
        return [
            dot(s[i % len(s)], near[i // m - first : i // m - first + 2 * K + 1]) for i in indices
        ]

    def require_weights(self) -> None:
        for p, row in enumerate(self.s):
            require(min(row) >= 0, f"row {p} of the weights has a negative entry")
            require(sum(row) == self.d_s, f"row {p} of the weights does not sum to 1")

    def errors(self, finer: Cascade, pi: Sequence[int] = (1,)) -> Scaled:
        """w(a) over its period, and a denominator. The step q_a is that of `finer`.

        The square at i counts pi[i mod len(pi)] times.
        """
        m, M, W, w = self.m, self.M, self.W, []
        d_q = lcm(self.d_q, finer.d_q)
        one, coarse_unit = self.d_s * d_q, d_q // self.d_q
        for a in progress(range(self.period), "soft steps"):
            if a % m == 0:
                shift = m * (a // (M * m))
                window = range(self.window.start + shift, self.window.stop + shift)
                spread = self.spread(partial(self.soft_step, a // m), window)
                spread = [coarse_unit * x for x in spread]
                counts = [pi[i % len(pi)] for i in window]
            c = a // M  # q_a is 1 below c - W, and 0 above c + W.
            fine = [one] * (c - W - window.start)
            fine += [one // finer.d_q * finer.soft_step(a, i) for i in range(c - W, c + W + 1)]
            fine += [0] * (len(window) - len(fine))
            residual = list(map(sub, fine, spread))
            w.append(dot(counts, map(mul, residual, residual)))
        return w, one**2

    def first_errors(self) -> Scaled:
        """w_0(t) for 0 <= t < m when h > 0, and a denominator."""
        w, one = [], self.d_s * self.d_q
        for t in progress(range(self.m), "sharp steps"):
            if t == 0 or self.M * t // self.m != self.M * (t - 1) // self.m:
                spread = self.spread(partial(self.soft_step, self.M * t // self.m), self.window)
            w.append(sum((one * (i < t) - y) ** 2 for i, y in zip(self.window, spread)))
        return w, one**2

    def reach(self, low: int, high: int) -> tuple[int, int]:
        """The ends of I_{j+1}, from those of I_j. Of indices equal mod m, the outer decide."""
        m = self.m
        used = [[k - self.K for k, weight in enumerate(row) if weight] for row in self.s]
        return (
            min(i // m + used[i % m][0] for i in range(low, min(low + m, high + 1))),
            max(i // m + used[i % m][-1] for i in range(max(low, high + 1 - m), high + 1)),
        )

    def top_errors(self, top: Factors | None, low: int, high: int, steps: int) -> Scaled:
        """w_h for 0 <= a < steps, and a denominator. I_h is low ... high. No top means R = I."""
        W, w = self.W, []
        pairs = 0 if top is None else steps * min(2 * W + 2, high - low + 1) ** 2
        limit("work", pairs * STEP, "the top's errors")  # Before a wide band fills the memory.
        gamma, unit = ([], 1) if top is None else top.completed(high - low + 1, 2 * W + 1)
        if gamma:
            limit("work", pairs * (STEP + 8 * self.words * words(bits(gamma))), "the top's errors")
        # Each pair of different rows counts twice.
        gamma = [[row[0], *(2 * x for x in row[1:])] for row in gamma]
        for a in progress(range(steps), "steps of the top level"):
            # v_h is 1 before `first`, and 0 after `last`.
            first, last = max(low, min(a // self.M - W - 1, high)), min(a // self.M + W, high)
            v = [self.soft_step(a, i) for i in range(first, last + 1)]
            if top is None:
                w.append((first - low) * self.d_q**2 + dot(v, v))
            else:
                c = list(map(sub, v, [*v[1:], 0]))
                w.append(sum(x * dot(c[k::-1], gamma[first - low + k]) for k, x in enumerate(c)))
        return w, unit * self.d_q**2


def constants(m: int, top: Fraction | int, w: list[int], unit: int) -> Derived:
    """What a cascade proves, from the largest of its errors and all of them, over `unit`."""
    scale = ratio(2, unit) / log2(m) ** 3
    mean = ratio(sum(w), len(w))
    return Derived(at_most(max_constant=scale * Real(top), mean_constant=scale * mean))


def cascade(witness: Any) -> Derived:
    tables = Cascade(witness, "witness")
    tables.require_weights()
    w, unit = tables.errors(tables)
    return constants(tables.m, max(w), w, unit)


def budgeted_cascade(witness: Any) -> Derived:
    tables = Cascade(witness, "witness", budgeted=True)
    m, M, d_s = tables.m, tables.M, tables.d_s
    budget, d_psi = periodic(witness["budget"], "witness.budget", m, 1)
    potential, d_phi = periodic(witness["potential"], "witness.potential", M * m, 1)
    size = words(bits([*tables.s, [d_s]]), bits([*budget, [d_psi]]))
    limit("work", m * m * (2 * tables.K + 3) * dear(size, size), "spreading the budget")

    def psi(i: int) -> int:
        return budget[i % len(budget)][0]

    def phi(a: int) -> int:
        return potential[a % len(potential)][0]

    G = [d_s * (d_psi + psi(i)) - x for i, x in enumerate(tables.spread(psi, range(m * m)))]
    S = rounding_scale(G)
    size = words(S.bit_length())
    limit("work", tables.steps * dear(tables.words, size + tables.words), "weighting the errors")
    size += 2 * tables.words + words(bits([*potential, [d_phi]]))
    limit("work", tables.period * dear(size, size), "adding the potential")

    tables.require_weights()
    for i, x in enumerate(G):
        require(x > 0, f"the budget's lambda({i}) is not positive")
    # With d = d_s * d_psi, the d_s**2 in pi cancels the one in the errors' denominator.
    w = [d_psi**2 * x for x in tables.errors(tables, [-(-S // x**2) for x in G])[0]]
    unit = S * tables.d_q**2
    top = max(d_phi * x + unit * (phi(a) - phi(a // m)) for a, x in enumerate(w))
    return constants(m, Fraction(top, d_phi), w, unit)


def smooth_tree(witness: Any) -> Derived:
    rho = rational(fields(witness, "witness", "ratio")[0], "witness.ratio")
    require(rho > 0, "the ratio is not positive")
    constant = Real(2 * rho) / (log2(1 + rho) + Real(rho) * log2(1 + 1 / rho)) ** 3
    return Derived(at_most(max_constant=constant, mean_constant=constant))


def lifted_base(n: int, base: Any, alphas: Any) -> tuple[Fraction, Fraction, Fraction]:
    """The sensitivity, X and Y."""
    alpha = [Fraction(1), *rationals(alphas, "witness.alphas", "levels")]
    common, p = lcm(*(x.denominator for x in alpha)), len(alpha)
    factors = Factors(base, "witness.base")
    u, denominator = factors.row_norms(factors.n)
    radix, size = 2 * len(u) + 1, words(2 * common.bit_length(), 2 * bits([[*map(int, alpha)]]))
    limit("work", 4 * p * radix * dear(size, words(bits([u]), n.bit_length())), "the lift")
    require(min(alpha) > 0, "an alpha is not positive")
    require(n <= (radix**p - 1) // 2, "n is longer than the lift reaches")
    scales = [int(x * common) ** 2 for x in alpha]

    @cache
    def over(digits: int, low: int, high: int) -> tuple[int, int]:
        """The largest and the sum of U(t) for low <= t <= high, where t has so many digits."""
        if digits == 0:
            return 0, 0
        place = radix ** (digits - 1)
        half, top, total = place // 2, 0, 0
        for d in range((low + half) // place, (high + half) // place + 1):
            first, last = max(low - d * place, -half), min(high - d * place, half)
            rest_top, rest_total = over(digits - 1, first, last)
            own = scales[digits - 1] * u[abs(d) - 1] if d else 0
            top, total = max(top, own + rest_top), total + own * (last - first + 1) + rest_total
        return top, total

    X, Y = (Fraction(value, denominator * common**2) for value in over(p, 1, n))
    return factors.delta * sum(1 / x for x in alpha), X, Y


def over_time(w: list[int], unit: int, n: int, stride: int, M: int) -> tuple[Fraction, Fraction]:
    """The largest and the sum of w[floor(M*t/stride) mod len(w)] / unit for 1 <= t <= n.

    Either len(w) * stride / M is an integer, the period in t, or the index never wraps round.
    """
    before = [-(-a * stride // M) for a in range(len(w) + 1)]
    periods, rest = divmod(n + 1, before[-1])
    earlier = [periods * count + min(count, rest) for count in before]
    visits = [earlier[a + 1] - earlier[a] for a in range(len(w))]
    visits[0] -= 1  # That was t = 0.
    most = max(x for x, count in zip(w, visits) if count)
    return Fraction(most, unit), Fraction(dot(w, visits), unit)


def level_errors(
    n: int, tables: list[Cascade], levels: list[Cascade], top: Factors | None
) -> list[tuple[Fraction, Fraction]]:
    """The largest and the sum of w_j(t), for j = 0 ... h. No top means R = I."""
    h, N = len(levels), list(accumulate([1, *(level.m for level in levels)], mul))
    pairs = list(zip(levels[1:], levels))
    if h > 0:
        M = levels[0].M
        top_steps = M * n // N[h] + 1
        limit("table", top_steps, "the number of soft steps at the top level")
        longest = max(table.words for table in tables)
        steps = top_steps * (2 * levels[0].W + 1) + 4 * sum(level.period for level in levels)
        size = longest + words(N[h].bit_length())
        limit("work", steps * dear(size, size), "following the levels")
        steps = sum(level.steps for level, _ in set(pairs))
        limit("work", steps * dear(longest, longest), "the tables of the levels' errors")
    for table in tables:
        table.require_weights()
    low, high = 0, n - 1
    for level in levels:
        low, high = level.reach(low, high)
    require(top is None or top.n > high - low, "the top is smaller than the last level")

    if h == 0 and top is None:
        return [(Fraction(n), Fraction(n * (n + 1), 2))]
    if h == 0 and top is not None:
        u, unit = top.row_norms(n)
        return [(Fraction(max(u), unit), Fraction(sum(u), unit))]
    errors = cache(Cascade.errors)  # Levels may share their tables.
    return [
        over_time(*levels[0].first_errors(), n, 1, 1),
        *(over_time(*errors(*pair), n, stride, M) for pair, stride in zip(pairs, N[1:])),
        over_time(*levels[-1].top_errors(top, low, high, top_steps), n, N[h], M),
    ]


def tower(n: int, witness: Any) -> tuple[Fraction, Fraction, Fraction]:
    """The sensitivity, X and Y, of a tower or of a cascade at one length."""
    lam = rationals(witness["level_weights"], "witness.level_weights", "levels", 1)
    if "cascade" in witness:
        tables, top = [Cascade(witness["cascade"], "witness.cascade")], None
        indices = [0] * (len(lam) - 1)
    else:
        given = listed(witness["tables"], "witness.tables", "levels")
        tables = [Cascade(table, f"witness.tables[{i}]") for i, table in enumerate(given)]
        indices = integers(witness["levels"], "witness.levels", "levels")
        top = Factors(witness["top"], "witness.top")
        expect(len({(x.M, x.K, x.W) for x in tables}) <= 1, "the tables differ in M, K or W")
        expect(set(indices) == set(range(len(tables))), "the levels must use just the tables given")
        expect(len(lam) == len(indices) + 1, "there must be one more level weight than levels")
    errors = level_errors(n, tables, [tables[index] for index in indices], top)
    require(min(lam) > 0, "a level weight is not positive")
    X, Y = (sum((x / y**2 for x, y in zip(side, lam)), Fraction(0)) for side in zip(*errors))
    return sum(lam[:-1]) + lam[-1] * (1 if top is None else top.delta), X, Y


def mechanism(witness: Any) -> Derived:
    expect(type(witness) is dict, "witness must be an object")
    forms = {"base": "n base alphas", "cascade": "n cascade level_weights"}
    names = next((forms[x] for x in forms if x in witness), "n tables levels level_weights top")
    n, *parts = fields(witness, "witness", names)
    n = integer(n, "witness.n", 1)
    delta, X, Y = lifted_base(n, *parts) if "base" in witness else tower(n, witness)
    errors = at_most(max_se=Real(2 * delta**2 * X), mean_se=Real(2 * delta**2 * Y / n))
    return Derived(exactly(n=Real(n)) | errors)


PI = Fraction(355, 113)  # Above pi.
GRID = 2**128  # The floor and the named workloads round to multiples of 1/GRID.


def lower_bound(witness: Any) -> Derived:
    closed = type(witness) is dict and "rule" in witness
    if closed:
        (rule,) = fields(witness, "witness", "rule", "n")
        expect(rule == "closed-form", "witness.rule must be closed-form")
    elif witness != {}:
        fields(witness, "witness", "n bands cuts")
    constant = (ratio(8, 9) if closed else ratio(3, 4)) * LN2**3 / Real(PI**2)
    bounds = at_least(optimal_max_constant=constant, optimal_mean_constant=constant)
    if "n" in witness:
        n = integer(witness["n"], "witness.n", 1)
        error = Real(closed_form(n) if closed else by_bands(n, witness["bands"], witness["cuts"]))
        bounds |= exactly(n=Real(n)) | at_least(optimal_max_se=error, optimal_mean_se=error)
    return Derived(bounds)


def closed_form(n: int) -> Fraction:
    start = total = 0
    while start < n:
        end = min(n, start + 1 + start // 32)
        total += 2 * (end - start) * GRID // (end + start)
        start = end
    H, N = Fraction(total, GRID) - 1, 2 * n + 1
    return max(Fraction(min(n + 1, 3)), Fraction(2 * n, N) + (H * N / n) ** 3 / (9 * PI**2))


def by_bands(n: int, bands: Any, cuts: Any) -> Fraction:
    bands = [
        [integer(x, "witness.bands") for x in fields(band, "a band", "edge weight scale")]
        for band in listed(bands, "witness.bands")
    ]
    mu = rationals(cuts, "witness.cuts")
    k, nu, b = [0, *(x[0] for x in bands)], [x[1] for x in bands], [x[2] for x in bands]
    size = words(3 * bits([[n, *k, *nu, *b]]), 2 * GRID.bit_length())
    cut_size = words(2 * bits([[0], *(x.as_integer_ratio() for x in mu)]))
    steps = (len(bands) + len(mu)) * 16 * dear(size + cut_size, size + cut_size)
    limit("work", steps + len(bands) * len(mu) * 8 * (STEP + size * cut_size), "the floor")

    require(rises(k), "the edges of the bands do not increase from 0")
    require(2 * k[-1] < n, "the last edge is not below n/2")
    require(all(x > 0 for x in nu + b), "a band's weight or scale is not positive")
    require(rises([0, *mu]), "the cuts do not increase from 0")
    require(mu or not bands, "there are bands, but no cut")
    if not bands:
        return Fraction(2)
    G, beta = 4 * dot(nu, k[1:]), steepest(nu, band_masses(n, k, nu, b), mu)
    return 2 + 8 * G**3 / (27 * beta**2 * n**3)


def band_masses(n: int, k: list[int], nu: list[int], b: list[int]) -> list[int]:
    """GRID * Y_l for each band."""
    ratios = [ceil(Fraction(GRID * weight, scale)) for weight, scale in zip(nu, b)]
    tau, terms = list(accumulate(ratios[::-1]))[::-1], []
    for before, edge, tau_l in zip(k, k[1:], tau):
        x = PI * (before + 1) / n
        squares = edge * (edge + 1) * (2 * edge + 1) - before * (before + 1) * (2 * before + 1)
        F = 8 * PI**2 / n**3 * (1 - x**2 / 6 + x**4 / 120) ** 2 * (squares // 6)
        terms.append(ceil(tau_l * F))
    return list(map(mul, b, accumulate(terms)))


def steepest(nu: list[int], Y: list[int], mu: list[Fraction]) -> Fraction:
    """beta. Y and r are integers over GRID."""
    r = [floor(Fraction(GRID * GRID * weight, mass)) for weight, mass in zip(nu, Y)]
    nu_Y = list(map(mul, nu, Y))
    beta = max(mu[0] * sum(nu_Y) / GRID, 2 * sum(nu) / mu[-1])
    for ends in progress(list(zip(mu, mu[1:])), "pieces"):
        c = ends[0] * ends[1]
        above, below = c.numerator, GRID * c.denominator
        heavy = [mass * above > below for mass in Y]
        heavy_r = Fraction(dot(heavy, r), GRID)
        A = 2 * (dot(heavy, nu) - heavy_r / c)
        B = Fraction(sum(nu_Y) - dot(heavy, nu_Y), GRID) + heavy_r / c**2
        beta = max(beta, *(A / y + B * y for y in ends))
    return beta


def read_participation(value: Any, n: int) -> tuple[int, int, bool]:
    """k, b, and whether they stand for epochs."""
    where = "witness.participation"
    if type(value) is dict and "epochs" in value:
        (epochs,) = fields(value, where, "epochs")
        k = integer(epochs, f"{where}.epochs", 2)
        expect(n % k == 0, "the number of epochs must divide n")
        return k, n // k, True
    most, separation = fields(value, where, "most separation")
    k = integer(most, f"{where}.most", 2)
    b = integer(separation, f"{where}.separation", 1)
    expect((k - 1) * b < n, "that many participations do not fit in n steps")
    return k, b, False


def digest_name(rows: Rows, denominator: int) -> str:
    common = gcd(denominator, *(gcd(*row) for row in rows))
    digest = hashlib.sha256()
    for row in [[denominator], *rows]:
        line = ",".join(str(Decimal(x // common)) for x in row)  # Decimal writes any length.
        digest.update(f"{line}\n".encode())
    return f"sha256:{digest.hexdigest()}"


class Workload(Sequence[list[int]]):
    """The rows of the m x n matrix W~, and its error eta, as integers over d."""

    def __init__(self, value: Any, n: int) -> None:
        where = "witness.workload"
        (name,) = fields(value, where, "name", "parameter entries column")
        self.name = self.label = name
        self.m = self.n = n
        self.d, self.eta = (GRID, n) if name in ("decay", "momentum", "means") else (1, 0)
        self.given: Rows = []
        if name == "matrix":
            _, entries = fields(value, where, "name entries")
            self.given, self.d = matrix(entries, f"{where}.entries", 0, n)
            self.m = len(self.given)
            self.label = digest_name(self.given, self.d)
        elif name == "toeplitz":
            _, column = fields(value, where, "name column")
            column, self.d = sequence(column, f"{where}.column", n)
            self.given = [column]
            last = max((t for t, entry in enumerate(column) if entry), default=0)
            self.label = f"toeplitz:{digest_name([column[: last + 1]], self.d)}"
        elif name == "window":
            _, parameter = fields(value, where, "name parameter")
            self.width = integer(parameter, f"{where}.parameter", 1)
            self.label = f"window:{self.width}"
        elif name in ("decay", "momentum"):
            _, parameter = fields(value, where, "name parameter")
            self.rate = rational(parameter, f"{where}.parameter")
            expect(0 <= self.rate <= 1, f"{where}.parameter must be from 0 to 1")
            self.label = f"{name}:{self.rate}"
        else:
            expect(name in ("prefix", "means"), f"{where} has an unknown name")
            fields(value, where, "name")
        self.bits = bits([*self.given, [self.d]] if self.given else [[n * self.d]])

    @cached_property
    def first_column(self) -> list[int]:
        """Of a Toeplitz workload."""
        if self.name == "toeplitz":
            return self.given[0]
        if self.name == "prefix":
            return [1] * self.n
        if self.name == "window":
            return [int(t < self.width) for t in range(self.n)]
        above, below = self.rate.as_integer_ratio()
        added = GRID if self.name == "momentum" else 0
        z = [GRID]
        while len(z) < self.n:
            z.append(added + above * z[-1] // below)
        return z

    def __len__(self) -> int:
        return self.m

    def __getitem__(self, t: Any) -> Any:
        if t >= self.m:
            raise IndexError(t)
        if self.name == "matrix":
            return self.given[t]
        start = [GRID // (t + 1)] * (t + 1) if self.name == "means" else self.first_column[t::-1]
        return start + [0] * (self.n - t - 1)


def heaviest_by_rank(ranks: Iterable[Sequence[int]], b: int) -> list[int]:
    """At [p]: the largest sum of ranks[r][i], over r < p and steps i that rise together.

    The steps are at least b apart, and no value is negative.
    """
    totals = [0]
    best: list[int] = []  # At [i]: the largest sum so far that uses no step after i.
    for values in ranks:
        best = best or [0] * len(values)
        ending_here = map(add, values, chain(repeat(0, b), best))
        best = list(map(max, best, accumulate(ending_here, max)))
        totals.append(best[-1] if best else 0)
    return totals


def heaviest(values: Iterable[int], b: int) -> int:
    """The largest sum of any number of values that are at least b apart."""
    best = [0] * b
    for value in values:
        best.append(max(best[-1], best[-b] + value))
    return best[-1]


def absolute_gram(vectors: Rows) -> Iterator[list[int]]:
    """The rows of the matrix of |vectors[i] . vectors[j]|."""
    for row in product(vectors, transposed(vectors), "a Gram matrix"):
        yield list(map(abs, row))


def diagonal_bound(diagonal: list[int], problem: Problem) -> int:
    """V, when no entry of X off its diagonal counts."""
    k, b = problem.k, problem.b
    if problem.epochs:
        return max(sum(diagonal[first::b]) for first in range(b))
    if k * b >= len(diagonal):
        return heaviest(diagonal, b)
    return heaviest_by_rank(repeat(diagonal, k), b)[k]


def gram_bound(X: Iterable[list[int]], n: int, problem: Problem) -> int:
    """V, with Gaussian noise and a separation."""
    k, b = problem.k, problem.b
    parts = ((row[: max(i - b + 1, 0)], row[i], row[i + b :]) for i, row in enumerate(X))
    if k * b >= n:
        uncapped = (heaviest(early, b) + own + heaviest(late, b) for early, own, late in parts)
        return heaviest(uncapped, b)
    v = []
    for early, own, late in parts:
        before = heaviest_by_rank(repeat(early, k - 1), b)
        after = heaviest_by_rank(repeat(late, k - 1), b)
        v.append([own + before[p] + after[k - 1 - p] for p in range(k)])
    return heaviest_by_rank(zip(*v), b)[k]


class RightFactor:
    """R~ over d and its change x over d_x, and how to compute with matrices of R~'s form."""

    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        self.value, self.where, self.W, self.problem = value, where, W, problem
        self.R, self.d = self.read("right", 0, W.n)
        self.r = len(self.R)
        self.x, self.d_x = sequence(value["change"], f"{where}.change", W.n)

    def squared_sensitivities(self) -> tuple[Real, Real]:
        """The squares of the lower bound and of s."""
        steps = [j for j, entry in enumerate(self.x) if entry]
        require(max(map(abs, self.x)) <= self.d_x, "an entry of the change is outside [-1, 1]")
        require(self.problem.is_pattern(steps), "the steps of the change are not a pattern")
        shown = ratio(self.problem.squared_norm(self.changed()), (self.d * self.d_x) ** 2)
        return shown, ratio(self.s_squared(), self.d**2)

    def admit_programme(self, diagonal: bool) -> None:
        n, k, b, size = self.W.n, self.problem.k, self.problem.b, words(bits(self.R))
        each = dear(size, size) + (k if k * b < n else 1) * 4 * (STEP + 16 * size)
        rows = 1 if diagonal else k if self.problem.epochs else n
        limit("work", rows * n * each, "the sensitivity")

    # The rest is for matrices in full, and ToeplitzFactor replaces it.

    def read(self, name: str, height: int, width: int) -> tuple[Rows, int]:
        return matrix(self.value[name], f"{self.where}.{name}", height, width)

    def workload(self) -> Sequence[list[int]]:
        return self.W

    def times(self, left: Sequence[list[int]], right: Rows) -> Iterable[list[int]]:
        return product(left, right, "a product of matrices")

    def row_squares(self, rows: Iterable[list[int]]) -> list[int]:
        return squares(rows)

    def squared_size(self, rows: Rows) -> int:
        """The square of the norm that theta and nu take."""
        return sum(squares(rows))

    def changed(self) -> list[int]:
        return [entry for (entry,) in self.times(self.R, transposed([self.x]))]

    def s_squared(self) -> int:
        columns, problem, b = transposed(self.R), self.problem, self.problem.b
        self.admit_programme(diagonal=problem.noise == "laplace" or problem.k == 1)
        if problem.noise == "laplace":
            return diagonal_bound([sum(map(abs, column)) for column in columns], problem) ** 2
        if problem.epochs:
            return max(sum(map(sum, absolute_gram(columns[first::b]))) for first in range(b))
        if problem.k == 1:
            return max(squares(columns))
        return gram_bound(absolute_gram(columns), self.W.n, problem)


class ToeplitzFactor(RightFactor):
    """Each matrix is held as one row: its first column."""

    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        expect(W.name not in ("matrix", "means"), "a column needs a named workload, not means")
        known = value.get("sensitivity", "programme") == "programme"
        expect(known, f"{where}.sensitivity must be programme")
        super().__init__(value, where, W, problem)
        self.r, self.c = W.n, self.R[0]

    def read(self, name: str, height: int, width: int) -> tuple[Rows, int]:
        column, d = sequence(self.value[f"{name}_column"], f"{self.where}.{name}_column", self.W.n)
        return [column], d

    def workload(self) -> Rows:
        return [self.W.first_column]

    def times(self, left: Sequence[list[int]], right: Rows) -> Rows:
        return [convolution(left[0], right[0])]

    def row_squares(self, rows: Iterable[list[int]]) -> list[int]:
        return list(accumulate(x * x for x in chain.from_iterable(rows)))

    def squared_size(self, rows: Rows) -> int:
        return sum(map(abs, rows[0])) ** 2

    def changed(self) -> list[int]:
        return convolution(self.c, self.x)

    def s_squared(self) -> int:
        k, b = self.problem.k, self.problem.b
        envelope = list(map(abs, self.c))
        may_lose = self.problem.noise == "gaussian" and k > 1 and any(self.c[b:])
        if may_lose:
            envelope = list(accumulate(reversed(envelope), max))[::-1]
        uncapped = envelope[:b]  # What y would be if l had no bound.
        for entry in envelope[b:]:
            uncapped.append(entry + uncapped[-b])
        y = list(map(sub, uncapped, chain(repeat(0, k * b), uncapped)))
        if may_lose and "sensitivity" in self.value:
            return min(dot(y, y), self.programme())
        return self.problem.squared_norm(y)

    def programme(self) -> int:
        """V. Steps are counted from the end here, which maps patterns to patterns."""
        c, n = self.c, self.W.n
        self.admit_programme(diagonal=False)
        if not self.problem.epochs:
            return gram_bound(self.gram_rows(), n, self.problem)
        totals = list(accumulate(map(mul, c, c)))  # X[i][i], and then twice each X[i][i + lag].
        for lag in progress(range(self.problem.b, n, self.problem.b), "lags"):
            for i, entry in enumerate(accumulate(map(mul, c, c[lag:]))):
                totals[i] += 2 * abs(entry)
        return diagonal_bound(totals, self.problem)

    def gram_rows(self) -> Iterator[list[int]]:
        row = [0] * self.W.n
        for c_i in progress(self.c, "a Gram matrix"):
            row = [earlier + c_i * c_j for earlier, c_j in zip([0, *row], self.c)]
            yield list(map(abs, row))


def form_of(value: Any, where: str, other: str, number: str) -> type[RightFactor]:
    """The form of factors or of a ball. Each has one other matrix, and one number."""
    if type(value) is dict and "right_column" in value:
        fields(value, where, f"right_column {other}_column {number} change", "sensitivity")
        return ToeplitzFactor
    fields(value, where, f"right {other} {number} change")
    return RightFactor


class PaddedFactors:
    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        self.right = form_of(value, where, "left", "padding")(value, where, W, problem)
        self.L, self.d_L = self.right.read("left", W.m, self.right.r)
        self.g = rational(value["padding"], f"{where}.padding")

    def derive(self, W: Workload, problem: Problem) -> Derived:
        right, g, d = self.right, self.g, self.d_L * self.right.d
        require(g >= 0, "the padding is negative")
        shown, s_squared = right.squared_sensitivities()
        size = words(d.bit_length(), W.bits)
        limit("work", len(self.L) * W.n * dear(size, size), "the residual")
        misses = (
            [abs(w * d - x * W.d) + W.eta * d for x, w in zip(row, wanted)]
            for row, wanted in zip(right.times(self.L, right.R), right.workload())
        )
        own, e = right.row_squares(self.L), right.row_squares(misses)
        require(g > 0 or not any(e), "there is no padding, but the product is not exact")
        # Over d_L**2, u_t is own[t] + e[t] * above / below.
        above, below = (1 / (g * right.d * W.d) ** 2 if g else g).as_integer_ratio()
        top = max(below * square + above * error for square, error in zip(own, e))
        mean = ratio(below * sum(own) + above * sum(e), W.m)
        if problem.noise == "laplace":
            sigma = shifted(s_squared, add, Real(problem.k * g) ** 2)
        else:
            sigma = s_squared + Real(problem.k * g**2)
        scale = sigma * ratio(2, below * self.d_L**2)
        bounds = at_most(
            sensitivity=root(s_squared), max_se=scale * Real(top), mean_se=scale * mean
        )
        padding = 1 - root(s_squared / sigma).low if g else g
        return Derived(bounds | at_least(sensitivity=root(shown)), padding=padding)


class Ball:
    """Each Real here but theta is the square of the number that the format calls by its name."""

    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        self.right = form_of(value, where, "inverse", "radius")(value, where, W, problem)
        expect(self.right.r >= W.n, "the right factor of a ball needs at least n rows")
        self.S, self.d_S = self.right.read("inverse", W.n, W.n)
        self.delta = rational(value["radius"], f"{where}.radius")

    def singular_values(self) -> tuple[Real, Real]:
        """The lower and the upper sigma."""
        right, tall = self.right, self.right.r > self.right.W.n
        rows, one = list(right.times(right.R, self.S)), right.d * self.d_S
        if tall:
            rows, one = list(right.times(transposed(rows), rows)), one**2
        for i, row in enumerate(rows):
            row[i] -= one
        theta = root(ratio(right.squared_size(rows), one**2))
        require(theta.high < 1, "the inverse is too far from that of the right factor")
        power = 1 if tall else 2
        return (Real(1) - theta) ** power, (Real(1) + theta) ** power

    def derive(self, W: Workload, problem: Problem) -> Derived:
        right, delta = self.right, self.delta
        require(delta >= 0, "the radius is negative")
        shown, s = right.squared_sensitivities()
        nu = ratio(right.squared_size(self.S), self.d_S**2)
        tau = Real(delta**2 * right.r * W.n) * nu
        zeta = ratio(W.eta**2 * W.n, W.d**2) * nu
        mu = Real((delta * problem.k) ** 2 * problem.squared_norm([1] * right.r))
        sigma_low, sigma_high = self.singular_values()
        least, most = shifted(sigma_low, sub, tau), shifted(sigma_high, add, tau)
        require(least.low > 0, "the radius is too wide for this inverse")
        s_low, s_high = shifted(shown, sub, mu), shifted(s, add, mu)
        bounds = at_least(sensitivity=root(s_low)) | at_most(sensitivity=root(s_high))
        rows = right.row_squares(right.times(right.workload(), self.S))
        for name, square in ("max_se", Real(max(rows))), ("mean_se", ratio(sum(rows), W.m)):
            u = square / Real(W.d * self.d_S) ** 2
            bounds[name, ">="] = 2 * (s_low * shifted(u, sub, zeta) / most).low
            bounds[name, "<="] = 2 * (s_high * shifted(u, add, zeta) / least).high
        return Derived(bounds, radius=delta)


class Dual:
    """U, a and the rows of B, as integers. Their denominators cancel in both floors."""

    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        if type(value) is dict and "patterns" in value:
            U, a, patterns, changes = fields(value, where, "matrix row_weights patterns changes")
            patterns = listed(patterns, f"{where}.patterns", least=1)
            self.patterns = [integers(steps, "a pattern", least=1) for steps in patterns]
            self.B, _ = matrix(changes, f"{where}.changes", sum(map(len, self.patterns)))
        else:
            U, a, q = fields(value, where, "matrix row_weights column_weights")
            self.patterns = [[j] for j in range(W.n)]
            self.B = [[weight] for weight in sequence(q, f"{where}.column_weights", W.n)[0]]
        self.U, _ = matrix(U, f"{where}.matrix", W.m, len(self.patterns) * len(self.B[0]))
        self.a, _ = sequence(a, f"{where}.row_weights", W.m)
        self.places = [
            (c, j) for c, steps in enumerate(self.patterns) for j in steps
        ]  # Of B's rows.
        expect(all(0 <= j < W.n for _, j in self.places), "a pattern has a step outside the stream")

    def derive(self, W: Workload, problem: Problem) -> Derived:
        U, a, B, w = self.U, self.a, self.B, len(self.B[0])
        size = words(bits(U), bits([a]), bits(B), W.bits)
        each = dear(size, size) + w * (STEP + 16 * size**2)
        limit("work", W.m * (W.n * STEP + len(B) * each), "the dual's sum")
        require(any(map(any, U)) and any(a) and any(map(any, B)), "a part of the dual is all zeros")
        require(all(map(problem.is_pattern, self.patterns)), "a list of the dual is not a pattern")
        single = len(B) == len(self.patterns)
        require(single or problem.noise == "gaussian", "several steps need Gaussian noise")
        kappa = max(map(sum, absolute_gram(U if W.m < len(U[0]) else transposed(U))))
        q, total = [0] * len(self.patterns), 0
        for (c, _), square in zip(self.places, squares(B)):
            q[c] = max(q[c], square)
        for a_t, U_t, W_t in zip(progress(a, "the dual's sum"), U, W):
            for (c, j), row in zip(self.places, B):
                z = [a_t * x * y for x, y in zip(U_t[c * w : c * w + w], row)]
                total += W_t[j] * sum(z) - W.eta * sum(map(abs, z))
        shared = ratio(2 * max(total, 0) ** 2, W.d**2 * kappa * sum(q))
        for_max, for_mean = Real(dot(a, a)), Real(W.m * max(map(abs, a)) ** 2)
        return Derived(at_least(optimal_max_se=shared / for_max, optimal_mean_se=shared / for_mean))


class Thresholds:
    def __init__(self, value: Any, where: str, W: Workload, problem: Problem) -> None:
        X, weights, cuts = fields(value, where, "matrix weights cuts")
        self.omega = integers(weights, f"{where}.weights", least=1)
        self.t = [0, *integers(cuts, f"{where}.cuts")]
        self.X, _ = matrix(X, f"{where}.matrix", W.n, len(self.omega))

    def derive(self, W: Workload, problem: Problem) -> Derived:
        X, omega, t = self.X, self.omega, self.t
        size = words(2 * bits([omega, t]))
        limit("work", 16 * len(t) * (len(omega) + 8) * dear(size, size), "the table of cuts")
        require(problem.noise == "laplace", "thresholds need Laplace noise")
        require(min(omega) > 0, "a weight of the thresholds is not positive")
        require(rises(t), "the cuts do not increase from 0")
        require(t[-1] >= max(omega), "the cuts do not reach the largest weight")
        require(len(omega) <= min(W.m, W.n), "the Gram matrix of the thresholds is singular")
        f = [2 * t[1]]
        for before, cut, after in zip(t, t[1:], t[2:]):
            f.append(max(ceil(Fraction((cut + x) ** 2, 2 * x)) for x in (before, after) if x))
        X_squared = [[x * x for x in row] for row in X]
        excess = [[f_i * max(x - t_i, 0) ** 2 for f_i, t_i in zip(f, t)] for x in omega]
        needed = map(max, product(X_squared, excess, "the table of cuts"))
        w = sum(isqrt(x - 1) + 1 for x in needed if x)

        gram = absolute_gram(transposed(list(product(W, X, "a product of matrices"))))
        least = min(2 * row[k] - sum(row) for k, row in enumerate(gram))
        require(least > 0, "the Gram matrix of the thresholds has no dominant diagonal")
        blur = ratio(W.eta**2 * W.m * W.n * sum(squares(X)), W.d**2)
        sigma_squared = shifted(ratio(least, W.d**2), sub, blur)
        require(sigma_squared.low > 0, "the thresholds are lost in the workload's rounding")
        error = sigma_squared * ratio(16 * sum(omega) ** 3, 27 * W.m * w**2)
        return Derived(at_least(optimal_max_se=error, optimal_mean_se=error))


def workload(witness: Any) -> Derived:
    readers: Any = {"factors": PaddedFactors, "ball": Ball, "dual": Dual, "thresholds": Thresholds}
    optional = " ".join(["participation", *readers])
    n, stated, noise = fields(witness, "witness", "n workload noise", optional)
    n = integer(n, "witness.n", 1)
    limit("length", n, "witness.n")
    W = Workload(stated, n)
    expect(noise in NOISES, "witness.noise must be laplace or gaussian")
    problem = Problem(W.label, noise)
    if "participation" in witness:
        problem = Problem(W.label, noise, *read_participation(witness["participation"], n))
    expect(not ("factors" in witness and "ball" in witness), "witness has both factors and a ball")
    parts = [readers[x](witness[x], f"witness.{x}", W, problem) for x in readers if x in witness]
    expect(parts, "witness needs factors, a ball, a dual or thresholds")

    first, *floors = (part.derive(W, problem) for part in parts)
    bounds = exactly(n=Real(n)) | first.bounds
    for other in floors:
        bounds |= {key: max(x, bounds.get(key, x)) for key, x in other.bounds.items()}
    return Derived(bounds, problem, first.radius, first.padding)


def zero_one(witness: Any) -> Derived:
    names = "left_cutoff right_cutoff cover binomial_cutoff"
    r0, r1, cover, P = fields(witness, "witness", names, "optimum")
    r0, r1 = rational(r0, "witness.left_cutoff"), rational(r1, "witness.right_cutoff")
    cover = listed(cover, "witness.cover")
    pieces = [rationals(two(piece, "a piece of the cover"), "witness.cover") for piece in cover]
    P = integer(P, "witness.binomial_cutoff")
    limit("table", P, "witness.binomial_cutoff")
    bounds = zero_one_optimum(witness["optimum"]) if "optimum" in witness else {}

    require(r0 > 0, "the left cut-off is not positive")
    reached = r0
    for index, (x, y) in enumerate(pieces):
        require(x == reached, f"piece {index} does not start where the cover has reached")
        require(x < y, f"piece {index} is empty or reversed")
        reached = y
    require(reached == r1, "the cover does not end at the right cut-off")
    require(P >= 19, "the binomial cut-off is below 19")

    def kappa_cubes() -> Iterator[Real]:
        yield Real(r0**2) * (Real(1) + ln(1 + 1 / r0)) ** 3
        yield (Real(1) + ln(1 + r1)) ** 3 / Real(r1)
        for x, y in progress(pieces, "pieces"):
            intercept, slope = ln(1 + (x + y) / 2), ln(1 + 2 / (x + y))
            yield from ((intercept + Real(r) * slope) ** 3 / Real(r) for r in (x, y))

    kappa = root(largest(kappa_cubes()), 3)
    pairs = [(a, b) for a in range(1, isqrt(P) + 1) for b in range(1, (P - 1) // a**2 + 1)]
    cubes = (
        ln((1 + a + b) * comb(a + b, a)) ** 3 / Real(a * a * b)
        for a, b in progress(pairs, "binomials")
    )
    C = largest([root(largest(cubes), 3), kappa + ln(2 + P) / root(Real(P), 3)])
    bounds |= at_most(entropy_constant=kappa, binomial_constant=C)
    for_max, for_mean = (LN2 / kappa) ** 3, (LN2 / C) ** 3
    bounds |= at_least(zero_one_max_factor=root(for_max), zero_one_mean_factor=root(for_mean))
    constant = Real(2) * for_max
    bounds |= at_least(zero_one_max_constant=constant, zero_one_mean_constant=constant)
    return Derived(bounds)


def zero_one_optimum(value: Any) -> Bounds:
    values = fields(value, "witness.optimum", "n column_ones row_ones")
    n, a, b = (integer(x, "each field of witness.optimum", 1) for x in values)
    limit("table", a + b, "column_ones + row_ones")
    require(comb(a + b, a) > n, "the optimum's ones are too few for its length")
    for rival in progress(range(1, isqrt(a * a * b - 1) + 1), "rivals of the optimum"):
        ones = (a * a * b - 1) // rival**2
        require(comb(rival + ones, rival) <= n, f"{rival} ones a column beat the optimum")
    return exactly(n=Real(n), zero_one_max_se=Real(2 * a * a * b))


class Pair:
    """A 2x2 matrix, the product of its factors, and their squared max and mean costs."""

    def __init__(self, value: Any, where: str) -> None:
        target, left, right = fields(value, where, "matrix left right")
        rows, d = matrix(target, f"{where}.matrix", 2, 2)
        A, d_L = matrix(left, f"{where}.left", 2)
        B, d_R = matrix(right, f"{where}.right", len(A[0]), 2)
        self.matrix = [Fraction(x, d) for row in rows for x in row]
        self.product = [Fraction(dot(row, column), d_L * d_R) for row in A for column in zip(*B)]
        scale = Fraction(max(sum(map(abs, column)) for column in zip(*B)), d_L * d_R) ** 2
        norms = squares(A)
        self.squared_cost = {"max": scale * max(norms), "mean": scale * sum(norms) / 2}


# A polynomial maps monomials to non-zero integers. A monomial is its letters, sorted: "aad", "".
Polynomial = dict[str, int]
Term = tuple[int, list[Polynomial], bool]  # Its coefficient, its factors, and whether it is > 0.

CUBE = [{"": 1, letter: sign} for letter in "abcd" for sign in (-1, 1)]
DELTA_SQUARED = {"aadd": 1, "abcd": -2, "bbcc": 1}
GRAM = {"ps": 1, "gg": -1}


def combine(terms: Iterable[tuple[int, Polynomial]]) -> Polynomial:
    """The sum of coefficient * polynomial."""
    total: Polynomial = {}
    for coefficient, polynomial in terms:
        for monomial, x in polynomial.items():
            total[monomial] = total.get(monomial, 0) + coefficient * x
    return {monomial: x for monomial, x in total.items() if x}


def multiply(factors: Iterable[Polynomial]) -> Polynomial:
    result = {"": 1}
    for factor in factors:
        result = combine(
            (x, {"".join(sorted(monomial + other)): y for other, y in result.items()})
            for monomial, x in factor.items()
        )
    return result


def degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial), default=0)


class Inequality:
    """A bound beta, and the cases of a proof that a goal is >= 0 under fixed hypotheses."""

    def __init__(self, name: str, value: Any) -> None:
        bound, proof = fields(value, f"witness.{name}", "bound proof")
        self.name, self.beta = name, rational(bound, f"witness.{name}.bound")
        # The goal is (fixed + beta * scaled) / divisor. The first `strict` hypotheses are > 0.
        if name == "gram":
            self.variables, self.strict, divisor = "psg", 2, 1
            fixed, scaled = {"s": 2, "p": 1, "g": -2}, combine([(-2, GRAM)])
            last = combine([(1, {"": 1, "g": -2, "gg": 1}), (-1, GRAM)])
            hypotheses = [{"p": 1}, GRAM, {"": 1, "p": -1}, last]
        elif name == "psi":
            self.variables, self.strict, divisor = "abcd", 0, 2
            squares = {"aa": 1, "ac": -2, "cc": 2, "bb": 1, "bd": -2, "dd": 2}
            fixed, scaled = combine([(2, squares), (-3, DELTA_SQUARED)]), {"": -2}
            hypotheses = CUBE
        else:
            self.variables, self.strict, divisor = "abcdm", 0, 1
            fixed, scaled = combine([(-1, DELTA_SQUARED)]), {"m": 1}
            last = {"m": 1, "aa": -1, "ac": -2, "cc": -1, "bb": -1, "bd": -2, "dd": -1}
            hypotheses = [*CUBE, {"m": 1, "aa": -1, "bb": -1}, last]
        self.goal = combine([(self.beta.denominator, fixed), (self.beta.numerator, scaled)])
        self.goal_denominator = self.beta.denominator * divisor
        self.work = 0
        self.cases = list(self.read_proof(proof, hypotheses, 0))

    def read_polynomial(self, value: Any) -> Polynomial:
        where = f"a polynomial in witness.{self.name}"
        expect(type(value) is dict, f"{where} must be an object")
        limit("table", len(value), f"the number of monomials of {where}")
        polynomial = {}
        for spelling, coefficient in value.items():
            limit("degree", spelling.count("*") + 1, f"the degree of {where}")
            letters = "".join(letter * spelling.count(letter) for letter in self.variables)
            expect(spelling == ("*".join(letters) or "1"), f"{where} has a misspelled monomial")
            polynomial["".join(sorted(letters))] = integer(coefficient, where)
        expect(all(polynomial.values()), f"{where} has a zero coefficient")
        return polynomial

    def read_term(self, value: Any, hypotheses: list[Polynomial]) -> Term:
        where = f"a term in witness.{self.name}"
        coefficient, numbers, square = fields(value, where, "coefficient hypotheses square")
        coefficient, square = integer(coefficient, where), self.read_polynomial(square)
        numbers = integers(numbers, f"hypotheses of {where}", "degree")
        in_force = all(0 <= number < len(hypotheses) for number in numbers)
        expect(in_force, f"{where} uses a hypothesis that is not in force")
        factors = [square, square, *(hypotheses[number] for number in numbers)]
        limit("degree", sum(map(degree, factors)), f"the degree of {where}")
        monomials, reached, length = 1, 0, coefficient.bit_length()
        for factor in [*factors, self.goal]:
            own = bits([[0, *factor.values()]])
            monomials, reached = monomials * max(len(factor), 1), reached + degree(factor)
            self.work += monomials * 2 * dear(words(length), words(own))
            monomials = min(monomials, comb(reached + len(self.variables), reached))
            length += own
        limit("work", self.work, f"the proof of {self.name}")
        strict = all(number < self.strict for number in numbers)
        return coefficient, factors, coefficient > 0 and strict and list(square) == [""]

    def read_proof(
        self, value: Any, hypotheses: list[Polynomial], depth: int
    ) -> Iterator[list[list[Term]]]:
        where = f"a proof in witness.{self.name}"
        limit("nesting", depth, f"the depth of {where}")
        if type(value) is dict and "split" in value:
            f, nonnegative, nonpositive = fields(value, where, "split nonnegative nonpositive")
            f = self.read_polynomial(f)
            yield from self.read_proof(nonnegative, [*hypotheses, f], depth + 1)
            yield from self.read_proof(nonpositive, [*hypotheses, combine([(-1, f)])], depth + 1)
        else:
            yield [
                [self.read_term(term, hypotheses) for term in listed(terms, f"terms of {where}")]
                for terms in fields(value, where, "multiplier terms")
            ]

    def proved_bound(self) -> Fraction:
        for index, (multiplier, terms) in enumerate(progress(self.cases, "cases")):
            where = f"case {index} of {self.name}"
            require(all(x >= 0 for x, _, _ in multiplier + terms), f"{where} has a negative term")
            require(any(strict for _, _, strict in multiplier), f"{where} may multiply by zero")
            left = combine((x, multiply([*factors, self.goal])) for x, factors, _ in multiplier)
            right = combine(
                (x * self.goal_denominator, multiply(factors))
                for x, factors, _ in progress(terms, "terms")
            )
            require(left == right, f"the identity in {where} is false")
        return self.beta


def non_norm(witness: Any) -> Derived:
    t2, parts, *_ = fields(witness, "witness", "t2 parts gram psi determinant")
    t2 = Pair(t2, "witness.t2")
    parts = [Pair(part, f"witness.parts[{i}]") for i, part in enumerate(two(parts, "the parts"))]
    inequalities = [Inequality(name, witness[name]) for name in ("gram", "psi", "determinant")]

    require(all(x.product == x.matrix for x in [t2, *parts]), "LR is not the matrix in a pair")
    require(t2.matrix == [1, 0, 1, 1], "the matrix of the pair t2 is not T_2")
    total = list(map(add, parts[0].matrix, parts[1].matrix))
    require(total == [2, 0, 2, 2], "the parts do not add up to 2 T_2")
    gram, psi, determinant = (inequality.proved_bound() for inequality in inequalities)

    bounds = {("psi_minimum", ">="): psi} | at_most(determinant_ratio=root(Real(determinant)))
    for cost, least in ("max", 2 / determinant), ("mean", max(gram, Fraction(0))):
        apart = root(Real(parts[0].squared_cost[cost])) + root(Real(parts[1].squared_cost[cost]))
        bounds[f"t2_{cost}_cost_squared", ">="] = least
        bounds[f"t2_{cost}_cost_squared", "<="] = t2.squared_cost[cost]
        bounds[f"triangle_gap_{cost}", ">="] = 2 * root(Real(least)).low - apart.high
    return Derived(bounds)


TWIN = "(optimal_)?(max|mean)"  # How the name of an error starts, and that of its cost.
KINDS: dict[str, Callable[[Any], Derived]] = {
    "factorization": factorization,
    "cascade": cascade,
    "budgeted-cascade": budgeted_cascade,
    "smooth-tree": smooth_tree,
    "mechanism": mechanism,
    "lower-bound": lower_bound,
    "workload": workload,
    "zero-one": zero_one,
    "non-norm": non_norm,
}


def with_twins(derived: Derived) -> Derived:
    """Each error gives its cost. It stays an error only for counting."""
    bounds = dict(derived.bounds)
    for (name, side), error in derived.bounds.items():
        if re.fullmatch(f"{TWIN}_se", name):
            cost = root(Real(error / 2))
            bounds[name.replace("_se", "_cost"), side] = cost.high if side == "<=" else cost.low
            if derived.about != COUNTING:
                del bounds[name, side]
    return derived._replace(bounds=bounds)


# ---- Claims ----

# What each quantity means. {} stands for "at most 0.071" or the like, and @ for max or mean.
SENTENCES = {
    "n": "The length of the stream is {}.",
    "right_norm": "At {n}, every column of some factorization's R has l1 norm {}.",
    "left_max_norm": "At {n}, every row of some factorization's L has l2 norm {}.",
    "left_frobenius_norm": "At {n}, some factorization's L has Frobenius norm {}.",
    "@_se": "At {n}, {mechanism} has a @ squared error of {} / eps^2.{padding}",
    "base_@_constant": "At {n}, some factorization's @_se / log2(n)^3 is {}.",
    "@_constant": "At lengths N -> infinity, some factorizations have a @ squared error of"
    " {} * log2(N)^3 / eps^2 * (1 + o(1)).",
    "optimal_@_se": "At {n}, every real factorization has a @ squared error of {} / eps^2.",
    "optimal_@_constant": "At lengths N -> infinity, every real factorization has a @ squared"
    " error of {} * log2(N)^3 / eps^2 * (1 - o(1)).",
    "sensitivity": "For {problem}, at {n}, {R} has a sensitivity of {}.",
    "@_cost": "For {problem}, at {n}, {mechanism} has a @ cost of {}.{padding}",
    "optimal_@_cost": "For {problem}, at {n}, every real factorization has a @ cost of {}.",
    "entropy_constant": "For all r > 0, ln(1+r) + r ln(1+1/r) is {} * r^(1/3).",
    "binomial_constant": "For all integers a, b >= 1, ln((1+a+b) C(a+b, a)) is {} * (a^2 b)^(1/3).",
    "zero_one_max_factor": "For n >= 2, every 0/1 factorization has a max cost of"
    " {} * log2(n-1)^(3/2).",
    "zero_one_mean_factor": "For n >= 2, every 0/1 factorization has a mean cost of"
    " {} * sqrt(1 - 1/n) * log2(n-1)^(3/2).",
    "zero_one_@_constant": "At lengths N -> infinity, every 0/1 factorization has a @ squared"
    " error of {} * log2(N)^3 / eps^2 * (1 - o(1)).",
    "zero_one_max_se": "At {n}, the best 0/1 factorization has a max squared error of {} / eps^2.",
    "t2_@_cost_squared": "Over all inner dimensions, the square of the @ cost of T_2 is {}.",
    "triangle_gap_@": "The @ cost of 2 T_2, less the @ costs of its two parts, is {}.",
    "psi_minimum": "For x, y in [-1, 1]^2, |y|^2 + |x-y|^2 - (3/2) det(x, y)^2 is {}.",
    "determinant_ratio": "For x, y in the plane, |det(x, y)| is"
    " {} * max(|x|_inf, |y|_inf) * max(|x|, |x+y|).",
}
MEANINGS = {
    name.replace("@", metric): sentence.replace("@", metric)
    for name, sentence in SENTENCES.items()
    for metric in ("max", "mean")
}
RELATIONS = {"<=": "at most", ">=": "at least", "=": "exactly"}
QUANTITY = "|".join(MEANINGS)
CLAIM = rf"({QUANTITY}) (<=|>=|=) (-?(?:0|[1-9][0-9]*)(?:\.[0-9]+|/[1-9][0-9]*)?)"


class Claim(NamedTuple):
    name: str
    relation: str
    number: Fraction
    text: str

    def follows_from(self, bounds: Bounds) -> bool:
        upper, lower = bounds.get((self.name, "<=")), bounds.get((self.name, ">="))
        below = upper is not None and upper <= self.number
        above = lower is not None and lower >= self.number
        return {"<=": below, ">=": above, "=": below and above}[self.relation]

    def in_words(self, derived: Derived) -> str:
        R, mechanism, padding = "the witness's R", "some factorization", ""
        if derived.radius is not None:
            R = f"every R within {rounded(derived.radius, '>=', 3)} of the witness's in each entry"
            mechanism = f"{R}, with its best L,"
        elif derived.padding is not None:
            padding = (
                f" Padding is up to {rounded(100 * derived.padding, '<=', 3)}% of its sensitivity."
                " This is not a cost of the witness's R alone, unless nothing is padded."
            )
        amount = f"{RELATIONS[self.relation]} {self.text.rpartition('=')[2].strip()}"
        subjects = {"R": R, "mechanism": mechanism, "padding": padding, "problem": derived.about}
        return MEANINGS[self.name].format(amount, n=f"n = {derived.length()}", **subjects)


def read_claim(text: Any) -> Claim:
    match = re.fullmatch(CLAIM, text) if type(text) is str else None
    if match is None:
        raise Unreadable(f"{str(text)[:80]!r} is not a claim about a known quantity")
    return Claim(match[1], match[2], exact(match[3], "a claim"), text)


class Verdict(NamedTuple):
    status: int
    problem: str
    claims: Sequence[Claim] = ()
    derived: Derived = Derived({})
    kind: str = ""


def first_version(kind: str, witness: Any, claims: list[Claim]) -> int:
    """The lowest version of the format that has all of these. The witness is not yet read."""
    names = [claim.name for claim in claims]
    parts = witness if type(witness) is dict else {}
    inner = [part for part in parts.values() if type(part) is dict]
    new_fields = {"rule", "ball", "thresholds", "patterns", "sensitivity", "column"}
    twin = f"{TWIN}_se" if kind == "workload" else f"{TWIN}_cost"
    if new_fields.intersection(chain(parts, *inner)) or any(re.fullmatch(twin, x) for x in names):
        return 4
    if kind == "workload" or "sensitivity" in names:
        return 3
    if kind == "lower-bound" or "top" in parts or any(x.startswith("optimal_") for x in names):
        return 2
    return 1


def judge(data: bytes) -> Verdict:
    claims: list[Claim] = []
    try:
        document = read_json(data)
        ours = type(document) is dict and document.get("format") == "certify"
        cure = "if it only shares a folder with some, name those files"
        expect(ours, f'it lacks "format": "certify", so it is not a certificate; {cure}')
        version = integer(document.get("version"), "version", 1)
        expect(version <= 4, "the format's version is above 4, so a newer release is needed")
        names = "format version kind claims witness"
        _, _, kind, texts, witness = fields(document, "the certificate", names, "title")
        expect(type(document.get("title", "")) is str, "the title must be a string")
        expect(type(kind) is str and kind in KINDS, f"the kind must be one of {', '.join(KINDS)}")
        claims = [read_claim(text) for text in listed(texts, "the list of claims", "claims", 1)]
        needed = first_version(kind, witness, claims)
        expect(version >= needed, f"its kind, witness or claims need format version {needed}")
        derived = with_twins(KINDS[kind](witness))
        if all(claim.follows_from(derived.bounds) for claim in claims):
            return Verdict(VERIFIED, "", claims, derived, kind)
        return Verdict(REJECTED, "a claim is not established", claims, derived, kind)
    except Rejected as error:
        return Verdict(REJECTED, str(error), claims)
    except Unreadable as error:
        return Verdict(UNREADABLE, str(error))
    except Exception as error:
        return Verdict(UNREADABLE, f"the check could not finish: {error!r}")


# ---- The command line ----

WORKLOADS = "prefix, window:W, decay:A, momentum:B, means, sha256:DIGEST or toeplitz:sha256:DIGEST"
LOOKALIKES = {  # What text that is pasted from a paper has, and the ASCII that it stands for.
    **dict.fromkeys(map(ord, "\u2212\u2013"), "-"),
    **dict.fromkeys(map(ord, "\ufeff\u200b"), " "),
    **dict.fromkeys(map(ord, "\u2264\u2a7d\u2266"), "<="),
    **dict.fromkeys(map(ord, "\u2265\u2a7e\u2267"), ">="),
}


def plain(text: str) -> str:
    """Printable ASCII, so that no file can forge a line of the output or steer the terminal."""
    return text.encode("unicode_escape").decode("ascii")


def say(*lines: str, error: bool = False) -> None:
    """Print. A reader that leaves, as `head` does, changes no verdict."""
    stream = sys.stderr if error else sys.stdout
    try:
        print(*map(plain, lines), sep="\n", file=stream, flush=True)
    except OSError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Spares the last flush too.
        if failure.errno not in (errno.EPIPE, errno.EINVAL):
            raise


def rounded(number: Fraction, side: str, precision: int = 12) -> str:
    """So many digits, rounded outward. A whole number of up to 256 bits is given in full."""
    p, q = number.numerator, number.denominator
    if q == 1 and p.bit_length() <= 256:
        return str(p)
    # Decimal is slow to convert huge integers, so shorten the quotient first, also outward.
    places = 20 + (q.bit_length() - p.bit_length()) * 30103 // 100000
    p, q = p * 10 ** max(places, 0), q * 10 ** max(-places, 0)
    digits, rounding = (-(-p // q), ROUND_CEILING) if side == "<=" else (p // q, ROUND_FLOOR)
    context = Context(precision, rounding, MIN_EMIN, MAX_EMAX)
    return f"{context.plus(Decimal(f'{digits}e{-places}')):g}"


def check_file(path: str) -> tuple[Verdict, list[str]]:
    """The verdict, and the lines that head its description."""
    try:
        limit("file_bytes", os.path.getsize(path), "the file")
        data = bytearray()
        with open(path, "rb") as file:  # A pipe has no size, so count while reading too.
            for piece in iter(partial(file.read, 2**20), b""):
                data += piece
                limit("file_bytes", len(data), "the file")
        verdict, digest = judge(bytes(data)), hashlib.sha256(data).hexdigest()
    except (OSError, Unreadable) as error:
        verdict, digest = Verdict(UNREADABLE, str(error)), ""
    lines = [f"{('VERIFIED', 'REJECTED', 'UNREADABLE')[verdict.status]}  {path}"]
    lines += [f"  SHA-256  {digest}"] if digest else []
    if verdict.derived.bounds:
        n = verdict.derived.length()
        lines += [f"  for      {verdict.derived.about}" + (f", at n = {n}" if n else "")]
    lines += [f"  reason   {verdict.problem}"] if verdict.problem else []
    return verdict, lines


def details(verdict: Verdict) -> Iterator[str]:
    for claim in verdict.claims:
        if claim.follows_from(verdict.derived.bounds):
            yield f"  claim    {claim.text}"
            yield f"           {claim.in_words(verdict.derived)}"
        else:
            yield f"  claim    {claim.text}  NOT ESTABLISHED"
    whose = "some factorization" if verdict.derived.radius is None else "every R in the ball"
    for (name, side), number in sorted(verdict.derived.bounds.items()):
        remark = f", for {whose}" if re.fullmatch("(max|mean)_(se|cost)", name) else ""
        yield f"  derived  {name} {side} {rounded(number, side)}{remark}"


def certificates_in(folder: str, seen: set[str]) -> Iterator[str]:
    """The .json and .json.gz files in a folder and below, hidden ones aside."""
    seen.add(os.path.realpath(folder))
    for name in sorted(name for name in os.listdir(folder) if not name.startswith(".")):
        path = os.path.normpath(os.path.join(folder, name))
        if not os.path.isdir(path):
            yield from [path] if name.lower().endswith((".json", ".json.gz")) else []
        elif os.path.realpath(path) not in seen:
            yield from certificates_in(path, seen)


def typed_term(text: str) -> Fraction:
    """A decimal or a power, with no sign."""
    match = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:([eE]|\^|\*\*)([+-]?[0-9]{1,9}))?", text)
    if match is None:
        raise Unreadable(f"{text[:80]!r} is not a number; write it like 12, 0.5, 1/3, 1e6 or 2^20")
    value, exponent = exact(match[1], "a flag"), int(match[3] or 0)
    if match[2] in ("^", "**"):
        expect(value or exponent >= 0, f"{text[:80]!r} divides by zero")
        size = log10(max(value.as_integer_ratio())) * abs(exponent)
        limit("digits", int(size) + 1, "a power in a flag")
        return value**exponent
    whole, _, places = match[1].partition(".")
    limit("digits", max(len(whole) + exponent, len(places) - exponent), "a number in a flag")
    return value * Fraction(10) ** exponent


def typed_number(text: str) -> Fraction:
    """A number as people type it: 0.5, 1/3, 1e6, 1_000_000 or 2^20."""
    compact = re.sub(r"(?<=[0-9])_(?=[0-9])", "", text.translate(LOOKALIKES).strip())
    above, slash, below = re.sub("^[+-]", "", compact).partition("/")
    divisor = typed_term(below.lstrip()) if slash else 1
    expect(divisor, f"{text[:80]!r} divides by zero")
    return typed_term(above.rstrip()) / (-divisor if compact.startswith("-") else divisor)


def typed_claim(text: str) -> Claim:
    spelled = text.replace("==", "=").translate(LOOKALIKES)
    match = re.fullmatch(r"\s*(\w+)\s*(<=|>=|=)(.*)", spelled)
    if match is None:
        raise Unreadable(f"{text[:80]!r} is not a quantity, then <=, >= or =, then a number")
    near = get_close_matches(match[1].lower().replace("mse", "mean_se"), MEANINGS, 1) or MEANINGS
    expect(match[1] in MEANINGS, f"no quantity is called {match[1][:80]}; try {', '.join(near)}")
    return Claim(match[1], match[2], typed_number(match[3]), spelled)


def typed_count(text: str) -> int:
    value = typed_number(text)
    expect(value >= 1 and value.denominator == 1, f"{text[:80]!r} is not a whole number from 1 up")
    return int(value)


def typed_limit(setting: str) -> tuple[str, int]:
    name, _, text = map(str.strip, setting.partition("="))
    expect(name in LIMITS, f"--limit takes NAME=N, with a NAME among {', '.join(LIMITS)}")
    return name, typed_count(text)


def typed_workload(text: str) -> str:
    """The label that a verdict gives to this workload."""
    if re.fullmatch("prefix|means|(toeplitz:)?sha256:[0-9a-f]{64}", text):
        return text
    name, _, parameter = text.partition(":")
    if name == "window":
        return f"window:{typed_count(parameter)}"
    expect(name in ("decay", "momentum"), f"--workload takes {WORKLOADS}")
    rate = typed_number(parameter)
    expect(0 <= rate <= 1, f"--workload {name}: takes a number from 0 to 1")
    return f"{name}:{rate}"


class StatedProblem:
    """The problem that the flags state. Its k and b may depend on the length."""

    def __init__(self, options: argparse.Namespace, counts: list[int | None]) -> None:
        most, separation, epochs = counts
        expect(options.noise in (None, *NOISES), "--noise takes laplace or gaussian")
        clash = epochs and (most or separation)
        expect(not clash, "--epochs does not go with --participations or --separation")
        workload = "prefix" if options.workload is None else typed_workload(options.workload)
        self.single = Problem(workload, options.noise or "laplace")
        self.given = any([options.workload, options.noise, most, separation, epochs])
        self.most = most if separation else most or 1  # None stands for as many as fit.
        self.b, self.epochs = separation or 1, epochs or 1

    def at(self, n: int) -> Problem:
        if self.epochs > 1:
            return self.single._replace(k=self.epochs, b=n // self.epochs, epochs=True)
        k = min(self.most or n, (n - 1) // self.b + 1)
        return self.single._replace(k=k, b=self.b) if k > 1 else self.single

    def is_that_of(self, verdict: Verdict) -> bool:
        if verdict.kind == "workload":
            return verdict.derived.about == self.at(verdict.derived.length() or 0)
        # The other kinds may speak of all long streams, where a second participation fits.
        return self.single == COUNTING and self.most == self.epochs == 1

    def answer(self, path: str, derived: Derived, wanted: list[Claim]) -> Iterator[str]:
        n, k = derived.length(), derived.about.k
        yield f"Requirements met by {path}:"
        yield f"  It is for {derived.about}" + (f", at n = {n}." if n else ".")
        if self.epochs == 1 and k < (self.most or 2):
            yield f"  Only {k} of the participations that were asked can fit in n = {n} steps."
        yield from (f"  {claim.text}. {claim.in_words(derived)}" for claim in wanted)


def run(options: argparse.Namespace) -> int:
    texts = options.participations, options.separation, options.epochs
    counts = [None if text is None else typed_count(text) for text in texts]
    LIMITS.update(options.limit)
    stated = StatedProblem(options, counts)
    wanted = [typed_claim(text) for text in options.require]

    files: dict[str, str] = {}
    for path in options.paths or [os.path.dirname(__file__) or "."]:
        found = list(certificates_in(path, set())) if os.path.isdir(path) else [path]
        expect(found, f"{path}: the folder holds no certificate (.json or .json.gz)")
        files.update((os.path.realpath(file), file) for file in found)
    names = [claim.name for claim in wanted]
    if len(files) > 1 and "n" not in names and not stated.single.workload.startswith("sha256:"):
        open_ended = any(x.endswith(("_norm", "_se", "_cost", "sensitivity")) for x in names)
        expect(not open_ended, "among several certificates, add a requirement on n")

    asked = bool(wanted) or stated.given
    statuses, near_misses = [], []
    answer: list[str] = []
    for path in files.values():
        verdict, heading = check_file(path)
        statuses.append(verdict.status)
        if verdict.status != VERIFIED or not wanted:
            say(*heading, *details(verdict), "")
        met = all(claim.follows_from(verdict.derived.bounds) for claim in wanted)
        if asked and met and verdict.status == VERIFIED and not answer:
            if stated.is_that_of(verdict):
                answer = list(stated.answer(path, verdict.derived, wanted))
                if wanted:
                    say(*heading, "")
            else:
                flags = verdict.derived.about.flags()
                near_misses.append(f"{path} is for another problem: {flags}")
    say(f"{statuses.count(VERIFIED)} of {len(statuses)} verified.")
    if answer:
        say("", *answer)
    elif asked:
        say("", "Requirements NOT MET by any one verified certificate for the stated problem:")
        say(*(f"  {claim.text}" for claim in wanted), *near_misses)
    return max(*statuses, REJECTED if asked and not answer else VERIFIED)


def main(arguments: Sequence[str] | None = None) -> int:
    raw = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=raw, allow_abbrev=False)
    parser.add_argument("paths", nargs="*", metavar="PATH", help="a certificate or a folder")
    ask = 'your own question, such as "mean_constant <= 0.071"; one certificate must meet all'
    parser.add_argument("--require", action="append", default=[], metavar="CLAIM", help=ask)
    lift = f"change one of: {', '.join(LIMITS)}"
    lift = f"NAME=N, to change one of: {', '.join(LIMITS)}"
    parser.add_argument("--limit", action="append", default=[], type=typed_limit, help=lift)
    flag = parser.add_argument_group("the problem that one certificate must be for").add_argument
    flag("--workload", help=WORKLOADS)
    flag("--noise", type=str.lower, help=" or ".join(NOISES))
    flag("--participations", metavar="K", help="a person touches at most K steps")
    flag("--separation", metavar="B", help="those steps are at least B apart")
    flag("--epochs", metavar="K", help="K passes over the data, in one order")
    try:
        options, unknown = parser.parse_known_intermixed_args(arguments)
        expect(not unknown, f"unknown: {' '.join(unknown)}; a claim of yours goes after --require")
        return run(options)
    except (OSError, Unreadable) as error:
        say(f"check.py: error: {error}", error=True)
        return UNREADABLE


if __name__ == "__main__":
    sys.exit(main())
