"""A running search shows its progress, and after Ctrl-C still certifies the best so far."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from threadpoolctl import threadpool_limits

from ..checking.certificate import Certificate

Found = TypeVar("Found", covariant=True)

# Called with the share of the work done, from 0 to 1, and the best figure so far, unchecked.
SearchProgress = Callable[[float, float], None]


def no_report(share_done: float, best: float) -> None:
    """The progress of a search that nobody watches."""


class Search(Protocol[Found]):
    """Work that holds a result at every moment, so that it may be cut short anywhere."""

    @property
    def best(self) -> Found: ...

    def play(self) -> None: ...


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a search early. `certificate` is its best result until then, checked."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__()
        self.certificate = certificate

    def __repr__(self) -> str:
        return f"<SearchInterrupted, with the best so far: {self.certificate!r}>"


def certify_winner(search: Search[Found], emit: Callable[[Found], Certificate]) -> Certificate:
    """Play, and emit the best result. One Ctrl-C stops the play; a second gives up."""
    # The number of threads would change the rounding, and most matrices are too small to gain.
    with threadpool_limits(limits=1):
        try:
            search.play()
            return emit(search.best)
        except KeyboardInterrupt:
            raise SearchInterrupted(emit(search.best)) from None
