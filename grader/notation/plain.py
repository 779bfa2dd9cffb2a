"""Whole columns of plain numbers, read at nearly the speed of `float`."""

import re
from collections.abc import Sequence
from math import nan

import numpy as np
from numpy.typing import NDArray

from grader.notation.limits import LARGEST, MAX_EXPONENT, SMALLEST
from grader.notation.numerals import DecimalMark, digits_shown

_CHARACTERS = "0123456789.-+eE "
_LONGEST = 40
_THOUSANDS = re.compile(r"^ *[-+]?[1-9]\d{0,2}\.\d{3} *$", re.MULTILINE)


def read_plain(texts: Sequence[str], decimal_mark: DecimalMark = None) -> NDArray[np.float64]:
    """The value of each text, or NaN where it is empty or needs `read_value`.

    Grain and figures cost more than the values do, so they are left to `digits_of`.
    """
    column = "\n".join(texts)
    plain = column.replace("−", "-")
    if decimal_mark == ",":
        plain = (_THOUSANDS.sub("", plain) if "." in plain else plain).replace(",", ".")
    if plain != column:
        lines = plain.split("\n")
        if len(lines) != len(texts):
            return read_plain(["" if "\n" in text else text for text in texts], decimal_mark)
        texts = lines
    # float() also takes nan, inf and 1_0, so only texts made of a number's characters reach it.
    if not plain.isascii() or plain.encode().translate(None, _CHARACTERS.encode() + b"\n"):
        texts = ["" if text.strip(_CHARACTERS) else text for text in texts]
    try:
        values = np.array([float(text) if 0 < len(text) < _LONGEST else nan for text in texts])
    except ValueError:
        values = np.array([_float_or_nan(text) for text in texts])
    if "e" in plain or "E" in plain:
        _drop_extremes(values, texts)
    return values


def _float_or_nan(text: str) -> float:
    try:
        return float(text) if 0 < len(text) < _LONGEST else nan
    except ValueError:
        return nan


def _drop_extremes(values: NDArray[np.float64], texts: Sequence[str]) -> None:
    """Leave values near the limits to `read_value`, with zeros that may have underflowed."""
    margin = 10.0 ** (MAX_EXPONENT // 2)
    size = np.abs(values)
    for index in np.flatnonzero((size > LARGEST / margin) | (size < SMALLEST * margin)).tolist():
        if "e" in texts[index].lower():
            values[index] = nan


def digits_of(texts: Sequence[str]) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The grain and figures, as in `Reading`, of texts that `read_plain` could read."""
    shown = {text: digits_shown(*_whole_and_decimals(text)) for text in set(texts)}
    grain = np.array([shown[text].grain for text in texts], dtype=np.float64)
    return grain, np.array([shown[text].figures for text in texts], dtype=np.int64)


def _whole_and_decimals(text: str) -> tuple[str, str]:
    mantissa = text.strip().lstrip("+-−").lower().partition("e")[0]
    whole, _, decimals = mantissa.replace(",", ".").partition(".")
    return (whole, decimals) if len(text) < _LONGEST and (whole + decimals).isdecimal() else ("", "")
