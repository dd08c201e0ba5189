"""A stream with one whole number on each line."""

from collections.abc import Iterable, Iterator

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from .decoding import is_blank, is_garbled, lines_of
from .items import ThousandsWatch, item_of

LineItems = tuple[int, tuple[int, ...]]  # the number of a line, and its item for each column

LINE_SLACK = 4096  # characters allowed on a line beyond its digits, for spaces and the like
_HEADER_HINT = (
    "; remove any title, and for a table with a header, give --column NAME or --time NAME"
)


def read_items(
    chunks: Iterable[bytes], limits: Limits = DEFAULT_LIMITS, *, ended: bool = False
) -> Iterator[LineItems]:
    """The number on each line, as soon as the line ends. A bad line raises InputError."""
    first_blank = None
    thousands = ThousandsWatch()
    for number, line in enumerate(lines_of(chunks, limits.digits + LINE_SLACK, ended), 1):
        if is_blank(line):
            first_blank = first_blank or number
            continue
        if first_blank:
            raise blank_line(first_blank)
        try:
            item = item_of(line, limits)
        except InputError as error:
            may_be_header = number == 1 and not is_garbled(line)
            raise InputError(
                f"line {number}: {error}{_HEADER_HINT if may_be_header else ''}"
            ) from None
        thousands.see(number, line)
        yield number, (item,)


def blank_line(number: int) -> InputError:
    """Blank lines may end the stream. Anywhere else, skipping one would shift every later step."""
    return InputError(f"line {number}: the line is blank; write 0 for a step with no events")
