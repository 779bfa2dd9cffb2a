"""Arrows that stand for equals signs, as in `ADL_1 ⇒ 40 - 80 ⇒ -40`."""

import re

from grader.intake.transcripts.page.plain import GAP, NUMERAL, masked

UNIT = r"(?:k?N|kips?|k|t|lb|rad|m?m|ft|in)(?:[·.\- ]{0,2}(?:m|ft|in))?"
FINISHED = re.compile(rf"\(?[+-]?{NUMERAL}\)?\s*(?:{UNIT}|/?\s?EI|°)?[\s.↑↓←→]*")
ARITHMETIC = re.compile(rf"(?=\D*\d)(?:[\d\s.,+×·*/^()\[\]-]|E[IA])+(?:{UNIT}(?:/\w+)?|°)?[\s.↑↓]*")
_JOINT = re.compile(rf"[=≈⇒→;{GAP}]|,(?!\d)")
_LONGEST = 2000


def with_equals_signs(text: str, above: str) -> str:
    """`above` is the term that the line before left off with, if this line may carry it on."""
    if not re.search("[⇒→]", text) or len(text) > _LONGEST:
        return text
    cuts = [joint.start() for joint in _JOINT.finditer(masked(text))]
    for before, at, after in zip([-1, *cuts], cuts, [*cuts[1:], len(text)], strict=False):
        left, right = text[before + 1 : at].strip(), text[at + 1 : after].strip()
        if text[at] in "⇒→" and _joins(left or (above if before < 0 else ""), right):
            text = f"{text[:at]}={text[at + 1 :]}"
    return text


def _joins(left: str, right: str) -> bool:
    if not left or FINISHED.fullmatch(left) or not ARITHMETIC.fullmatch(right):
        return False
    # After an equation, a small whole number is that equation's.
    if re.fullmatch(r"\(\d\d?\)|\d", right):
        return right.isdecimal() and bool(ARITHMETIC.fullmatch(left))
    return not re.search(r"[A-Za-z][a-z]{3}", left)
