"""A whole vector or matrix, split into the texts of its entries."""

import re
from typing import NamedTuple

from grader.notation.brackets import BRACKET, cut, outermost
from grader.notation.entries import Rows, flat_rows, nested_rows
from grader.notation.limits import (
    MAX_ARRAY_LENGTH,
    MAX_ENTRIES,
    MAX_LENGTH,
    Unreadable,
    check_length,
    check_nesting,
)
from grader.notation.numerals import DecimalMark
from grader.notation.senses import split_sense
from grader.notation.typography import tidy

_ENVIRONMENT = re.compile(
    r"(?:\\left *\\?[\[({] *)?\\begin\{(?:[bBp]?matrix|smallmatrix|array\}\{[lcr| ]*)\}(.*?)\\end\{\w+\}"
    r"(?: *\\right *\\?[\])}])?",
    re.DOTALL,
)
_TRANSPOSE = re.compile(r" ?(?:\^ ?\(?[Tt⊤]\)?(?![a-zA-Z])|'(?!\S))|T(?!\S)")
_LEFT_OUT = re.compile(r"|sym+(?:etric(?:al)?)?\.?|\.{1,3}|[·_-]", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?\d[\d.,]*")


class _Array(NamedTuple):
    before: str
    rows: Rows
    after: str


def read_array(text: str, decimal_mark: DecimalMark = None) -> list[list[str]] | None:
    """Rows of entries for `read_value`, with any common factor and unit in each; None if `text` is no array.

    A vector is one row. Entries left out of a symmetric matrix are "", and a triangle is filled out to a
    square with them. Raises Unreadable if the text passes a limit or its entries can't be told apart.
    """
    if not BRACKET.search(text):
        return None
    check_length(text, MAX_ARRAY_LENGTH)
    check_nesting(text)
    array = _latex_array(text) or _bracketed_array(text, decimal_mark)
    if array is None:
        return None
    if max(len(array.rows), sum(map(len, array.rows))) > MAX_ENTRIES:
        raise Unreadable(f"it has more than the limit of {MAX_ENTRIES:,} entries")
    factor = re.split("[=≈:]", _tidy(array.before))[-1].strip().rstrip("*·x ")
    after = _tidy(array.after).removesuffix(".")
    rows = _squared(
        [["" if _LEFT_OUT.fullmatch(entry) else entry for entry in map(_tidy, row)] for row in array.rows]
    )
    if transposed := _TRANSPOSE.match(after):
        after = after[transposed.end() :].strip()
    if all(len(row) == 1 for row in rows):
        rows = [[row[0] for row in rows]]
    elif transposed and len(rows) > 1 and len({len(row) for row in rows}) == 1:
        rows = [list(column) for column in zip(*rows, strict=True)]
    return [[_fold(factor, entry, after) if entry else "" for entry in row] for row in rows]


def _tidy(text: str) -> str:
    check_length(text)
    return tidy(text)


def _latex_array(text: str) -> _Array | None:
    start = text.rfind("\\begin")
    if start < 0:
        return None
    opener = re.search(r"\\left *\\?[\[({] *$", text[max(0, start - 20) : start])
    match = _ENVIRONMENT.match(text, start - len(opener[0]) if opener else start)
    if not match or "=" in text[match.end() :]:
        return None
    lines = re.split(r"\\\\(?:\[\d+\w\w\])?", match[1].replace("\\hline", ""))
    rows = [line.split("&") for line in lines if line.strip()]
    before, after = text[: match.start()].rpartition("=")[2], text[match.end() :]
    return _Array(before.replace("$", ""), rows, after.replace("$", "")) if rows else None


def _bracketed_array(text: str, decimal_mark: DecimalMark) -> _Array | None:
    text = re.sub(r"\\left(?!a)|\\right(?!a)|\\(?=[{}\[\]](?!\Z))|\\(?=\}\Z)|\$", "", text).replace(
        "\\,", " "
    )
    text = cut(text.replace("{,}", ","), "[=≈]")[-1]
    spans = outermost(text)
    if len(spans) > 1 and all(text[start] == "[" for start, _ in spans):
        # Rows side by side with no brackets round them all.
        start, end = spans[0][0], spans[-1][1]
        if (rows := nested_rows(text[start:end], decimal_mark)) and len(rows[0]) > 1:
            return _Array(text[:start], rows, text[end:])
    for start, end in spans:
        if max(start, len(text) - end) > MAX_LENGTH:
            continue
        before, opener, inner, after = (
            text[:start],
            text[start],
            text[start + 1 : end - 1].strip(),
            text[end:],
        )
        if opener == "{" and re.search(r"(?:[_^}]|\\[a-zA-Z]+)$", before[-20:]):
            continue
        rows = nested_rows(inner, decimal_mark)
        if rows is None and (opener != "(" or _is_list(inner) or _TRANSPOSE.match(tidy(after))):
            rows = flat_rows(inner, decimal_mark)
        if rows and (sum(map(len, rows)) > 1 or (opener != "(" and _stands_alone(before, inner, after))):
            return _Array(before, rows, after)
    return None


def _is_list(inner: str) -> bool:
    """Round brackets are mostly algebra: `(12,5)` and `(1,234.5)` are single numbers."""
    if re.fullmatch(r"[-+−]?\d{1,3}(?:,\d{3})+(?:\.\d+)?|[-+−]?[\d.]+,\d+", inner) and not re.search(
        r"\.\d{1,2},", inner
    ):
        return False
    return len(cut(inner, r"[;,]")) > 1 and bool(re.search(r", |;|,.*,|\.|,[-−]", inner))


def _stands_alone(before: str, inner: str, after: str) -> bool:
    """Whether one entry in brackets is an array of one, unlike `12 [kN]` or `2[3 + 4]`."""
    if not (before + after).strip():
        return bool(inner)
    return bool(_PLAIN.fullmatch(inner.strip("[]"))) and not re.search(r"(?<![\^\d-])\d+ ?$|[-+/^]$", before)


def _squared(rows: Rows) -> Rows:
    size, lengths = len(rows), [len(row) for row in rows]
    if lengths == list(range(1, size + 1)):
        return [row + [""] * (size - len(row)) for row in rows]
    # An upper triangle may have `sym` or blanks before some of its rows.
    written = [row[next((n for n, entry in enumerate(row) if entry), 0) :] for row in rows]
    if [len(row) for row in written] == list(range(size, 0, -1)):
        return [[""] * (size - len(row)) + row for row in written]
    return rows


def _fold(factor: str, entry: str, after: str) -> str:
    """One entry with the array's factor and unit: `1.24 EI`, or in general `(factor) × [entry] unit`."""
    if not factor and not after:
        return entry
    if after[:1].isdecimal():
        after = "× " + after
    if _PLAIN.fullmatch(entry) and not re.match(r"[/*×x·] ?[\d(]", after):
        if not factor:
            return f"{entry} {after}"
        if re.fullmatch(r"E[IA]|1/E[IA]|10\^-?\d+", factor):
            joined = factor[1:] if "/" in factor else f" × {factor}" if "^" in factor else f" {factor}"
            return f"{entry}{joined} {after}".rstrip()
    try:
        entry, sense = split_sense(entry.rpartition("=")[2].strip(), (), in_tonnes=True)
    except Unreadable:
        sense = None
    factor = factor + "1" if factor in ("-", "+") else factor
    return " ".join(filter(None, (factor and f"({factor}) ×", f"[{entry}]", after, sense)))
