"""A unit of several words, as it follows a number: `k-ft²`, `N/mm^2`, `/ft`, `(kN m)`."""

import re
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice, product
from typing import NamedTuple

from grader.notation.quantity import Units
from grader.notation.units import Unit, units_spelled

_WORD = r"°[CF]\b|[°%‰]|[^\W\d_]*(?:''|['\"])[^\W\d_]*|[^\W\d_]+"
_POWER = r"(?: ?(?:\^|\*\*) ?(?:\((?P<enclosed>-?\d)\)|(?P<raised>-?\d))|(?P<level>[2-4]))(?![\d_]|[.,]\d)"
_PART = re.compile(
    r"(?P<join>\.?(?: ?[-·*/] ?| per | x | )|\.|)(?P<open>\()?(?P<square>sq(?:uare|\.)? ?)?"
    rf"(?P<word>{_WORD})(?:\.?{_POWER})?"
)
_WHOLE_POWER = re.compile(_POWER)
_CLOSERS = {"(": ")", "[": "]"}
_MOST_MEANINGS = 8

# Whether a word is to be left to the symbols, given the sign that joins it on (None for the first word).
IsSymbol = Callable[[str, str | None], bool]


class Phrase(NamedTuple):
    meanings: tuple[Unit, ...]  # the likeliest first
    end: int


def unit_phrase(text: str, start: int, units: Units | None, is_symbol: IsSymbol) -> Phrase | None:
    """The longest unit that begins at `start`."""
    closer = _CLOSERS.get(text[start], "")
    start += len(closer)
    if text.startswith("1/", start):
        start += 1
    elif text.startswith("per ", start):
        start -= 1
    words = list(_words(text, start, units, is_symbol))
    if not words or not text.startswith(closer, words[-1].end):
        return None
    end, power = words[-1].end + len(closer), 1
    if closer and (raised := _WHOLE_POWER.match(text, end)):
        end, power = raised.end(), _power(raised)
    choices = islice(product(*(word.meanings for word in words)), _MOST_MEANINGS)
    return Phrase(tuple(Unit().times(reduce(Unit.times, choice), power) for choice in choices), end)


def _words(text: str, start: int, units: Units | None, is_symbol: IsSymbol) -> Iterator[Phrase]:
    at, side, bracketed = start, 1, False
    while part := _PART.match(text, at):
        join = part["join"].strip()
        meanings = units_spelled(part["word"], units, power=2 if part["square"] else _power(part))
        below = join.endswith(("/", "per"))
        if not meanings or text[part.end() : part.end() + 1].isalnum() or text.startswith("_", part.end()):
            return
        if at == start and not below and (join or part["open"]):
            return
        if part["open"] and not re.match(r"[^()\d]*(\d[^()\d]*)?\)", text[part.end() :]):
            return
        if is_symbol(part["word"], None if at == start else join):
            return
        # Everything after a slash is below the line: rad/kN·m.
        side = -1 if below else side
        bracketed = bracketed or bool(part["open"])
        at = part.end()
        if bracketed and text.startswith(")", at):
            at, bracketed = at + 1, False
        yield Phrase(tuple(Unit().times(unit, side) for unit in meanings), at)


def _power(match: re.Match[str]) -> int:
    return int(match["enclosed"] or match["raised"] or match["level"] or 1)
