"""One plain spelling for text that can be typed in many ways: dashes, spaces, digits, superscripts."""

import re
import unicodedata

from grader.notation.latex import from_latex

_SAME = {
    "-": "−‐‑‒–—―﹘﹣－➖˗⁃",
    "+": "➕",
    "*": "×✕✖⨯⨉∗⁎",
    "·": "⋅∙•・‧",
    "/": "÷∕⟋➗",
    "'": "’‘′ʼ´٬",
    '"': "″”“",
    "°": "º˚∘",
    ".": "٫",
    ",": "،",
    "%": "٪",
    "^": "ˆ",
    "Δ": "∆",
}
_PLAIN = str.maketrans({char: plain for plain, chars in _SAME.items() for char in chars})
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_FRACTION = re.compile(rf"(?:(\d) ?)?([¼-¾⅐-⅞]|[{_RAISED}]+[⁄/][{_LOWERED}]+)")
_SUPERSCRIPT = re.compile(rf"([⁺⁻¯-]?[{_RAISED}]+|[ᵀᶠ])(?=([0-9])?)")
_SUBSCRIPT = re.compile(rf"_?([{_LOWERED}ₐ-ₜᵢ-ᵪⱼ]+)")
# A tab, a new line or a wide gap parts two values, where one space would join `12 345` into one.
_BREAK = re.compile(r"(?<=\d)(?:\s{2,}|[^\S ])(?=\d{3})|(?<=[\w)]) *[\r\n]\s*(?=[-+]?\d|\w+ ?=)")
_EMPHASIS = re.compile(r"(\*\*|`|__)(.+)\1")


def tidy(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = _from_unicode(text)
    text = _BREAK.sub("; ", text.strip())
    if emphasised := _EMPHASIS.fullmatch(text):
        text = emphasised[2]
    if "\\" in text or "{" in text or text.count("$") > 1:
        text = from_latex(text)
    return " ".join(text.split())


def _from_unicode(text: str) -> str:
    # A soft hyphen shows as a minus sign or as nothing, so it stays and is refused.
    text = "".join(char for char in text if char == "\xad" or not _is_invisible(char)).translate(_PLAIN)
    text = _FRACTION.sub(_fraction, text)
    text = _SUPERSCRIPT.sub(_superscript, text)
    text = _SUBSCRIPT.sub(r"_\1", text)
    # Circled numbers label things; they must not become digits of the value.
    text = "".join(char if "①" <= char <= "⓿" else unicodedata.normalize("NFKC", char) for char in text)
    text = unicodedata.normalize("NFC", text).translate(_PLAIN).replace("⁄", "/")
    return re.sub(r"[^\D0-9]", lambda digit: str(int(digit[0])), text)


def _is_invisible(char: str) -> bool:
    return char in "\ufe0e\ufe0f\u034f" or unicodedata.category(char) == "Cf"


def _superscript(match: re.Match[str]) -> str:
    return "^" + match[1].replace("¯", "-") + (" " if match[2] else "")


def _fraction(match: re.Match[str]) -> str:
    fraction = unicodedata.normalize("NFKC", match[2]).replace("⁄", "/")
    return f"{match[1]} {fraction} " if match[1] else f"({fraction})"
