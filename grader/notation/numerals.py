"""A number as written: its thousands marks, its decimal mark, and how many digits it shows."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.notation.limits import Unreadable, check_exponent, quoted
from grader.notation.typography import tidy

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
    r"(?:(?:[eE]| [eE](?=\S)|[eE] (?=[-+]))(?P<exponent>[-+]?\d+))?"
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
_LISTS = re.compile(r"[\[{]|\(.*,.*\)|\\begin")
_LONGEST_EVIDENCE = 2000


def judge_decimal_mark(texts: Iterable[str]) -> DecimalMark:
    """The decimal mark that a file or script keeps to; None if it shows neither, or both."""
    marked = [text for text in texts if "." in text or "," in text]
    with_comma = {text for text in marked if "," in text}
    shown: set[DecimalMark] = set()
    for text in with_comma:
        # With no point in it, a text can show little but a comma; once that is known it needn't be read.
        if "," not in shown or "." in text or text.count(",") > 1:
            shown.update(_marks_shown(text))
    doubtful = 0
    for text in marked:
        if "." in shown:
            break
        if "," not in text:
            shown.update(_marks_shown(text))
            doubtful += bool(re.search(r"(?<![\d.])[1-9]\d{0,2}\.\d\d[1-9](?![\d.])", text))
    # One stray comma must not turn a column of 1.333s into thousands.
    if len(shown) != 1 or ("," in shown and doubtful and doubtful >= len(with_comma)):
        return None
    return shown.pop()


def _marks_shown(text: str) -> Iterable[DecimalMark]:
    text = (
        tidy(text[:_LONGEST_EVIDENCE]) if not text.isascii() else text[:_LONGEST_EVIDENCE].replace("{,}", ",")
    )
    if _LISTS.search(text) and ("." in text or not re.search(r";|&", text)):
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
