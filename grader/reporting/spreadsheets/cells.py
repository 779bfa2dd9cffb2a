"""Text that a spreadsheet will take as it is meant."""

import re

LONGEST_TEXT = 32_767  # in a cell, counted in UTF-16 units
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> str:
    """Without the characters that would spoil the file, and visibly cut if it is too long for a cell."""
    if not text.isprintable():
        text = _UNSTORABLE.sub("\ufffd", re.sub("\r\n?", "\n", text))
    if len(text) > LONGEST_TEXT // 2 and len(units := text.encode("utf-16-le")) > 2 * LONGEST_TEXT:
        return units[: 2 * LONGEST_TEXT - 20].decode("utf-16-le", errors="ignore") + " … [cut]"
    return text


def runs_as_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@"))


def inert(text: str) -> str:
    """For a CSV file, which has no other way to say that a cell is text."""
    return f"'{text}" if runs_as_formula(text) else text
