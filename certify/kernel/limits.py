"""Caps on the size of input, applied before the work or the memory is spent."""

from dataclasses import dataclass

from .errors import InputError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The defaults admit a dense 4096×4096 pair and a thin base of size 10,240."""

    file_bytes: int = 2**30
    unpacked_bytes: int = 2**29
    entries: int = 2**27  # values in one file
    containers: int = 2**20  # lists, objects and fields in one certificate
    nesting: int = 40
    dimension: int = 2**16
    length: int = 2**21  # of a stream, in kind `workload`
    digits: int = 1000  # of one integer
    table: int = 2**16  # pieces, pairs, terms, monomials or positions in one table
    claims: int = 128
    levels: int = 128
    degree: int = 16
    work: int = 2**39  # estimated products of machine words

    def enforce(self, name: str, size: int, what: str) -> None:
        """Refuse `size` if it is past the limit called `name`. `what` says where it was met."""
        limit = getattr(self, name)
        if size > limit:
            cause = f"{what} is past the limit '{name}' of {limit:,}"
            raise InputError(cause, cure=f"lift it with --limit {name}=N")


DEFAULT_LIMITS = Limits()


def words(number: int) -> int:
    """Return the machine words that hold `number`, for estimates of work."""
    return number.bit_length() // 64 + 1
