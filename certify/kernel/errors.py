"""The two ways in which a check can stop."""

from collections.abc import Callable


class InputError(ValueError):
    """The input is unreadable, malformed or past a limit. Exit status 2."""


class Rejected(Exception):
    """The input is well formed, but a witness fails or a claim is not established. Status 1."""


def require(condition: bool, failure: str) -> None:
    """Reject the witness unless `condition` is certainly true."""
    if condition is not True:
        raise Rejected(failure)


def quoted(text: str, escape: Callable[[str], str] = ascii) -> str:
    """Text from a file, cut short and escaped, so that it cannot pose as the kernel's words."""
    return escape(text if len(text) <= 60 else text[:57] + "...")
