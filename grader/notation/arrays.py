"""A whole vector or matrix, split into the texts of its entries."""

import re

from grader.notation.limits import MAX_ARRAY_LENGTH, Unreadable, check_length, check_nesting
from grader.notation.numerals import DecimalMark
from grader.notation.typography import tidy
from grader.notation.units import units_spelled

_ENVIRONMENT = re.compile(
    r"(?:\\left *\\?[\[({] *)?\\begin\{(?:[bBp]?matrix|smallmatrix|array\}\{[lcr| ]*)\}(.*?)\\end\{\w+\}"
    r"(?: *\\right *\\?[\])}])?",
    re.DOTALL,
)
_TRANSPOSE = re.compile(r" ?(?:\^ ?\(?[Tt⊤]\)?(?![a-zA-Z])|'(?!\S))|T(?!\S)")
_LEFT_OUT = re.compile(r"|sym+(?:etric(?:al)?)?\.?|\.{1,3}|[·_-]", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?\d[\d.,]*")
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_BRACKET = re.compile(r"[\[\](){}]")


def read_array(text: str, decimal_mark: DecimalMark = None) -> list[list[str]] | None:
    """Rows of entries for `read_value`, with any common factor and unit in each; None if `text` is no array.

    A vector is one row. Entries left out of a symmetric matrix are "", and a triangle is filled out to a
    square with them. Raises Unreadable if the text passes a limit or its entries can't be told apart.
    """
    if not _BRACKET.search(text):
        return None
    check_length(text, MAX_ARRAY_LENGTH)
    check_nesting(text)
    found = _latex_array(text) or _bracketed_array(text, decimal_mark)
    if found is None:
        return None
    before, rows, after = found
    factor, after = _factor(before), tidy(after).removesuffix(".").strip()
    check_length(factor + after)
    rows = _squared(
        [["" if _LEFT_OUT.fullmatch(entry) else entry for entry in map(tidy, row)] for row in rows]
    )
    transposed = _TRANSPOSE.match(after)
    if transposed:
        after = after[transposed.end() :].strip()
    if all(len(row) == 1 for row in rows):
        rows = [[row[0] for row in rows]]
    elif transposed and len(rows) > 1 and len({len(row) for row in rows}) == 1:
        rows = [list(column) for column in zip(*rows, strict=True)]
    return [[_fold(factor, entry, after) if entry else "" for entry in row] for row in rows]


Found = tuple[str, list[list[str]], str] | None


def _latex_array(text: str) -> Found:
    start = text.rfind("\\begin")
    if start < 0:
        return None
    opener = re.search(r"\\left *\\?[\[({] *$", text[max(0, start - 20) : start])
    match = _ENVIRONMENT.match(text, start - len(opener[0]) if opener else start)
    if not match or "=" in text[match.end() :]:
        return None
    lines = re.split(r"\\\\(?:\[\d+\w\w\])?", match[1].replace("\\hline", ""))
    rows = [line.split("&") for line in lines if line.strip()]
    return (
        (text[: match.start()].replace("$", ""), rows, text[match.end() :].replace("$", "")) if rows else None
    )


def _bracketed_array(text: str, decimal_mark: DecimalMark) -> Found:
    text = re.sub(r"\\left|\\right(?!a)|\\(?=[{}])|\$", "", text).replace("\\,", " ")
    text = re.split("[=≈]", text)[-1].strip()
    groups = _groups(text)
    if len(groups) > 1 and all(text[start] == "[" for start, _ in groups):
        # Rows side by side with no brackets round them all.
        start, end = groups[0][0], groups[-1][1]
        if rows := _nested_rows(text[start:end], decimal_mark):
            return (text[:start], rows, text[end:]) if len(rows[0]) > 1 else None
    for start, end in groups:
        inner, before, after = text[start + 1 : end - 1].strip(), text[:start], text[end:]
        if re.search(r"(?:[_^]|\\[a-zA-Z]+)$", before[-20:]) and text[start] == "{":
            continue
        rows = _nested_rows(inner, decimal_mark)
        if rows is None:
            if text[start] == "(" and not (
                re.search(r", |;|,.*,|\..*,|,.*\.", inner) or _TRANSPOSE.match(tidy(after))
            ):
                continue
            rows = _rows(inner, decimal_mark)
        alone = text[start] != "(" and not (before + after).strip() and inner
        if sum(map(len, rows)) > 1 or alone:
            return before, rows, after
    return None


def _groups(text: str) -> list[tuple[int, int]]:
    """The spans of the outermost brackets; none if they don't match."""
    spans, opened = [], []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in _PAIRS:
            opened.append(bracket)
        elif not opened or _PAIRS[(opener := opened.pop())[0]] != bracket[0]:
            return []
        elif not opened:
            spans.append((opener.start(), bracket.end()))
    return [] if opened else spans


def _masked(text: str) -> str:
    """The text with its brackets and what they hold blotted out."""
    pieces, at = [], 0
    for start, end in _groups(text):
        pieces += [text[at:start], "#" * (end - start)]
        at = end
    return "".join(pieces) + text[at:]


def _cut(text: str, separator: str) -> list[str]:
    edges = [
        0,
        *(edge for match in re.finditer(separator, _masked(text)) for edge in match.span()),
        len(text),
    ]
    return [text[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True)]


def _nested_rows(inner: str, decimal_mark: DecimalMark) -> list[list[str]] | None:
    groups = _groups(inner)
    if not groups or _masked(inner).strip("#,; \t\r\n"):
        return None
    bodies = [inner[start + 1 : end - 1] for start, end in groups]
    if inner[groups[0][0]] == "(" and not any(re.search("[,;]", body) for body in bodies):
        return None
    mark = "," if ";" in "".join(bodies) else decimal_mark
    rows = [_cut(body, ";") if ";" in body else _entries(body.strip(), mark, inner) for body in bodies]
    return rows


def _rows(inner: str, decimal_mark: DecimalMark) -> list[list[str]]:
    masked = _masked(inner)
    if "\n" in masked and not re.search(r"^[^;]*,\s*\n[^;]*$", masked):
        lines = [line.rstrip(";") for line in _cut(inner, r"[\r\n]+") if line]
        if any(";" in line for line in lines) and "," in inner:
            return [_cut(line, ";") for line in lines]
        inner = masked = ";".join(lines)
    if ";" not in masked:
        return [_entries(inner, decimal_mark, inner)]
    lines = _cut(inner.rstrip("; "), ";")
    if "." not in inner and all(
        line.count(",") <= 1 and not re.search(r", |\d [-+]?\d", line) for line in lines
    ):
        # [1,5; 2,5] is two decimals or four whole numbers.
        if decimal_mark == "," or not all("," in line for line in lines):
            return [lines]
        if decimal_mark is None:
            raise Unreadable("its commas are ambiguous: they could be decimal marks or separate the entries")
    return [_entries(line, decimal_mark, inner) for line in lines]


def _entries(row: str, decimal_mark: DecimalMark, whole: str) -> list[str]:
    masked = _masked(row)
    if re.search(r"[&\t]", masked):
        return _cut(row, r"[&\t]")
    if re.search(r",\s", masked):
        # Beside commas with a space, one without is inside a number, unless that number would be absurd.
        tight = r",(?!\d{3}(?!\d))" if decimal_mark == "." or "." in whole else r",(?!\d)"
        return _cut(row.removesuffix(","), r",(?!\d)" if decimal_mark == "," else rf"{tight}|(?<!\d),")
    spaced = _spaced(row)
    if "," in masked and (len(spaced) == 1 or (decimal_mark != "," and "." in whole)):
        if decimal_mark == "," and masked.count(",") == 1 and not re.search(r"\.|,\D|\D,", masked):
            return [row]
        return _cut(row.removesuffix(","), ",")
    return spaced


def _spaced(row: str) -> list[str]:
    """Entries with only spaces between them. A unit, a word or a lone sign stays with the number before it."""
    entries: list[str] = []
    joined = False
    for piece in _cut(row.strip(), r"\s+"):
        is_sign = piece in ("+", "-", "−", "*", "×", "x", "/", "·")
        word = re.match(r"[^\W\d_]+", piece)
        trails = (
            bool(word and units_spelled(word[0])) or piece[:1] in "/^*×%°↑↓←→↺↻" or piece in ("(T)", "(C)")
        )
        if entries and (joined or is_sign or trails):
            entries[-1] += " " + piece
        else:
            entries.append(piece)
        joined = is_sign
    return entries


def _squared(rows: list[list[str]]) -> list[list[str]]:
    size, lengths = len(rows), [len(row) for row in rows]
    if lengths == list(range(1, size + 1)):
        return [row + [""] * (size - len(row)) for row in rows]
    # An upper triangle may have `sym` or blanks before some of its rows.
    written = [row[next((n for n, entry in enumerate(row) if entry), 0) :] for row in rows]
    if [len(row) for row in written] == list(range(size, 0, -1)):
        return [[""] * (size - len(row)) + row for row in written]
    return rows


def _factor(before: str) -> str:
    return re.split("[=≈:]", tidy(before))[-1].strip().rstrip("*·x ")


def _fold(factor: str, entry: str, after: str) -> str:
    plain = _PLAIN.fullmatch(entry)
    if factor in ("", "+"):
        value = entry
    elif factor == "-":
        value = f"-({entry})"
    elif plain and re.fullmatch(r"(1/)?E[IA]", factor):
        value = entry + factor[1:] if factor.startswith("1") else f"{entry} {factor}"
    elif plain and re.fullmatch(r"10\^-?\d+", factor):
        value = f"{entry} × {factor}"
    else:
        value = f"({factor}) × ({entry})"
    if not after:
        return value
    if not plain and value is entry and not re.fullmatch(r"[-+]?[\w.,]+", entry):
        value = f"({value})"
    if after[0].isdigit():
        after = "× " + after
    elif "/" in value and value.endswith(("EI", "EA")) and not re.match(r"[*/·x]", after) and after[0] == "(":
        after = " " + after
    return f"{value} {after}"
