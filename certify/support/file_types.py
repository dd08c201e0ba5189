"""What a file is, by its first bytes."""

import re
from enum import Enum

from ..kernel.errors import InputError


class FileType(Enum):
    """Each has the pattern that it starts with, and a description."""

    GZIP = rb"\x1f\x8b\x08", "a gzip file"
    BZIP2 = rb"BZh[1-9](1AY|\x17rE)", "a bzip2 file"
    XZ = rb"\xfd7zXZ", "an xz file"
    ZSTD = rb"\x28\xb5\x2f\xfd", "a zstd file"
    ZIP = rb"PK(\x03\x04|\x05\x06)", "a zip archive, or an Excel workbook"
    TAR = rb"(?s).{257}ustar(\x0000|  \0)", "a tar archive"
    LFS_POINTER = rb"version \S+git-lfs", "a Git LFS pointer, not the file itself"
    WEB_PAGE = rb"(?i)\s*<(!doctype|html)", "a web page"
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

    def __init__(self, start: bytes, description: str) -> None:
        self.start = start
        self.description = description

    def refusal(self, cure: str) -> InputError:
        """For a reader that does not take this type. `cure` serves unless it only wraps a file."""
        return InputError(f"it is {self.description}", cure=UNWRAPPING.get(self, cure))


UNWRAPPING = {
    FileType.GZIP: "unpack it with gzip -d",
    FileType.BZIP2: "unpack it with bzip2 -d, or pipe it through bzcat",
    FileType.XZ: "unpack it with xz -d, or pipe it through xzcat",
    FileType.ZSTD: "unpack it with zstd -d, or pipe it through zstdcat",
    FileType.ZIP: "unzip the archive and name what is in it, or save the sheet as CSV",
    FileType.TAR: "unpack it with tar xf, and name what is in it",
    FileType.LFS_POINTER: "run git lfs pull",
    FileType.WEB_PAGE: "download the raw file instead",
}


def file_type(data: bytes) -> FileType | None:
    """The type of the file that starts with `data`. Plain text has none."""
    return next((kind for kind in FileType if re.match(kind.start, data)), None)
