"""Typed access to a certificate's JSON. Each value has one spelling; each error has a place."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import NoReturn

from flint import fmpz

from .decoding import LARGEST_BARE_INTEGER, BadNumber
from .errors import InputError, quoted
from .limits import Limits, words

LONG_INTEGER = re.compile(r"-?[1-9][0-9]*")
FRACTION = re.compile(r"(-?[1-9][0-9]*)/([1-9][0-9]*)")


@dataclass(frozen=True)
class Matrix:
    """This is the rational matrix `rows` / `denominator`."""

    rows: list[list[int]]
    denominator: int

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def row(self, index: int) -> list[int]:
        """Read as a table that repeats without end."""
        return self.rows[index % len(self.rows)]

    def over(self, denominator: int) -> "Matrix":
        """The same matrix, over a multiple of its denominator."""
        factor = denominator // self.denominator
        return Matrix([[factor * entry for entry in row] for row in self.rows], denominator)

    def words(self) -> int:
        """The machine words in the longest of its integers."""
        return words(max(self.denominator, *(max(map(abs, row)) for row in self.rows)))


def read_digits(digits: str, limits: Limits, place: str) -> int:
    """Return the value of ASCII digits, perhaps signed, that a pattern has already matched."""
    limits.enforce("digits", len(digits.lstrip("-")), f"{place}: the length of a number")
    return int(fmpz(digits))  # int() alone stops at 4,300 digits


@dataclass(frozen=True)
class Node:
    """A node is a JSON value that knows where in the file it stands."""

    value: object
    place: str
    limits: Limits

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place or 'the certificate'}: {problem}")

    def expected(self, what: str) -> NoReturn:
        match self.value:
            case BadNumber(token):
                found = f"the number {quoted(token)}"
            case str(text):
                found = f"the string {quoted(text)}"
            case list(values):
                found = f"a list of {len(values)}"
            case dict():
                found = "an object"
            case other:
                found = json.dumps(other)
        self.refuse(f"expected {what}, found {found}")

    def enforce(self, limit: str, size: int, what: str) -> None:
        self.limits.enforce(limit, size, f"{self.place}: {what}")

    def mapping(self) -> dict[str, object]:
        if not isinstance(self.value, dict):
            self.expected("an object")
        return self.value

    def __contains__(self, name: str) -> bool:
        return name in self.mapping()

    def __getitem__(self, name: str) -> "Node":
        if name not in self:
            self.refuse(f"the field {quoted(name)} is missing")
        return Node(self.mapping()[name], f"{self.place}.{name}".lstrip("."), self.limits)

    def allow(self, *names: str) -> None:
        """Refuse every field but these."""
        for name in self.mapping():
            if name not in names:
                self.refuse(f"unknown field {quoted(name)}")

    def items(self, length: int | None = None, limit: str = "table") -> list["Node"]:
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            self.expected("a list" if length is None else f"a list of {length}")
        self.enforce(limit, len(self.value), "the length of the list")
        return [Node(item, f"{self.place}[{i}]", self.limits) for i, item in enumerate(self.value)]

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.expected("a string")
        return self.value

    def integer(self, least: int | None = None) -> int:
        if type(self.value) is int:  # not isinstance: True is an int
            number = self.value
        elif isinstance(self.value, str) and LONG_INTEGER.fullmatch(self.value):
            number = read_digits(self.value, self.limits, self.place)
            if abs(number) <= LARGEST_BARE_INTEGER:
                self.expected("an integer below 2^53 to be written without quotes")
        else:
            self.expected("an integer (plain digits, in quotes from 2^53 on)")
        if least is not None and number < least:
            self.expected(f"an integer of at least {least}")
        return number

    def rational(self) -> Fraction:
        text = self.value if isinstance(self.value, str) else ""
        if type(self.value) is int or LONG_INTEGER.fullmatch(text):
            return Fraction(self.integer())
        if match := FRACTION.fullmatch(text):
            top, bottom = (read_digits(part, self.limits, self.place) for part in match.groups())
            if bottom > 1 and gcd(top, bottom) == 1:
                return Fraction(top, bottom)
        self.expected('an integer, or a string "p/q" in lowest terms with q at least 2')

    def matrix(self) -> Matrix:
        self.allow("denominator", "rows")
        denominator = self["denominator"].integer(least=1)
        rows = [row._integers() for row in self["rows"].items(limit="dimension")]
        if not rows or not rows[0]:
            self.refuse("the matrix is empty")
        for index, row in enumerate(rows):
            if len(row) != len(rows[0]):
                self.refuse(f"row {index} has {len(row)} entries, but row 0 has {len(rows[0])}")
        return Matrix(rows, denominator)

    def sequence(self, length: int) -> Matrix:
        """A matrix read row after row and filled up with zeros, as one row of `length` entries."""
        folded = self.matrix()
        entries = [entry for row in folded.rows for entry in row]
        if any(entries[length:]):
            self.refuse(f"the sequence must be zero past its first {length} entries")
        return Matrix([entries[:length] + [0] * (length - len(entries))], folded.denominator)

    def _integers(self) -> list[int]:
        if isinstance(self.value, list) and set(map(type, self.value)) == {int}:
            self.enforce("dimension", len(self.value), "the length of the list")
            return self.value
        return [entry.integer() for entry in self.items(limit="dimension")]
