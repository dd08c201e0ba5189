"""What the caller asks of a reading."""

from dataclasses import dataclass

from ..kernel.limits import DEFAULT_LIMITS, Limits


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read_matrix`. Where one is None, the file decides."""

    limits: Limits = DEFAULT_LIMITS
    array: str | None = None  # the name of the array to read
    array_flag: str = "--array"  # what messages call that choice
    header: bool | None = None  # whether a table's first row is labels
    index: bool | None = None  # whether its first column is
    triplets: bool | None = None  # whether each row is a row number, a column number and a value
    toeplitz: bool = False  # whether the file holds only the first column
    keep_column: bool = False  # with `toeplitz`: give that column, with one axis, not its matrix
    any_shape: bool = False  # whether it may hold a matrix, or one column as long as a stream
    has_flags: bool = True  # whether the user can set these options

    @property
    def side_limit(self) -> str:
        """The name of the limit on the number of rows, and of columns, that the file may hold."""
        may_be_long = self.any_shape or (self.toeplitz and self.keep_column)
        return "length" if may_be_long else "dimension"
