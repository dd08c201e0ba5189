"""Exactly checkable certificates for private continual counting.

The names in `__all__` are the public API; docs/library.md describes them. Modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .certificate import Certificate
from .checking import CheckedFile, CheckResult, check
from .emit.cascade import emit_cascade, emit_tree
from .emit.non_norm import emit_non_norm
from .emit.zero_one import emit_zero_one
from .kernel.bounds import Bound
from .kernel.errors import InputError, Rejected
from .kernel.limits import Limits
from .kernel.verdict import Verdict

if TYPE_CHECKING:
    from .emit.factorization import emit_factorization
    from .matrix_files import read_matrix
    from .search.cascade import search_cascade
    from .search.factorization import search_factorization

# These need NumPy or more, so they load on first use and checking starts quickly.
_LAZY = {
    "emit_factorization": ".emit.factorization",
    "read_matrix": ".matrix_files",
    "search_cascade": ".search.cascade",
    "search_factorization": ".search.factorization",
}

__all__ = [
    "Bound",
    "Certificate",
    "CheckResult",
    "CheckedFile",
    "InputError",
    "Limits",
    "Rejected",
    "Verdict",
    "check",
    "emit_cascade",
    "emit_factorization",
    "emit_non_norm",
    "emit_tree",
    "emit_zero_one",
    "read_matrix",
    "search_cascade",
    "search_factorization",
]

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LAZY[name], __name__), name)
