"""Choosing one of the arrays that a file holds."""

from collections.abc import Mapping
from itertools import islice

from ..kernel.errors import InputError
from ..support.text import quoted
from .reading import Log, ReadOptions, Shape, shape_text
from .refusals import FlagNeeded

_NAMES_SHOWN = 12


def choose_array(shapes: Mapping[str, Shape], options: ReadOptions, log: Log) -> str:
    """The name of the array to read: the one asked for, the only one, or the only matrix."""
    name = _chosen(shapes, options, log)
    log.made_from(f"the array {quoted(name)}")
    if others := len(shapes) - 1:
        log.skip("other array" if others == 1 else f"{others} other arrays")
    return name


def require_no_name(options: ReadOptions) -> None:
    """For a format without names, where a name that was asked for would go unnoticed."""
    if options.array is not None:
        raise InputError(
            "it holds one matrix, without a name", cure=f"leave out {options.array_flag}"
        )


def _chosen(shapes: Mapping[str, Shape], options: ReadOptions, log: Log) -> str:
    if not shapes:
        raise InputError("it holds no arrays")
    flag = options.array_flag
    listing = _listing(shapes)
    if options.array is not None:
        if options.array in shapes:
            return options.array
        raise InputError(
            f"it has no array {quoted(options.array)}", cure=f"give {flag} one of {listing}"
        )
    if len(shapes) == 1:
        return next(iter(shapes))
    matrices = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    if len(matrices) != 1 or options.toeplitz:
        raise FlagNeeded(f"it holds several arrays: {listing}", cure=f"choose one with {flag} NAME")
    log.warn(
        f"read {quoted(matrices[0])}, the only matrix among {listing}", cure=f"{flag} NAME chooses"
    )
    return matrices[0]


def _listing(shapes: Mapping[str, Shape]) -> str:
    shown = [
        f"{quoted(name)} ({shape_text(shape)})" if shape else quoted(name)
        for name, shape in islice(shapes.items(), _NAMES_SHOWN)
    ]
    if len(shapes) > _NAMES_SHOWN:
        shown.append("...")
    return ", ".join(shown)
