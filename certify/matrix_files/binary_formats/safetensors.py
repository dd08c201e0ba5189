"""safetensors. The library parses the file, but its loader for NumPy lacks bfloat16."""

import numpy as np
import safetensors

from ...kernel.errors import InputError
from ...support.arrays import Array
from ..reading import Log, ReadOptions, Stored, admit, choose_array
from ..refusals import reporting_damage

_DTYPES = {
    **{f"F{8 * size}": f"<f{size}" for size in (2, 4, 8)},
    **{f"I{8 * size}": f"<i{size}" for size in (1, 2, 4, 8)},
    **{f"U{8 * size}": f"<u{size}" for size in (1, 2, 4, 8)},
    "BOOL": "?",
    "C64": "<c8",
}


def is_safetensors(data: bytes) -> bool:
    """It begins with the 64-bit length of a JSON object."""
    return data[4:9] == b"\0\0\0\0{"


def read_safetensors(data: bytes, options: ReadOptions, log: Log) -> Stored:
    with reporting_damage("safetensors"):
        tensors = dict(safetensors.deserialize(data))  # type: ignore[no-untyped-call]
    shapes = {name: tensors[name]["shape"] for name in sorted(tensors)}
    tensor = tensors[choose_array(shapes, options, log)]
    admit(tensor["shape"], options)
    values = _values(tensor["data"], tensor["dtype"])
    return Stored(values.reshape(tensor["shape"]))


def _values(data: bytes, dtype: str) -> Array:
    if dtype == "BF16":  # the upper half of a float32
        halves = np.frombuffer(data, "<u2").astype(np.uint32)
        return (halves << 16).view(np.float32)
    if dtype not in _DTYPES:
        raise InputError(f"the tensor has the type {dtype}", cure="save R.float() instead")
    return np.frombuffer(data, _DTYPES[dtype])
