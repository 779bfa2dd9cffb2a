"""The answer within what was written: past its label, its working, and words such as "approx"."""

import re

from grader.notation.limits import Unreadable

_EQUALS = re.compile(r"=>|~=|[=≈≃≅≒⇒⟹]+")
_INEQUALITY = re.compile(r"[<!]=|(?<!=)>=|[≠≤≥]")
_LABEL = re.compile(r"[^\W\d][\w .,()\[\]]{0,30}: ?")
_LEAD = re.compile(r"^(?:'(?=[-+=])|[~∼∴] ?|(?:approx(?:imately)?|about|say|ca)\b\.? ?)+", re.I)
_TAIL = re.compile(r"(?: ?(?:[✓✔]|\((?:ans(?:wer)?|approx)\.?\)|\b(?:ans|approx)\b)\.?)+$|(?<!\.)\.$", re.I)
# Between two equals signs, the end of one statement and the label of the next: `5, M_B`, `5 kN R2`, `5 y`.
_ANOTHER_STATEMENT = re.compile(
    r"""[,;]\ ?[^\W\d][\w^]*$ | ; | \b(?:and|or)\b
    | ^[-+]?[\d.,]+\ (?:\S+\ )?(?!(?:[kKM]?N)?[cm]?m\d$)[^\W\d]\w*[_\d]\w*$
    | ^[-+]?[\d.,]+\ [A-DF-HJO-SU-Zxyz]$
    | ^[-+]?[\d.,]+\ (?:\w+\ )?[A-Z][A-Za-z]{1,3}(?<!EI|EA|AE|KN|Nm|NM|Pa|MN|PL|WL)$""",
    re.VERBOSE,
)
_DOUBTS = [
    (
        r"^(?:\d{4}-\d\d?-\d\d?\b|\d\d?([-/.])\d\d?\1(?:19|20)?\d\d(?:$| \d)|\d\d?:\d\d)",
        "it looks like a date or a time, which a spreadsheet may have made of a fraction",
    ),
    (r"^\([\d.,]+\)$", "a number alone in brackets is ambiguous: a spreadsheet shows a negative number so"),
    (r"\+ ?/ ?-|\+-|±", "± gives two values"),
    (r"\d ?[xX*·] ?10(?: ?-\d\d?|[2-9])(?![\d.,/^*])", "it looks like a power of ten that has lost its ^"),
]
_DOUBT = [(re.compile(pattern), cause) for pattern, cause in _DOUBTS]
_REWRITES = [
    (re.compile(r"^(?:zero|nil|nought)\b", re.I), "0"),
    (re.compile(r"^\(([-+])(?:ve)?\) ?(?=[\d.])"), r"\1"),
    (re.compile(r"^([\d.][^-+]*?) ?\(([-+])(?:ve)?\)$"), r"\2\1"),
    (re.compile(r"^minus ", re.I), "-"),
    (re.compile(r"^(\d+) ?(?:st|nd|rd|th)(?: degree)?$"), r"\1"),
    (re.compile(r"^([-+]?0)·(?=\d)"), r"\1."),
    (re.compile(r"^([-+]?)(\d+) ?(?:'|ft\.?)[ -]{0,3}(\d[\d./ ]*?) ?(?:\"|''|in)$"), r"\1(\2 ft + \3 in)"),
]


def split_chain(text: str) -> tuple[str, str]:
    """The label and the last term of a chain such as `ADL = 22.04 - 6 = 16.04`."""
    if _INEQUALITY.search(text):
        raise Unreadable("it is an inequality, not a value")
    *working, answer = (term.strip() for term in _EQUALS.split(text))
    if any(_ANOTHER_STATEMENT.search(term) for term in working[1:]):
        raise Unreadable("it holds more than one value")
    if label := _LABEL.match(answer):
        working, answer = [*working, label[0]], answer[label.end() :]
    return working[0] if working else "", _TAIL.sub("", _LEAD.sub("", answer))


def as_expression(text: str) -> str:
    """Rewrite the few ways of giving a value that aren't algebra (`nil`, `(-)5`, `5'-6"`), and refuse those
    that only look like algebra."""
    for pattern, cause in _DOUBT:
        if pattern.search(text):
            raise Unreadable(cause)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text, count=1)
    return text
