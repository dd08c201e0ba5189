"""A workload W in floats, as the forms of R need it. Prefix sums need no matrix."""

from functools import cached_property
from typing import Protocol

import numpy as np

from ..support.arrays import Floats
from .descent import suffix_sums


class Queries(Protocol):
    @property
    def squared(self) -> "Queries":
        """W with each entry squared."""

    def answers(self, streams: Floats) -> Floats:
        """Wx, for each row x of `streams`."""

    def pulled_back(self, slopes: Floats) -> Floats:
        """Wᵀy, for each row y of `slopes`."""

    def times(self, matrix: Floats) -> Floats:
        """W·matrix."""

    def row_products(self, matrix: Floats) -> Floats:
        """The inner product of each row of W with that row of `matrix`."""


class PrefixSums(Queries):
    @property
    def squared(self) -> Queries:
        return self

    def answers(self, streams: Floats) -> Floats:
        return np.cumsum(streams, axis=-1)

    def pulled_back(self, slopes: Floats) -> Floats:
        return suffix_sums(slopes)

    def times(self, matrix: Floats) -> Floats:
        return np.cumsum(matrix, axis=0)

    def row_products(self, matrix: Floats) -> Floats:
        return np.asarray(np.tril(matrix).sum(axis=1))


class DenseQueries(Queries):
    def __init__(self, workload: Floats) -> None:
        self._workload = workload

    @cached_property
    def squared(self) -> Queries:
        return DenseQueries(self._workload**2)

    def answers(self, streams: Floats) -> Floats:
        return streams @ self._workload.T

    def pulled_back(self, slopes: Floats) -> Floats:
        return slopes @ self._workload

    def times(self, matrix: Floats) -> Floats:
        return self._workload @ matrix

    def row_products(self, matrix: Floats) -> Floats:
        return np.asarray((self._workload * matrix).sum(axis=1))


PREFIX_SUMS = PrefixSums()
