"""A running search shows its progress, and after Ctrl-C still certifies the best so far."""

from collections.abc import Callable

from ..checking.certificate import Certificate

# Called with the share of the work done, from 0 to 1, and the best figure so far, unchecked.
SearchProgress = Callable[[float, float], None]


def no_report(share_done: float, best: float) -> None:
    """The progress of a search that nobody watches."""


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a search early. `certificate` is its best result until then, checked."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__()
        self.certificate = certificate

    def __repr__(self) -> str:
        return f"<SearchInterrupted, with the best so far: {self.certificate!r}>"


def certify_winner(play: Callable[[], None], emit: Callable[[], Certificate]) -> Certificate:
    """Play, and emit the best result so far. One Ctrl-C stops the play; a second gives up."""
    from threadpoolctl import threadpool_limits  # here, so that `certify check` starts without it

    # The number of threads would change the rounding, and most matrices are too small to gain.
    with threadpool_limits(limits=1):
        try:
            play()
            return emit()
        except KeyboardInterrupt:
            raise SearchInterrupted(emit()) from None
