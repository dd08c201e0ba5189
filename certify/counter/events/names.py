"""Who a cell names. One person under two names would get a second allowance.

Tools guess one type for a whole column, so one person's row can change how all the others are
written. A name must survive every such guess, or be refused. States hold digests of names, so a
rule here may never change. Section 6 of proofs/privacy.md says what is still assumed.
"""

import re
import unicodedata
from decimal import Decimal
from math import isinf
from numbers import Integral
from uuid import UUID

import numpy as np

from ...kernel.errors import InputError
from ..streams.decoding import is_garbled

NOBODY = {"", "\\N", "NULL", "<NA>"}  # as databases and pandas write a missing value
MAYBE_NOBODY = re.compile(r"(?i)\s*[#(<-]?(n/?a|nan|nat|null|none|nil|undefined|[-?.])[)>]?\s*")
WHOLE_FLOATS = 2**53  # from here on, a float stands for several whole numbers
FLOAT_DIGITS = 15  # so many always survive a float
PRINTF_DIGITS = 6  # to which %g rounds
SPREADSHEETS_ROUND_FROM = 10**11

_OF_NUMBERS_AND_UUIDS = "0123456789abcdefABCDEFxX+-.{}"  # all their characters
_WHOLE_FLOAT = re.compile(r"(-?[0-9]+)\.0+")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?P<digits>[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_HEX_CODE = re.compile(r"(?P<digits>[0-9]+)[eE][0-9]+")  # as the start of a hash may be
_HEX_INTEGER = re.compile(r"0[xX][0-9a-fA-F]{1,16}")
_UUID = re.compile(r"\{?[0-9a-fA-F]{8}(?:-?[0-9a-fA-F]{4}){4}[0-9a-fA-F]{8}\}?")
_OVERFLOW = re.compile(r"[+-]?(?:inf|Inf|Infinity)")
_BOOLEANS = {"true": "1", "false": "0"}  # beside one `true`, Arrow reads 1 as true


def name_in(cell: str) -> str:
    """The rule of states of version 3."""
    text = _tidied(cell)
    if _OVERFLOW.fullmatch(text):
        raise _digits_lost()
    if text.strip(_OF_NUMBERS_AND_UUIDS):
        return _BOOLEANS.get(text.lower(), text)
    if _INTEGER.fullmatch(text):
        digits = text.lstrip("+-0") or "0"
        return f"-{digits}" if text[0] == "-" and digits != "0" else digits
    if (match := _DECIMAL.fullmatch(text)) and not _is_code(text):
        return _number_in(text) if match["digits"].strip(".0") else "0"
    if _HEX_INTEGER.fullmatch(text):  # Arrow reads it as 64 bits, with a sign
        return str(int.from_bytes(int(text, 16).to_bytes(8), signed=True))
    return str(UUID(text)) if _UUID.fullmatch(text) else text


def name_in_version_2(cell: str) -> str:
    """The rule of the states that earlier releases wrote."""
    text = _tidied(cell)
    whole = _WHOLE_FLOAT.fullmatch(text)
    return whole[1] if whole else text


def text_of(value: object) -> str:
    """A cell of a typed column as a CSV would have it, so that either names the same person."""
    if isinstance(value, str | Integral | np.bool_ | UUID):
        return str(value)
    if value is None or type(value).__name__ == "NAType":  # the last is of pandas
        return ""
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            return ""
        has_all_digits = np.isfinite(value) and abs(np.spacing(value)) <= 1
        if not has_all_digits or not value.is_integer():
            raise _digits_lost("a float names a person only if it is whole and exact")
        return str(int(value))
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return name_in(str(value.to_integral_value()))
    raise InputError(
        f"a person is named by text, a whole number or a UUID, not this {type(value).__name__}",
        cure="read the ids as text",
    )


def _tidied(cell: str) -> str:
    text = unicodedata.normalize("NFC", cell.strip())
    if text in NOBODY:
        raise InputError("the person is missing", cure="leave out such rows, or say whose they are")
    if is_garbled(text):
        raise InputError(
            "the name is garbled, so two people might be taken for one", cure="save as UTF-8"
        )
    return text


def _is_code(text: str) -> bool:
    """As 12e4567: it is refused once it has been a float, and no float is written like it."""
    match = _HEX_CODE.fullmatch(text)
    if match is None or float(text) < WHOLE_FLOATS:
        return False
    return len(match["digits"]) > 1 or isinf(float(text))


def _number_in(text: str) -> str:
    """For a number other than 0, with a point or an exponent. The nearest float has its name."""
    nearest = float(text)
    if not 1 / WHOLE_FLOATS < abs(nearest) < WHOLE_FLOATS:
        raise _digits_lost()
    exact = Decimal(text)
    _, digits, exponent = exact.as_tuple()
    if exact != int(nearest):
        if len(digits) > FLOAT_DIGITS:
            raise _digits_lost()
        return repr(nearest)
    omits_units = int(exponent) > 0 and not (_HEX_CODE.fullmatch(text) and len(digits) > 1)
    if omits_units and (len(digits) >= PRINTF_DIGITS or abs(nearest) >= SPREADSHEETS_ROUND_FROM):
        raise _digits_lost()
    return str(int(nearest))


def _digits_lost(cause: str = "the id looks like a rounded number") -> InputError:
    return InputError(
        f"{cause}: if digits are lost, one person has two names",
        cure="export and read the ids as text. If they really look like this, put a letter before"
        " each, from the first run on",
    )
