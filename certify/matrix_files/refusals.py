"""The refusals that several formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernel.errors import InputError
from ..support.text import quoted

COMPLEX_CURE = "only real matrices can be certified; if the imaginary parts are noise, save R.real"


class FlagNeeded(InputError):
    """Its cure is a flag of `emit factorization`, which other readers of a matrix lack."""


def complex_entries() -> InputError:
    return InputError("the matrix has complex entries", cure=COMPLEX_CURE)


def abridged() -> InputError:
    cure = "save the whole matrix to a file, as numpy.save does"
    return InputError("dots stand for entries that were left out", cure=cure)


def not_numeric(name: str) -> InputError:
    return InputError(
        f"{quoted(name)} is a struct, a cell array, text or an object",
        cure="save the matrix as a numeric variable of its own",
    )


def damaged(kind: str, detail: str = "") -> InputError:
    because = f" ({detail})" if detail else ""
    return InputError(
        f"the {kind} file is damaged or cut short{because}", cure="save or copy it again"
    )


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Libraries fail on damaged bytes with exceptions of many undocumented types."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise damaged(kind) from error
