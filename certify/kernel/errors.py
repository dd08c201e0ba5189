"""The two ways in which a check can stop."""

from collections.abc import Callable, Iterable
from typing import Self


class Failure(Exception):
    """A failure holds its cause, its cure, and the claims that were not established."""

    def __init__(
        self, cause: str = "", *, cure: str | None = None, failed_claims: Iterable[str] = ()
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.cure = cure
        self.failed_claims = tuple(failed_claims)

    def __str__(self) -> str:
        return f"{self.cause}; {self.cure}" if self.cure else str(self.cause)

    def at(self, place: object) -> Self:
        """The same failure, with the place where it happened before its cause."""
        cause = f"{place}: {self.cause}"
        return type(self)(cause, cure=self.cure, failed_claims=self.failed_claims)


class InputError(Failure, ValueError):
    """The input is unreadable, malformed or past a limit. Exit status 2."""


class Rejected(Failure):
    """The input is well formed, but a witness fails or a claim is not established. Status 1."""


def require(condition: bool, failure: str) -> None:
    """Reject the witness unless `condition` is certainly true."""
    if condition is not True:
        raise Rejected(failure)


def quoted(text: str, escape: Callable[[str], str] = ascii) -> str:
    """Shorten and escape text from a file, so that it cannot pose as the kernel's words."""
    return escape(text if len(text) <= 60 else text[:57] + "...")
