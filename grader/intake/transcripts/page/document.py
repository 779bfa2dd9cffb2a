"""A Markdown, LaTeX or plain transcript to lines of plain maths. Struck-out work is left behind."""

import re
from collections.abc import Iterator
from functools import cache

from markdown_it import MarkdownIt

from grader.intake.transcripts.page.html import table_rows
from grader.intake.transcripts.page.latex import plain_rows
from grader.intake.transcripts.page.plain import COLUMN, GAP, Line
from grader.intake.transcripts.page.typed import line_up_columns, respell, with_matrices

_LONGEST_LINE = 20_000
_LONGEST_QUOTE = 600

# No formula runs past a blank line, so a delimiter that was never closed can't swallow the page.
_BODY = r"(?:[^\n]|\n(?![ \t]*\n)){1,8000}?"
_ENVIRONMENTS = (
    r"(?:equation|align|alignat|aligned|gather|eqnarray|multline|array|tabular|longtable|[pbB]?matrix)\*?"
)
_FORMULA = re.compile(
    rf"\$\$(?P<display>(?:[^$\n]|\$(?!\$)|\n(?![ \t]*\n)){{1,8000}})"
    r"(?:(?<!\n)\$\$|\$\$(?![^\s.,]))"
    rf"|(?<!\\)\\\[(?P<bracketed>(?:(?!(?<!\\)\\\[)(?:[^\n]|\n(?![ \t]*\n))){{1,8000}}?)\\\]"
    rf"|(?P<environment>\\begin\{{(?P<name>{_ENVIRONMENTS})\}}(?s:.){{1,8000}}?\\end\{{(?P=name)\}})"
    r"|\\\((?P<round>(?:(?!\\\()[^\n]){1,8000}?)\\\)"
    rf"|(?<![\\$])\$(?P<inline>[^$\n]+|[^$\n]*\\begin[^$]{{1,8000}})\$"
)
_HELD = re.compile("\ue000(\\d+)\ue001")
_HTML_TABLE = re.compile(r"<table\b(?:(?!<table\b).)*?</table>", re.S | re.I)
_STRUCK_BLOCK = re.compile(rf"~~(?=\S|\n){_BODY}~~|<(del|s|strike)>{_BODY}</\1>|<!--{_BODY}-->")
_RULE = re.compile(
    r"(?!\s*=\s*$)[\s|:+=_─━│┼-]*|\s*(?:```|~~~)\w*\s*|\s*\\(?:begin|end)\{\w+\*?\}(?:\[.*\])?\s*"
)
_LEADER = re.compile(r"^\s*(?:(?:#{1,6}|>+|[*•]|-(?!\s*[\d(.]))\s+)+")
_MARKUP = re.compile(r"[*<&`\\]|\]\(|(?<!\w)_")
_TAGS = {"<sub>": "_{", "</sub>": "}", "<sup>": "^(", "</sup>": ")", "<br>": GAP, "<br/>": GAP, "<br />": GAP}


def read_lines(text: str, is_latex: bool = False) -> list[Line]:
    text = re.sub("[\0\ue000-\ue002\ufeff\u200b]", "", re.sub(r"\r\n?", "\n", text)).replace("\f", " ")
    source = text.split("\n")
    if is_latex or "\\begin{document}" in text:
        text = re.sub(r"(?<!\\)%.*|\\(?:re)?newcommand.*|\\def\\.*", "", text)
        text = re.sub(r"(?<!~)~(?!~)", " ", text)
        text = re.sub(r"\\item\s*(?:\[([^\]\n]*)\])?", r"\1 ", text)
    text = _STRUCK_BLOCK.sub(lambda struck: "\n" * struck[0].count("\n"), text)
    formulas = _Formulas()
    text = _FORMULA.sub(formulas.hold, text)

    rows = sorted(_rows(text, formulas), key=lambda row: row[0])
    lines = []
    for (first, plain), (following, _) in zip(rows, [*rows[1:], (len(source), "")], strict=False):
        if (plain := respell(plain)).strip():
            last = max(first + 1, min(following, formulas.ends.get(first, 0) + 1))
            quote = " ".join(part.strip() for part in source[first:last])
            quote = quote if len(quote) <= _LONGEST_QUOTE else quote[:_LONGEST_QUOTE] + "…"
            lines.append(Line(first + 1, plain, quote))
    return line_up_columns(with_matrices(lines))


class _Formulas:
    """Formulas lifted out of the text, so that Markdown doesn't take `_` and `*` in them for emphasis."""

    def __init__(self) -> None:
        self._sources: list[str] = []
        self.ends: dict[int, int] = {}  # the line on which a formula ends, by each line it covers

    def hold(self, found: re.Match[str]) -> str:
        self._sources.append(next(part for part in found.groups() if part))
        # What follows on the formula's last line stays with it; the lines it covered come after.
        return f"\ue000{len(self._sources) - 1}\ue001" + "\ue002" * found[0].count("\n")

    def restore(self, text: str, line: int) -> list[tuple[int, str]]:
        rows, at = [(line, "")], line
        for place, piece in enumerate(_HELD.split(text)):
            if place % 2 == 0:
                rows[-1] = (rows[-1][0], rows[-1][1] + piece.replace("\ue002", ""))
                continue
            source = self._sources[int(piece)]
            end = at + source.count("\n")
            self.ends |= dict.fromkeys(range(at, end + 1), end)
            for count, (offset, row) in enumerate(plain_rows(source)):
                before = rows[-1][1]
                if count or COLUMN in row or not before.strip(" "):
                    rows.append((at + offset, row))
                else:
                    gap = GAP if "=" in before.rpartition(COLUMN)[2] and re.match(r"[^=]+=", row) else ""
                    rows[-1] = (rows[-1][0], before + ("" if before.rstrip().endswith("=") else gap) + row)
            at = end
        return [row for row in rows if row[1].strip()]


def _rows(text: str, formulas: _Formulas) -> Iterator[tuple[int, str]]:
    """Every row of plain maths with its line, counted from 0."""
    line, done = 0, 0
    for table in [*_HTML_TABLE.finditer(text), None]:
        for row in text[done : table.start() if table else None].split("\n"):
            if len(row) <= _LONGEST_LINE and not _RULE.fullmatch(row):
                for layer in _plain(row):
                    yield from formulas.restore(layer, line)
            line += 1 + row.count("\ue002")
        if table:
            line -= 1
            for offset, cells in table_rows(table[0]):
                for texts in _layers(cells):
                    yield from formulas.restore(COLUMN.join(map(_inline, texts)), line + offset)
            line += table[0].count("\n") + table[0].count("\ue002")
            done = table.end()


def _plain(row: str) -> list[str]:
    # A Markdown parser pads and cuts a table's rows to fit, which would hide a cell that was lost.
    bars = row.count("|")
    if (
        bars >= 2
        and (row.strip()[0] == row.strip()[-1] == "|" or row.count(" | ") >= 2)
        and not _has_modulus(row)
    ):
        cells = row.strip().removeprefix("|").removesuffix("|").split("|")
        return [COLUMN.join(_inline(cell).strip() for cell in layer) for layer in _layers(cells)]
    if COLUMN in row:
        return [COLUMN.join(map(_inline, row.split(COLUMN)))]
    row = _LEADER.sub("", row)
    return [row[: len(row) - len(row.lstrip())] + _inline(row.lstrip())]


def _layers(cells: list[str]) -> list[list[str]]:
    """A ruled row may hold several rows of figures, as `FEM` over `Dist.` does."""
    stacks = [re.split(r"(?i)<br ?/?>(?:</br>)?", cell) for cell in cells]
    height = len(stacks[0]) if stacks else 0
    if height < 2 or max(map(len, stacks)) > height or not any(len(stack) > 1 for stack in stacks[1:]):
        return [cells]
    if any(re.match(r"\s*[(\[]?[A-Za-z]", text) for stack in stacks[1:] for text in stack):
        return [cells]  # headings over their units
    return [[stack[at] if at < len(stack) else "" for stack in stacks] for at in range(height)]


def _has_modulus(row: str) -> bool:
    return bool(re.search(r"\|\s?[A-Za-z]\s?\|\s*=|^[^|]*=\s*\S*\s*\|[-\d\s.]+\|\s*$", row))


def _inline(text: str) -> str:
    if re.search(r"\\[A-Za-z]{2}|\\\\\s*$", text):
        return GAP.join(row for _, row in plain_rows(text.replace("**", "")))
    text = text.replace("$", "")
    if not _MARKUP.search(text):
        return text
    # A star between two operands multiplies.
    text = re.sub(r"(?<=[\w)\]])\*(?=[\w(\[-])", "×", re.sub(r"(?<=[\w)])\*\*(?=-?\d)", "^", text))
    pieces = []
    for token in _markdown().parseInline(text)[0].children or []:
        if token.type in ("text", "code_inline"):
            pieces.append(token.content)
        elif token.type == "html_inline":
            pieces.append(_TAGS.get(token.content.lower(), ""))
    return re.sub(r" +(?=_\{|\^\()", "", "".join(pieces))


@cache
def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark")
