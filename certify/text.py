"""Showing text that came from a user: a file name, a title, a line of input."""


def plain(text: object) -> str:
    """One line, with control, invisible and direction-changing characters spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def aligned(rows: list[list[str]]) -> list[str]:
    """The lines of a table whose columns are padded to a common width."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
