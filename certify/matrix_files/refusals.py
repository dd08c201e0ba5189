"""The refusals that several formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernel.errors import InputError
from ..support.text import quoted

COMPLEX_CURE = "only real matrices can be certified; if the imaginary parts are noise, save R.real"


def complex_entries() -> InputError:
    return InputError(f"the matrix has complex entries; {COMPLEX_CURE}")


def not_numeric(name: str) -> InputError:
    return InputError(
        f"{quoted(name)} is a struct, a cell array, text or an object; "
        "save the matrix as a numeric variable of its own"
    )


def damaged(kind: str, detail: str = "") -> InputError:
    because = f" ({detail})" if detail else ""
    return InputError(f"the {kind} file is damaged or cut short{because}; save or copy it again")


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Libraries fail on damaged bytes with exceptions of many undocumented types."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise damaged(kind) from error
