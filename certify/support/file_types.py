"""What a file is, by its first bytes."""

import re
from enum import Enum

from ..kernel.errors import InputError


class FileType(Enum):
    """Each has the pattern that it starts with, a description, and how to unwrap it, if one can."""

    GZIP = rb"\x1f\x8b\x08", "a gzip file", "unpack it with gzip -d"
    BZIP2 = rb"BZh[1-9](1AY|\x17rE)", "a bzip2 file", "unpack it with bzip2 -d or bzcat"
    XZ = rb"\xfd7zXZ", "an xz file", "unpack it with xz -d or xzcat"
    ZSTD = rb"\x28\xb5\x2f\xfd", "a zstd file", "unpack it with zstd -d or zstdcat"
    ZIP = rb"PK(\x03\x04|\x05\x06)", "a zip archive or a workbook", "unzip it, or save it as CSV"
    TAR = rb"(?s).{257}ustar(\x0000|  \0)", "a tar archive", "unpack it with tar xf"
    LFS_POINTER = rb"version \S+git-lfs", "only a pointer of Git LFS", "run git lfs pull"
    WEB_PAGE = rb"(?i)\s*<(!doctype|html)", "a web page", "download the raw file instead"
    SPREADSHEET = rb"\xd0\xcf\x11\xe0", "a spreadsheet or an office document"
    PARQUET = rb"PAR1(?![\w,;|\t\r\n ])", "a Parquet file"
    ARROW = rb"ARROW1\0", "an Arrow or Feather file"
    SQLITE = rb"SQLite format 3", "an SQLite database"
    NPY = rb"\x93NUMPY", "a NumPy array"
    HDF5 = rb"\x89HDF", "an HDF5 file"
    MATLAB_HDF5 = rb"MATLAB 7\.\d", "a MATLAB v7.3 (HDF5) file"
    PICKLE = (
        rb"\x80[\x02-\x05]|c(numpy|copy_reg|torch)[\w.]*\n|\([ld]p[01]\n|[\]}]q[\x00\x01]",
        "a pickle or a PyTorch file, which is never loaded because it can run code",
    )

    def __init__(self, start: bytes, description: str, unwrapping: str | None = None) -> None:
        self.start, self.description, self.unwrapping = start, description, unwrapping

    def refusal(self, cure: str) -> InputError:
        """For a reader that does not take this type. `cure` serves if nothing can be unwrapped."""
        return InputError(f"it is {self.description}", cure=self.unwrapping or cure)


def file_type(data: bytes) -> FileType | None:
    """The type of the file that starts with `data`. Plain text has none."""
    return next((kind for kind in FileType if re.match(kind.start, data)), None)
