"""Maths typed without markup: look-alike characters, bracketed matrices and columns lined up with spaces."""

import re
from itertools import groupby, pairwise

from grader.intake.transcripts.page.plain import COLUMN, NUMERAL, OPEN, Line, groups, matrix, split

_LOOK_ALIKES = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("\xa0\u2009\u202f", " "), **dict.fromkeys("⋅∙", "·")}
    | {"∑": "Σ", "∆": "Δ", "ϑ": "θ", "ϕ": "φ", "′": "'", "’": "'", "＝": "=", "∗": "*", "º": "°", "∴": "⇒"}
    | dict.fromkeys("≅≃", "≈")
    | dict(zip("⎡⎢⎣⎤⎥⎦", "[[[]]]", strict=True))
    | dict.fromkeys("✓✔", "")
)
_SUBSCRIPTS, _SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ"
_DIGITS = str.maketrans(_SUBSCRIPTS + _SUPERSCRIPTS, "0123456789" * 2 + "-T")
_TALLEST = 24
# An examiner's tally of marks, and the strokes that underline an answer.
_MARGINALIA = re.compile(
    r"[\[(] ?\d\d?(?:\.\d)? ?(?i:marks?|pts?|points?) ?[\])]|(?<=[a-zN.]) +\[\d\d?\] *$"
    r"|(?<!:)//(?= *$| *\u2003)|^ *P\.? ?T\.? ?O\.? *$"
)


def respell(text: str) -> str:
    text = text.translate(_LOOK_ALIKES).replace("==>", "⇒").replace("=>", "⇒").replace("->", "→")
    text = re.sub(r"\^(?:\{-1\}|-1\b)", "^(-1)", _MARGINALIA.sub("", text))
    if "=" in text:
        text = re.sub(r"(?<=[\w.]) +- *\(\d\) *$", "", text)  # a dash that leads to the equation's number
    text = re.sub(f"[{_SUBSCRIPTS}]+", lambda low: "_" + low[0].translate(_DIGITS), text)
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda high: f"^({high[0].translate(_DIGITS)})", text)
    text = re.sub(r"(?<=\w) (?=[_^]\S)", "", text)
    text = re.sub(r"(?<=[\d)]) ?x ?(?=10\^)|(?<=[\d)]) x (?=[\d(])", " × ", text)
    return re.sub(r"\^\((\w+)\)(?![\w.])", r"^\1", re.sub(r"_\{(\w+)\}(?!\w)", r"_\1", text))


_NUMBERS = re.compile(rf"(?:\s*[+-]?{NUMERAL}(?:[eE][+-]?\d+|/\S+|[A-Z]+\S*)?(?=\s|$))+\s*")
_STACKED = re.compile(r"([^\[\]|]*)[\[|]([^\[\]|=]+)[\]|]([^\[\]|]*)")


def with_matrices(lines: list[Line]) -> list[Line]:
    """Rewrite `[a, b; c, d]`, `[[a, b], [c, d]]` and rows stacked on several lines as matrices."""
    found, at = [], 0
    while at < len(lines):
        text, height = _stacked(lines, at) or _wrapped(lines, at) or (lines[at].text, 1)
        quote = " ".join(line.quote for line in lines[at : at + height])
        found.append(Line(lines[at].number, _bracketed(text), quote))
        at += height
    return found


def _stacked(lines: list[Line], at: int) -> tuple[str, int] | None:
    """Bracketed rows one under another, with the label beside any one of them."""
    rows: list[re.Match[str]] = []
    for line in lines[at : at + _TALLEST]:
        row = _STACKED.fullmatch(re.sub(r"^\s*[\[{](\w+)[\]}](?=\s*=)", r"\1", line.text))
        if not row or OPEN in line.text or not re.search(r"\d", row[2]):
            break
        if line.number != lines[at].number + len(rows) or (
            row[1].strip() and any(r[1].strip() for r in rows)
        ):
            break
        rows.append(row)
    if len(rows) < 2 or sum(bool(row[3].strip()) for row in rows) > 1:
        return None
    before, after = ("".join(row[side].strip() for row in rows) for side in (1, 3))
    return f"{before} {matrix(_entries(row[2]) for row in rows)} {after}", len(rows)


def _wrapped(lines: list[Line], at: int) -> tuple[str, int] | None:
    """A square bracket that is closed some lines further down."""
    text = lines[at].text
    if "=" not in text or text.count("[") <= text.count("]"):
        return None
    for height, line in enumerate(lines[at + 1 : at + _TALLEST], 2):
        if "=" in line.text:
            break
        text += (" " if text.rstrip()[-1] in ",;[]" or line.text.strip()[0] == "]" else "; ") + line.text
        if text.count("[") == text.count("]"):
            return text, height
    return None


def _bracketed(text: str) -> str:
    for start, end in reversed(list(groups(text))):
        is_index = re.search(r"(?<!EI)(?<=[\w^])$", text[max(0, start - 3) : start])
        if text[start] not in "[{" or is_index or OPEN in text[start:end]:
            continue
        inside = text[start + 1 : end - 1].strip()
        if re.fullmatch(r"(?:[\[{][^\[\]{}]*[\]}][\s,;]*){2,}", inside):
            rows = [_entries(inside[i + 1 : j - 1]) for i, j in groups(inside)]
        else:
            rows = [_entries(row, ";" in inside) for row in split(inside, re.compile(";")) if row.strip()]
        if sum(map(len, rows)) > 1:
            text = text[:start] + matrix(rows) + text[end:]
    return text


def _entries(row: str, has_semicolons: bool = False) -> list[str]:
    row = row.strip()
    # A comma between digits parts entries only where nothing else does.
    tight = "" if has_semicolons or " " in row else "|,"
    entries = split(row, re.compile(rf",\s+|,(?=\D)|(?<=\D),|\s{{2,}}|\t{tight}"))
    if len(entries) == 1 and (_NUMBERS.fullmatch(row) or re.fullmatch(r"(?:\w+_\w+\s*)+", row)):
        return row.split()
    return entries


_WIDE_CELL = re.compile(r"\S+(?: \S+)*")
_SINGLE_SPACED = re.compile(
    rf"\s*(\S+(?: [^\W\d]\S*){{0,2}}?)((?: +(?:[+-]?{NUMERAL}|-+)){{2,}}|(?: +[A-Za-z]{{2}}){{3,}})\s*"
)


def line_up_columns(lines: list[Line]) -> list[Line]:
    """Turn each run of lines that are laid out in columns with spaces into the rows of a table."""
    found: list[Line] = []
    for is_row, run in groupby(
        ((line, _spaced_cells(line.text)) for line in lines), lambda row: bool(row[1])
    ):
        rows = list(run)
        if not is_row or len(rows) < 2:
            found += [line for line, _ in rows]
            continue
        widest, top = max((cells for _, cells in rows), key=len), rows[0][1]
        if len(top) + 1 == len(widest) and top[0][0] > widest[0][0] + len(widest[0][1]):
            widest = [widest[0], *top]  # the headings say best where the columns are
        found += [line._replace(text=COLUMN.join(_under(cells, widest))) for line, cells in rows]
    return found


def _spaced_cells(text: str) -> list[tuple[int, str]]:
    if "=" in text or COLUMN in text:
        return []
    cells = [(cell.start(), cell[0]) for cell in _WIDE_CELL.finditer(text)]
    if len(text) < 400 and (row := _SINGLE_SPACED.fullmatch(text)):
        rest = [(row.start(2) + cell.start(), cell[0]) for cell in re.finditer(r"\S+", row[2])]
        if len(rest) >= len(cells):
            return [(row.start(1), row[1]), *rest]
    return cells if len(cells) > 1 else []


def _under(cells: list[tuple[int, str]], widest: list[tuple[int, str]]) -> list[str]:
    """A row with gaps, each cell under the column that it overlaps. One that doesn't line up stays short."""
    texts = [text for _, text in cells]
    spaced = any(start - (before + len(text)) > 1 for (before, text), (start, _) in pairwise(cells))
    if len(cells) == len(widest) or not spaced:
        return texts
    row = [""] * len(widest)
    for start, text in cells:
        over = [
            i for i, (at, head) in enumerate(widest) if start <= at + len(head) and at <= start + len(text)
        ]
        if len(over) != 1 or row[over[0]]:
            return texts
        row[over[0]] = text
    return row
