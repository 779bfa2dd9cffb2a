"""A number as written: its thousands marks, its decimal mark, and how many digits it shows."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Literal, NamedTuple

from grader.notation.limits import Unreadable, check_exponent, quoted

DecimalMark = Literal[".", ","] | None

EXACT_FIGURES = 99


class Digits(NamedTuple):
    grain: float  # one unit in the last place, as a share of the value
    figures: int


EXACT = Digits(0.0, EXACT_FIGURES)
ZERO = Digits(0.0, 0)


class Numeral(NamedTuple):
    value: Fraction
    digits: Digits


_WHOLE = r"[1-9]\d{0,2}(?:(?: \d{3})+|(?:'\d{3})+)(?!\d)|\d+"
_DECIMALS = r"\d{3}(?: \d{3})*(?: \d{1,2})?(?![\d.,/])|\d+"
NUMERAL = re.compile(
    rf"(?P<body>(?:{_WHOLE})(?:[.,](?:{_DECIMALS}))+|(?:{_WHOLE})(?:\.(?![^\WeE]))?|[.,]\d+)"
    r"(?: ?[eE](?: (?=[-+]\d))?(?P<exponent>[-+]?\d+))?"
)
# In threes, in Indian lakhs and crores, or in East Asian myriads.
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|[1-9]\d{0,3}(,\d{4}){2,}")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def read_numeral(match: re.Match[str], decimal_mark: DecimalMark) -> Numeral:
    """The value and digits of a match of NUMERAL."""
    whole, decimals = _split(match["body"], decimal_mark, scientific=bool(match["exponent"]))
    exponent = int(match["exponent"] or 0)
    check_exponent(exponent)
    count, places = int(whole + decimals), len(decimals) - exponent
    value = Fraction(count, 10**places) if places > 0 else Fraction(count * 10**-places)
    return Numeral(value, digits_shown(whole, decimals))


def digits_shown(whole: str, decimals: str) -> Digits:
    shown = (whole + decimals).lstrip("0")
    if not shown:
        return ZERO
    return Digits(1 / int(shown), len(shown if decimals else shown.rstrip("0")))


def _split(body: str, decimal_mark: DecimalMark, scientific: bool = False) -> tuple[str, str]:
    """The digits before and after the decimal mark."""
    if body.isdecimal():
        return body, ""
    if _EITHER.fullmatch(body):
        whole, mark, rest = body[:-4], body[-4], body[-3:]
        if mark == (decimal_mark or ".") or (scientific and mark == "."):
            return whole, rest
        if decimal_mark is None or scientific:
            raise Unreadable(f"{body} is ambiguous: it could be {whole}{rest} or {whole}.{rest}")
        return whole + rest, ""
    bare = body.replace(" ", "").replace("'", "")
    mark = "." if bare.rfind(".") > bare.rfind(",") else ","
    whole, _, decimals = bare.partition(mark) if bare.count(mark) == 1 else (bare, "", "")
    if not whole or whole.isdecimal():
        return whole, decimals
    if ("." in whole and "," in whole) or not _GROUPED.fullmatch(whole.replace(".", ",")):
        raise Unreadable(
            f"{quoted(body)} is not one number: its commas and points fit no way of grouping digits"
        )
    return whole.replace(".", "").replace(",", ""), decimals


_MARKED = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)+")
_LIST = re.compile(r"[\[{]|\(.*[,;].*\)")
# Within a list a comma may part entries. It is surely a decimal mark only where something else parts them.
_PARTED_OTHERWISE = re.compile(r"&|\d,\d+ +[-+]?\d|\d,0\d(?!\d)")
_MAY_SHOW_COMMA = re.compile(r"\d(?:,|\{,\}|\.\d{3}\.)\d")
_LIKELY_DECIMAL = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d\d[1-9](?![\d.])")
_LONGEST_EVIDENCE = 300


def judge_decimal_mark(texts: Iterable[str]) -> DecimalMark:
    """The decimal mark that a file or script keeps to; None if it shows neither, or both."""
    marked = [text for text in texts if "." in text or "," in text or "٫" in text]
    commas = (
        text
        for text in marked
        if ("," in text or text.count(".") > 1) and _MAY_SHOW_COMMA.search(text) and "," in _marks_shown(text)
    )
    pointed = (text for text in marked if "." in text or "٫" in text or text.count(",") > 1)
    shows_point = any("." in _marks_shown(text) for text in pointed)
    if next(commas, None) is None:
        return "." if shows_point else None
    if shows_point:
        return None
    # One stray comma must not turn a column of 1.333s into thousands.
    doubtful = sum("," not in text and bool(_LIKELY_DECIMAL.search(text)) for text in marked)
    return "," if 1 + len(list(islice(commas, doubtful))) > doubtful else None


def _marks_shown(text: str) -> Iterator[DecimalMark]:
    if len(text) > _LONGEST_EVIDENCE:
        text = text[:_LONGEST_EVIDENCE].rstrip("0123456789.,")
    text = text.replace("{,}", ",").replace("٫", ".")
    if _LIST.search(text) and ("." in text or not _PARTED_OTHERWISE.search(text)):
        text = text.replace(",", " ")
    for body in _MARKED.findall(text):
        if _EITHER.fullmatch(body):
            continue
        try:
            _, decimals = _split(body, None)
        except Unreadable:
            continue
        last_is_point = body.rfind(".") > body.rfind(",")
        yield "." if last_is_point == bool(decimals) else ","
