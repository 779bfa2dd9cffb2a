"""Whole columns of plain numbers, read at nearly the speed of `float`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from math import nan

import numpy as np
from numpy.typing import NDArray

from grader.notation.limits import LARGEST, MAX_EXPONENT, SMALLEST
from grader.notation.numerals import DecimalMark

_CHARACTERS = "0123456789.-+eE "
_LONGEST = 40
_THOUSANDS = re.compile(r"^ *[-+]?[1-9]\d{0,2}\.\d{3} *$", re.MULTILINE)


def read_plain(texts: Sequence[str], decimal_mark: DecimalMark = None) -> NDArray[np.float64]:
    """The value of each text, or NaN where it is empty or needs `read_value`.

    Grain and figures cost more than the values do, so they are left to `digits_of`.
    """
    if not texts:
        return np.zeros(0)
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
    values = _floats(texts)
    ends = np.flatnonzero(np.frombuffer(f"\n{plain}\n".encode("ascii", "replace"), np.uint8) == ord("\n"))
    if len(ends) != len(texts) + 1 or np.diff(ends).max() > _LONGEST:
        values[[len(text) >= _LONGEST for text in texts]] = nan
    if "e" in plain or "E" in plain:
        _drop_extremes(values, texts)
    return values


def _floats(texts: Sequence[str]) -> NDArray[np.float64]:
    """By the quickest way that the column allows."""
    with suppress(ValueError):
        return np.fromiter(map(float, texts), float, len(texts))
    with suppress(ValueError):
        return np.array([float(text) if text else nan for text in texts])
    return np.array([_float_or_nan(text) for text in texts])


def _float_or_nan(text: str) -> float:
    try:
        return float(text)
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
    characters = np.frombuffer("\0".join([*texts, ""]).encode("ascii", "replace"), np.uint8)
    ends = np.flatnonzero(characters == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])[: len(ends)]
    count = np.zeros(len(texts))  # the digits as one whole number
    figures, to_last_non_zero = np.zeros((2, len(texts)), dtype=np.int64)
    past_mark, has_decimals, in_exponent = np.zeros((3, len(texts)), dtype=np.bool_)
    for place in range(min((ends - starts).max(initial=0), _LONGEST)):
        column = characters[np.minimum(starts + place, ends)]
        in_exponent |= (column == ord("e")) | (column == ord("E"))
        past_mark |= (column == ord(".")) | (column == ord(","))
        digit = column - np.uint8(ord("0"))  # anything else wraps round past 9
        is_digit = (digit <= 9) & ~in_exponent
        has_decimals |= is_digit & past_mark
        count = np.where(is_digit, count * 10 + digit, count)
        figures += is_digit & (count > 0)
        np.copyto(to_last_non_zero, figures, where=is_digit & (digit > 0))
    grain = np.divide(1, count, out=np.zeros_like(count), where=count > 0)
    return grain, np.where(has_decimals, figures, to_last_non_zero)
