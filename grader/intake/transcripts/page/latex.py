"""LaTeX to plain maths. Macros are only ever translated: none is expanded, and no file is opened."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from pylatexenc import latexwalker, macrospec

from grader.intake.transcripts.page.plain import COLUMN, GAP, ILLEGIBLE, matrix, unwrapped

Node = Any  # pylatexenc has no types

_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_WORDS = ("text", "textrm", "textbf", "textit", "texttt", "textnormal", "mbox", "emph", "operatorname")
_DRESSED = (
    *("mathrm", "mathbf", "mathit", "mathsf", "mathcal", "boldsymbol", "bm", "vec", "bar", "hat", "tilde"),
    *("underline", "overline", "underbrace", "overbrace", "num", "si", "unit", "ensuremath", "uline"),
)
_SET_APART = ("boxed", "fbox", "framebox", "title", "author", "caption", "intertext")
_HEADINGS = ("section", "subsection", "subsubsection", "paragraph", "chapter")
_DROPPED = (
    *("cancel", "bcancel", "xcancel", "sout", "st", "phantom", "label", "tag", "cline", "color", "url"),
    *("input", "include", "includegraphics", "usepackage", "documentclass", "hspace", "vspace", "date"),
)
_SILENT = (
    *("left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "displaystyle", "!"),
    *(
        "hline",
        "hdashline",
        "toprule",
        "midrule",
        "bottomrule",
        "nonumber",
        "notag",
        "noindent",
        "centering",
        "limits",
    ),
    *("maketitle", "newpage", "clearpage", "bf", "rm", "it", "small", "large", "Large", "par", "checkmark"),
)
_SYMBOLS = {
    **dict.fromkeys(_SILENT, ""),
    **dict.fromkeys((",", ";", ":", " ", "\n"), " "),
    **dict.fromkeys(("quad", "qquad", "hfill"), GAP),
    **dict.fromkeys(("Rightarrow", "implies", "Longrightarrow", "therefore", "Leftrightarrow", "iff"), "⇒"),
    **{name: f" {name} " for name in ("sin", "cos", "tan", "det")},
    **{"to": "→", "longrightarrow": "→", "cdot": "·", "circ": "°", "degree": "°", "prime": "'", "top": "T"},
    **{"sum": "Σ", "curvearrowright": "↻", "curvearrowleft": "↺", "lvert": "|", "rvert": "|", "vert": "|"},
    **{"{": "{", "}": "}", "%": "%", "_": "_", "#": "#", "&": "&", "$": "", "ast": "*", "simeq": "≈"},
}
_GRIDS = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "cases", "array")
_TABLES = ("tabular", "longtable")
_LONGEST = 20_000


class _BrokenError(Exception):
    """The formula can't be trusted to say what was written."""


def plain_rows(source: str) -> list[tuple[int, str]]:
    """Each row of a formula as plain maths, with the number of source lines before it."""
    try:
        return list(_rows(source))
    except (_BrokenError, latexwalker.LatexWalkerError, RecursionError):
        pass
    if rows := re.fullmatch(
        r"\s*\\begin\{((?:align|gather|eqnarray)[a-z]*\*?)\}(.*)\\end\{\1\}\s*", source, re.S
    ):
        found, start = [], rows.start(2)
        for row in rows[2].split("\\\\"):
            before = source.count("\n", 0, start)
            found += [(before + offset, text) for offset, text in plain_rows(row)]
            start += len(row) + 2
        return found
    # The label is kept, so that its step is flagged rather than settled from an earlier line.
    label, equals, _ = source.partition("=")
    return [(0, " ".join(text for _, text in plain_rows(label)) + "= " + ILLEGIBLE if equals else ILLEGIBLE)]


@lru_cache(maxsize=512)
def _rows(source: str) -> tuple[tuple[int, str], ...]:
    if len(source) > _LONGEST:
        raise _BrokenError
    source = re.sub(r"(?<!\\)%", r"\\%", source).replace("{,}", ",").replace("$", "")
    source = re.sub(r"\\(?:left|right)\s*\.", "", source)
    source = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "", source)
    walker = latexwalker.LatexWalker(source + " ", latex_context=_macros(), tolerant_parsing=False)
    nodes = walker.get_latex_nodes()[0]
    found = []
    for row in _split_rows(nodes):
        start = next((node.pos for node in row if node.latex_verbatim().strip()), 0)
        start += len(source[start:]) - len(source[start:].lstrip())
        found.append((source.count("\n", 0, start), _row_text(row)))
    return tuple((offset, text) for offset, text in found if text.strip())


@cache
def _macros() -> Any:
    arguments = {
        **dict.fromkeys(
            (*_FRACTIONS, "SI", "qty", "textcolor", "href", "cancelto", "overset", "underset"), "{{"
        ),
        **dict.fromkeys(
            (*_WORDS, *_DRESSED, *_SET_APART, "textsubscript", "textsuperscript", "textcircled"), "{"
        ),
        **dict.fromkeys((*_HEADINGS, *_DROPPED), "*[{"),
        **{"sqrt": "[{", "multicolumn": "{{{", "multirow": "{{{"},
    }
    context = macrospec.LatexContextDb()
    context.add_context_category(
        "transcripts",
        macros=[macrospec.MacroSpec(name, spec) for name, spec in arguments.items()],
        environments=[macrospec.EnvironmentSpec(name, "[{") for name in ("array", "alignat", *_TABLES)],
        specials=[macrospec.SpecialsSpec("&")],
    )
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    context.set_unknown_environment_spec(macrospec.EnvironmentSpec(""))
    return context


class _Cells(list[Node]):
    """A row of a table, whose `&` parts cells rather than lining up equals signs."""


def _is_environment(node: Node) -> bool:
    return isinstance(node, latexwalker.LatexEnvironmentNode)


def _split_rows(nodes: Sequence[Node]) -> list[list[Node]]:
    """Break at `\\\\`, and open the environments that only stack lines."""
    rows: list[list[Node]] = [[]]
    alone = sum(bool(node.latex_verbatim().strip()) for node in nodes) == 1
    for node in nodes:
        name = node.environmentname.rstrip("*") if _is_environment(node) else None
        if getattr(node, "macroname", None) in ("\\", "newline", "cr"):
            rows.append([])
        elif name is None:
            rows[-1].append(node)
        elif name not in (*_GRIDS, *_TABLES) or _stacks_equations(node):
            first, *others = _split_rows(node.nodelist)
            rows += [first, *others, []]
        elif name in _TABLES or (name == "array" and alone):
            rows += [*map(_Cells, _split_rows(node.nodelist)), []]
        else:
            rows[-1].append(node)
    return rows


def _stacks_equations(node: Node) -> bool:
    rows = [row for row in node.latex_verbatim().split("\\\\") if not row.strip().startswith("\\end")]
    return node.environmentname in ("cases", "array", "matrix") and all("=" in row for row in rows)


def _cells(row: Sequence[Node]) -> list[str]:
    cells: list[list[Node]] = [[]]
    for node in row:
        if isinstance(node, latexwalker.LatexSpecialsNode):
            cells.append([])
        else:
            cells[-1].append(node)
    return [_text(cell).strip(" ") for cell in cells]


def _row_text(row: Sequence[Node]) -> str:
    if isinstance(row, _Cells):
        return COLUMN.join(_cells(row))
    return re.sub(r"(?<=[=≈])\0|\0(?=[=≈+-])", " ", "\0".join(_cells(row))).replace("\0", GAP)


def _text(nodes: Sequence[Node]) -> str:
    text = ""
    for node in nodes:
        piece = _node_text(node)
        if text[-1:] in ("_", "^") and not isinstance(node, latexwalker.LatexCharsNode):
            piece = _script(text[-1], piece)
        text += piece
    return re.sub(r" +(?=[ _^])", "", text.replace("^°", "°").replace("^'", "'"))


def _script(mark: str, text: str) -> str:
    """A subscript or superscript, closed off from what follows it."""
    text = text.strip()
    if text.isalnum() or text in ("°", "'", "*"):
        return text + " "
    return f"{{{text}}}" if mark == "_" else f"({unwrapped(text)})"


def _node_text(node: Node) -> str:
    if isinstance(node, latexwalker.LatexCharsNode):
        return re.sub(r"[\s~]+", " ", node.chars)
    if isinstance(node, latexwalker.LatexMacroNode):
        given = node.nodeargd.argnlist if node.nodeargd else []
        return _macro(node.macroname, ["" if part is None else _node_text(part) for part in given])
    if _is_environment(node) and node.environmentname.rstrip("*") in _GRIDS:
        rows = [cells for row in _split_rows(node.nodelist) if any(cells := _cells(row))]
        is_square = all(len(row) == len(rows) for row in rows)  # bars round a column are only its brackets
        return (" det" if node.environmentname == "vmatrix" and is_square else "") + matrix(rows)
    if isinstance(node, latexwalker.LatexSpecialsNode):
        return " "
    return _text(getattr(node, "nodelist", None) or [])


def _macro(name: str, given: list[str]) -> str:
    if name in _FRACTIONS:
        if not all(part.strip() for part in given):
            raise _BrokenError
        return "({}/{})".format(*map(_operand, given))
    if name in _DROPPED:
        return GAP if name == "hspace" else ""
    if name == "boxed" and re.fullmatch(r"\s*[+-]?\d*[\d.]\d+\s*", given[-1]):
        return f" {given[-1]} "  # its sign and its unit may stand outside the box
    if name in _SET_APART or name in _HEADINGS:
        return GAP + given[-1] + GAP
    if name in _WORDS:
        return given[0] if given[0][:1] in "(.-" else " " + given[0]
    if name in ("SI", "qty"):
        return " ".join(given)
    if name == "sqrt":
        return f" sqrt({given[1]})" if not given[0] else f"({given[1]})^(1/{given[0]})"
    if name in ("textsubscript", "textsuperscript"):
        mark = "_" if name == "textsubscript" else "^"
        return mark + _script(mark, given[0])
    if name == "multicolumn":
        return given[2] + COLUMN * (int(given[0]) - 1 if re.fullmatch(r"\d\d?", given[0]) else 0)
    if name in ("bar", "overline") and given[0].startswith("M"):
        return "M\N{COMBINING MACRON}" + given[0][1:]  # a fixed-end moment, in some books
    if name == "textcircled":
        return f"({given[0]})"
    if name == "cancelto":
        return given[0]
    return given[-1] if given else _symbol(name)


def _operand(text: str) -> str:
    text = text.strip()
    return text if re.fullmatch(r"[\d.,]+|[^\W\d]+", text) else f"({unwrapped(text)})"


@cache
def _symbol(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name == "item":
        return GAP
    return _characters().get(name, ILLEGIBLE)


@cache
def _characters() -> dict[str, str]:
    from pylatexenc.latex2text import get_default_latex_context_db

    macros = get_default_latex_context_db().iter_macro_specs()
    return {macro.macroname: macro.simplify_repl for macro in macros if isinstance(macro.simplify_repl, str)}
