"""One number from its text, or the reason why it is none."""

import math
import re

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._formats.text import LineError

# What spreadsheets, R and pandas write in place of a value.
MISSING = frozenset({"", "-", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "#N/A"})
_NUMERIC = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*(e[-+]?[0-9]+)?", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)", re.IGNORECASE)
_FULL_WIDTH = {ord(character) + 0xFEE0: character for character in "0123456789+-.,"}


def narrow(text: str) -> str:
    """With plain digits for the full-width ones that East Asian keyboards type."""
    return text.translate(_FULL_WIDTH)


def looks_numeric(text: str) -> bool:
    """Whether it is a number in someone's notation."""
    return bool(_NUMERIC.fullmatch(text) or _PLAIN.fullmatch(text))


def is_word(text: str) -> bool:
    """Whether it has letters, and stands neither for a number nor for the lack of one."""
    return any(map(str.isalpha, text)) and text not in MISSING and not looks_numeric(text)


def is_quantity(text: str) -> bool:
    """Whether it is a number, though perhaps with a unit or a symbol: 5 km, or $3."""
    return re.match(r"[-+]?[$€£¥₹]? ?\d", text) is not None or looks_numeric(text)


def parse_number(text: str, decimal_comma: bool, line: int) -> float:
    text = text.strip().replace("∞", "inf")
    foreign_mark = ("." if decimal_comma else ",") in text
    plain = text.replace(",", ".")
    if foreign_mark or not _PLAIN.fullmatch(plain):
        mark = "comma" if decimal_comma else "point"
        hint = f" with a decimal {mark} and no thousands separator" if looks_numeric(text) else ""
        raise LineError(line, f"expected a number{hint}, found {text[:40]!r}")
    if math.isinf(float(plain)) and plain[-1].isdigit():
        raise LineError(line, f"{text[:40]} is too large")
    return float(plain)


def parse_weight(text: str, decimal_comma: bool, line: int) -> float:
    number = parse_number(text, decimal_comma, line)
    try:
        return checks.weight(number)
    except InputError as error:
        raise LineError(line, str(error)) from None
