"""The answer within what was written: past its label, its working, and words such as "approx"."""

import re

from grader.notation.limits import Unreadable

_EQUALS = re.compile(r"=>|~=|[=≈≃≅≒⇒⟹]+")
_LEAD = re.compile(
    r"(?:'(?=[-+=])|[~∼∴] ?|(?:approx(?:imately)?|about|say|ca)\b\.? ?|[^\W\d][\w .,\[\]]{0,30}: ?)+", re.I
)
_TAIL = re.compile(
    r"(?: ?(?:[✓✔]|\((?:ans(?:wer)?|approx)\.?\)|\b(?:ans|approx)\b)\.?)+$|(?<=[^\d.])\.$|(?<=\d)\.$", re.I
)
_ANOTHER_STATEMENT = re.compile(
    r"[,;] ?[^\W\d][\w^]*$|;|\b(?:and|or)\b|^[-+]?[\d.,]+ (?:\S+ )?[^\W\d]\w*[_\d]\w*$|^[-+]?[\d.,]+ [A-DF-HJO-SU-Zxyz]$"
)
_DATE = re.compile(r"\d{4}-\d\d?-\d\d?\b.*|\d\d?([/-])\d\d?\1(?:19|20)\d\d\b.*|\d\d?:\d\d(?::\d\d)?")
_FEET_AND_INCHES = re.compile(r"([-+]?)(\d+) ?(?:'|ft\.?)[ -]{0,3}(\d[\d./ ]*?) ?(?:\"|''|in)")
_REWRITES = [
    (re.compile(r"^(?:zero|nil|nought)\b", re.I), "0"),
    (re.compile(r"^\(([-+])(?:ve)?\) ?(?=[\d.])"), r"\1"),
    (re.compile(r"^([\d.][^-+]*?) ?\(([-+])(?:ve)?\)$"), r"\2\1"),
    (re.compile(r"^minus ", re.I), "-"),
    (re.compile(r"^(\d+) ?(?:st|nd|rd|th)(?: degree)?$"), r"\1"),
    (re.compile(r"^([-+]?0)·(?=\d)"), r"\1."),
    (_FEET_AND_INCHES, r"\1(\2 ft + \3 in)"),
]


def last_term(text: str) -> str:
    """The end of a chain such as `ADL = 22.04 - 6 = 16.04`."""
    if re.search(r"[<!]=|(?<!=)>=|[≠≤≥]", text):
        raise Unreadable("it is an inequality, not a value")
    *working, answer = (term.strip() for term in _EQUALS.split(text))
    if any(_ANOTHER_STATEMENT.search(term) for term in working[1:]):
        raise Unreadable("it holds more than one value")
    if lead := _LEAD.match(answer):
        answer = answer[lead.end() :]
    return _TAIL.sub("", answer)


def as_expression(text: str) -> str:
    """Rewrite the few ways of giving a value that aren't algebra: `nil`, `(-)5`, `5'-6"`."""
    if _DATE.fullmatch(text):
        raise Unreadable("it looks like a date or a time, which a spreadsheet may have made of a fraction")
    if re.fullmatch(r"\([\d.,]+\)", text):
        raise Unreadable("a number alone in brackets is ambiguous: a spreadsheet shows a negative number so")
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text, count=1)
    return text
