"""The matrix W of a problem, and the matrix W̃ near it with which the rule computes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from hashlib import sha256
from math import gcd

from flint import fmpz

from .bounds import Progress, spelled_exactly
from .limits import words
from .products import Rows, convolution, product_rows
from .reader import Matrix, Node

GRID = 2**128  # the denominator of W̃, where it is not W itself
ENCLOSED = ("decay", "momentum", "means")  # their exact entries have long denominators
TOEPLITZ = ("prefix", "window", "decay", "momentum", "toeplitz")


@dataclass(frozen=True)
class Workload:
    """Over `denominator`, W̃ is `rows()` and η is `error`."""

    name: str
    parameter: Fraction | None
    entries: Matrix | None  # of the workload "matrix", or as one row the column of "toeplitz"
    height: int
    width: int

    @property
    def denominator(self) -> int:
        if self.entries is not None:
            return self.entries.denominator
        return GRID if self.name in ENCLOSED else 1

    @property
    def error(self) -> int:
        return self.width if self.name in ENCLOSED else 0

    def words(self) -> int:
        """Return about the machine words in an entry of W̃."""
        return words(self.denominator) if self.entries is None else self.entries.words()

    def rows(self) -> Iterator[list[int]]:
        n = self.width
        if self.name == "matrix" and self.entries is not None:
            yield from self.entries.rows
        elif self.name == "means":
            yield from ([GRID // count] * count + [0] * (n - count) for count in range(1, n + 1))
        else:
            column = self.first_column()
            yield from (column[t::-1] + [0] * (n - 1 - t) for t in range(n))

    def times(self, matrix: Rows, progress: Progress) -> Iterable[Sequence[int]]:
        """Return the rows of W̃ times a matrix. A Toeplitz W̃ is convolved, which is quicker."""
        if self.name not in TOEPLITZ:
            return product_rows(list(self.rows()), matrix, progress)
        own = self.first_column()
        columns = (convolution(own, list(column)) for column in zip(*matrix, strict=True))
        return zip(*columns, strict=True)

    def first_column(self) -> list[int]:
        """It determines W̃, for the names in TOEPLITZ."""
        if self.entries is not None:
            return self.entries.rows[0]
        if self.parameter is None:
            return [1] * self.width
        top, bottom = self.parameter.as_integer_ratio()
        if self.name == "window":
            return [int(lag < top) for lag in range(self.width)]
        added = GRID if self.name == "momentum" else 0
        column = [GRID]
        while len(column) < self.width:
            column.append(added + column[-1] * top // bottom)
        return column

    def label(self) -> str:
        """The name of W in a verdict. Two workloads of one width and one label are equal."""
        if self.name == "toeplitz":
            column = self.first_column()
            last = max((lag for lag, entry in enumerate(column) if entry != 0), default=0)
            return f"toeplitz:sha256:{digest(Matrix([column[: last + 1]], self.denominator))}"
        if self.entries is not None:
            return f"sha256:{digest(self.entries)}"
        if self.parameter is None:
            return self.name
        return f"{self.name}:{spelled_exactly(self.parameter)}"


def digest(matrix: Matrix) -> str:
    """Return the SHA-256 of the matrix in lowest terms, so that its spelling does not matter."""
    common = gcd(matrix.denominator, *(gcd(*row) for row in matrix.rows))
    hashed = sha256()
    for row in ([matrix.denominator], *matrix.rows):
        line = ",".join(str(fmpz(entry // common)) for entry in row)
        hashed.update(f"{line}\n".encode())
    return hashed.hexdigest()


def read(node: Node, n: int) -> Workload:
    """Read a named or a given workload for a stream of n steps."""
    name = node["name"].text()
    if name == "matrix":
        node.allow("name", "entries")
        entries = node["entries"].matrix()
        if entries.width != n:
            node["entries"].refuse(f"expected n = {n} columns, found {entries.width}")
        return Workload(name, None, entries, entries.height, n)

    if name == "toeplitz":
        node.allow("name", "column")
        return Workload(name, None, node["column"].sequence(n), n, n)

    if name in ("prefix", "means"):
        node.allow("name")
        return Workload(name, None, None, n, n)

    if name not in ("window", "decay", "momentum"):
        node["name"].expected("prefix, window, decay, momentum, means, toeplitz or matrix")
    node.allow("name", "parameter")
    if name == "window":
        parameter = Fraction(node["parameter"].integer(least=1))
    else:
        parameter = node["parameter"].rational()
        if not 0 <= parameter <= 1:
            node["parameter"].expected("a number from 0 to 1")
    return Workload(name, parameter, None, n, n)
