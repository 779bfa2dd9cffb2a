"""Cutting text at the separators that lie outside its brackets."""

import re

BRACKET = re.compile(r"[\[\](){}]")
_PAIRS = {"(": ")", "[": "]", "{": "}"}


def outermost(text: str) -> list[tuple[int, int]]:
    """The spans of the outermost brackets; none if they don't match."""
    spans, opened = [], []
    for bracket in BRACKET.finditer(text):
        if bracket[0] in _PAIRS:
            opened.append(bracket)
        elif not opened or _PAIRS[(opener := opened.pop())[0]] != bracket[0]:
            return []
        elif not opened:
            spans.append((opener.start(), bracket.end()))
    return [] if opened else spans


def masked(text: str) -> str:
    """The text with its brackets and what they hold blotted out with `#`."""
    pieces, at = [], 0
    for start, end in outermost(text):
        pieces += [text[at:start], "#" * (end - start)]
        at = end
    return "".join(pieces) + text[at:]


def cut(text: str, separator: str) -> list[str]:
    """Split at a pattern, but not within brackets."""
    edges = [0, *(edge for match in re.finditer(separator, masked(text)) for edge in match.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True)]
