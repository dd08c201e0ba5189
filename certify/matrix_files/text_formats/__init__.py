"""One reader for each text format, and what they share.

numpy.loadtxt and pandas are not used: they read no fractions, and must be told the
separator, the decimal mark and the labels. The csv module splits the lines that have quotes.

One rule holds throughout: a line with the shape of a row is read or refused. Where it is skipped
as a title or a comment all the same, a warning names it.
"""

import re

from ...kernel.errors import InputError
from ..reading import Log, ReadOptions, Stored, require_no_name
from .brackets import is_bracketed, read_bracketed
from .latex import is_latex, read_latex
from .matrix_market import is_matrix_market, read_matrix_market
from .octave import is_octave, read_octave
from .screen_output import EXPLAINING, MISLEADING, refuse_display
from .surroundings import is_mathematica, without_comments, without_mathematica_marks
from .table import read_table

_LAST_PROMPT = re.compile(r"\n(?:>>>?|julia>|In \[\d+\]:)\s*\Z")  # copied from a session


def read_text(text: str, options: ReadOptions, log: Log) -> Stored:
    """The numbers in a text of any of the formats."""
    if is_octave(text):
        return read_octave(text, options, log)
    require_no_name(options)
    if is_matrix_market(text):
        return read_matrix_market(text, options, log)
    refuse_display(text, MISLEADING)
    try:
        return _read_free_text(text, options, log)
    except InputError:
        refuse_display(text, EXPLAINING)
        raise


def _read_free_text(text: str, options: ReadOptions, log: Log) -> Stored:
    """Text that does not declare its format."""
    if is_mathematica(text):
        text = without_mathematica_marks(text, log)
    if prompt := _LAST_PROMPT.search(text, max(0, len(text) - 100)):
        text = text[: prompt.start()]
    text, comments = without_comments(text, log)
    if is_latex(text):
        return read_latex(text, comments, options, log)
    if is_bracketed(text):
        return read_bracketed(text, comments, options, log)
    return read_table(text, comments, options, log)
