"""The plain maths that every kind of markup is reduced to, and how to take it apart at its brackets."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

# A matrix is ⟦a¦b‖c¦d⟧, whichever way it was written.
OPEN, CLOSE, NEXT_CELL, NEXT_ROW = "⟦", "⟧", "¦", "‖"
GAP = "\u2003"  # a wide space, which parts two statements on one line
COLUMN = "\t"
ILLEGIBLE = "\ufffd"

NUMERAL = r"(?:\d+(?:[.,]\d+)*|\.\d+)"
FIGURE = re.compile(rf"(?<![\w^.]){NUMERAL}")

_BRACKET = re.compile(r"[(\[{⟦)\]}⟧]")
_OPENERS = "([{⟦"


class Line(NamedTuple):
    """A line of the page as plain maths, with its number and its text in the file."""

    number: int
    text: str
    quote: str


def matrix(rows: Iterable[Iterable[str]]) -> str:
    return OPEN + NEXT_ROW.join(NEXT_CELL.join(cell.strip() for cell in row) for row in rows) + CLOSE


def groups(text: str) -> Iterator[tuple[int, int]]:
    """The spans of the outermost bracketed groups. A bracket without a partner is ordinary text."""
    opened: list[int] = []
    spans: list[tuple[int, int]] = []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in _OPENERS:
            opened.append(bracket.start())
        elif opened:
            start = opened.pop()
            while spans and spans[-1][0] > start:
                spans.pop()
            spans.append((start, bracket.end()))
    return iter(spans)


def masked(text: str) -> str:
    """The text with what is inside brackets hidden, so that a search finds only the top level."""
    pieces, done = [], 0
    for start, end in groups(text):
        pieces += [text[done : start + 1], "□" * (end - start - 2)]
        done = end - 1
    return "".join(pieces) + text[done:]


def split(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split at the separators that stand outside all brackets."""
    pieces, done = [], 0
    for found in separator.finditer(masked(text)):
        pieces.append(text[done : found.start()])
        done = found.end()
    return [*pieces, text[done:]]


def unwrapped(text: str) -> str:
    """Without the brackets that enclose the whole."""
    text = text.strip()
    while text[:1] in ("(", "[", "{") and next(groups(text), None) == (0, len(text)):
        text = text[1:-1].strip()
    return text


_ADDITION = re.compile(r"(?<=[^\s*/×·^(+-])(?<![\d.][eE])\s*(?=[+-])")


def addends(text: str) -> list[str]:
    """The terms of a sum, each with its sign. The hyphen of `k-ft` parts nothing."""
    text = re.sub(r"(?<=[A-Za-z])-(?=(?:ft|in|m|mm|cm)\b)", "·", text)
    return [term.strip() for term in split(text, _ADDITION) if term.strip()]


def readable(line: Line) -> str:
    """A line for a person to read."""
    marks = {OPEN: "[", CLOSE: "]", NEXT_CELL: ", ", NEXT_ROW: "; ", COLUMN: " | "}
    return " ".join(line.text.translate(str.maketrans(marks)).split())
