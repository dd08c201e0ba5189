"""Exactly checkable certificates for private continual counting.

`__init__.pyi` lists the public names, and docs/library.md describes them. Modules are private.
"""

import lazy_loader

__version__ = "0.4.0"

# Each name loads on first use, so that checking starts quickly and without NumPy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
