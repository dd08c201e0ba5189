"""A workload W in floats, as the forms of R need it. Prefix sums need no matrix."""

from functools import cached_property

import numpy as np

from ..support.arrays import Floats
from .descent import suffix_sums


class DenseQueries:
    def __init__(self, workload: Floats) -> None:
        self._workload = workload

    @cached_property
    def squared(self) -> "DenseQueries":
        """W with each entry squared."""
        return DenseQueries(self._workload**2)

    def answers(self, streams: Floats) -> Floats:
        """Wx, for each row x of `streams`."""
        return streams @ self._workload.T

    def pulled_back(self, slopes: Floats) -> Floats:
        """Wᵀy, for each row y of `slopes`."""
        return slopes @ self._workload

    def row_products(self, matrix: Floats) -> Floats:
        """The inner product of each row of W with that row of `matrix`."""
        return np.asarray((self._workload * matrix).sum(axis=1))


class PrefixSums:
    """The same operations for W = T."""

    @property
    def squared(self) -> "PrefixSums":
        return self

    def answers(self, streams: Floats) -> Floats:
        return np.cumsum(streams, axis=-1)

    def pulled_back(self, slopes: Floats) -> Floats:
        return suffix_sums(slopes)

    def row_products(self, matrix: Floats) -> Floats:
        return np.asarray(np.tril(matrix).sum(axis=1))


Queries = DenseQueries | PrefixSums
PREFIX_SUMS = PrefixSums()
