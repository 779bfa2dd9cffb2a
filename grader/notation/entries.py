"""The inside of an array's brackets, cut into rows and entries. Commas are the difficulty."""

import re

from grader.notation.brackets import cut, masked, outermost
from grader.notation.limits import Unreadable
from grader.notation.numerals import DecimalMark
from grader.notation.units import units_spelled

Rows = list[list[str]]

_LOOSE_COMMA = r",(?!\d)|(?<!\d),"
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?(?![\d,]).*")
_AMBIGUOUS = "its commas are ambiguous: they could be within numbers or between them"


def nested_rows(inner: str, decimal_mark: DecimalMark) -> Rows | None:
    """Rows that each have their own brackets, as in `[1, 2], [3, 4]`."""
    spans = outermost(inner)
    if not spans or masked(inner).strip("#,; \t\r\n"):
        return None
    bodies = [inner[start + 1 : end - 1].strip() for start, end in spans]
    if inner[spans[0][0]] == "(" and not any(re.search("[,;]", body) for body in bodies):
        return None
    if any(";" in body for body in bodies):
        return [cut(body, ";") for body in bodies]
    mark = _mark_within(inner, decimal_mark)
    return [_entries(body, mark) for body in bodies]


def flat_rows(inner: str, decimal_mark: DecimalMark) -> Rows:
    """Rows parted by semicolons or new lines, as in `1 2; 3 4`."""
    mark = _mark_within(inner, decimal_mark)
    lines = [line.rstrip(";") for line in cut(inner, r"[\r\n]") if line]
    if len(lines) > 1 and any(";" in line for line in lines):
        return [cut(line, ";") for line in lines]
    if len(lines) > 1 and all(line.endswith(",") for line in lines[:-1]) and ";" not in inner:
        lines = [" ".join(lines)]
    if len(lines) == 1:
        lines = cut(lines[0], ";")
    if len(lines) > 1 and _is_column(lines, mark):
        return [lines]
    return [_entries(line, mark) for line in lines]


def _mark_within(inner: str, decimal_mark: DecimalMark) -> DecimalMark:
    return decimal_mark or ("." if re.search(r"\.\d", inner) else None)


def _is_column(lines: list[str], mark: DecimalMark) -> bool:
    """Whether `1,5; 2,5` is two numbers with commas in them, rather than two rows."""
    with_comma = [line for line in lines if "," in line]
    if not with_comma or any(re.search(rf"{_LOOSE_COMMA}|\d\s+[-+−]?\d", line) for line in lines):
        return False
    if mark == ".":
        if not all(_GROUPED.fullmatch(line) for line in with_comma):
            return False
    elif any(line.count(",") > 1 for line in lines):
        return False
    if mark == "," or len(with_comma) < len(lines) or any(re.search(r",0\d", line) for line in lines):
        return True
    raise Unreadable(_AMBIGUOUS)


def _entries(row: str, mark: DecimalMark) -> list[str]:
    row = row.removesuffix(",")
    outside = masked(row)
    if re.search(r"[&\t]", outside):
        return cut(row, r"[&\t]")
    if re.search(r",\s", outside):
        # Beside commas with a space after them, one without is within a number, if it can be.
        return cut(row, _LOOSE_COMMA + (r"|,(?!\d{3}(?!\d))" if mark == "." else ""))
    spaced = _spaced(row)
    if "," not in outside or (len(spaced) > 1 and not re.search(_LOOSE_COMMA, outside)):
        return spaced
    if mark == "," and re.search(r"\d,\d", outside):
        if re.search(r",\d+,\d", outside):
            raise Unreadable(_AMBIGUOUS)
        return cut(row, _LOOSE_COMMA)
    # No entry begins with a zero and another digit, so that comma is within a number.
    return cut(row, r",(?!0\d)")


def _spaced(row: str) -> list[str]:
    """Entries with only spaces between them. A unit, a sense or a lone sign stays with what it follows."""
    entries: list[list[str]] = []
    joined = False
    for piece in filter(None, cut(row, r"\s+")):
        is_sign = piece in ("+", "-", "−", "*", "×", "x", "/", "·", "=")
        if entries and (joined or is_sign or _trails(piece, entries[-1][-1])):
            entries[-1].append(piece)
        else:
            entries.append([piece])
        joined = is_sign
    return [" ".join(pieces) for pieces in entries]


def _trails(piece: str, previous: str) -> bool:
    if piece[0] in "/^*×%°↑↓←→↺↻" or piece in ("(T)", "(C)"):
        return True
    word = re.match(r"[^\W\d_]{1,24}", piece)
    if word and word[0] in ("EI", "EA", "AE"):
        return previous[-1].isdecimal() and previous != "0"
    return bool(word and units_spelled(word[0]))
