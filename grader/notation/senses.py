"""Arrows and words that give the sense in which a value acts."""

import re
from collections.abc import Container

from grader.notation.limits import Unreadable
from grader.notation.quantity import Sense

_ARROWS = {
    Sense.UP: "[↑⬆⇑↥⇧🡑]",
    Sense.DOWN: "[↓⬇⇓↧⇩🡓]",
    Sense.RIGHT: "[→➡⟶⇨➔➜🡒]|--?>",
    Sense.LEFT: "[←⬅⟵⇦🡐]|<--?",
    Sense.CLOCKWISE: "[↻⟳↷⤸⤵⥁🔃]",
    Sense.ANTICLOCKWISE: "[↺⟲↶⤹⥀🔄]",
}
_WORDS = {
    Sense.UP: r"up(?:wards?)?",
    Sense.DOWN: r"down(?:wards?)?",
    Sense.RIGHT: r"left to right|(?:to(?:wards?)? (?:the )?)?right(?:wards?)?",
    Sense.LEFT: r"right to left|(?:to(?:wards?)? (?:the )?)?left(?:wards?)?",
    Sense.CLOCKWISE: r"clock[- ]?wise|c\.?w",
    Sense.ANTICLOCKWISE: r"(?:anti|counter)[- ]?(?:clock[- ]?wise|cw)|[ac]\.?c\.?w",
    Sense.TENSION: r"(?:in )?tension|tensile|tens?|tie",
    Sense.COMPRESSION: r"(?:in )?compression|compressive|compr?|strut",
    Sense.SAGGING: r"sag(?:ging)?",
    Sense.HOGGING: r"hog(?:ging)?",
}
_ANY = "|".join(
    f"(?P<{sense.name}>{_ARROWS.get(sense, '(?!)')}|(?<![a-z_])(?:acting )?(?:{words})(?![a-z_])\\.?)"
    for sense, words in _WORDS.items()
)
_MARK = rf"(?P<open>[(\[] ?)?(?:{_ANY})(?(open) ?[)\]])"
_BEFORE = re.compile(rf"{_MARK}[ :,]*", re.IGNORECASE)
_AFTER = re.compile(rf"{_MARK}$", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"(?<=\d) ?([↑↓←→↺↻]) ?([^\W\d]\D*)$")
_ANYWHERE = re.compile(_ANY, re.IGNORECASE)
_LETTER = re.compile(r"(?:[(\[] ?(?P<enclosed>[TCtc])\.? ?[)\]]|(?<=[\d )])(?P<bare>[TCtc]))$")
_FORCE_UNIT = re.compile(r"(?<![a-z])(?:[km]?n|k|kips?|lb[sf]?|tf?|kgf?|ton(?:ne)?s?)[.)\]]?$", re.IGNORECASE)


def split_sense(text: str, symbols: Container[str], in_tonnes: bool) -> tuple[str, Sense | None]:
    """The text without its arrows and words of sense, and the sense they give."""
    senses = set()
    text = _BEFORE_UNIT.sub(r" \2 \1", text)
    while True:
        if mark := _AFTER.search(text) or _BEFORE.match(text):
            senses.add(next(sense for sense in Sense if mark[sense.name]))
        elif (mark := _LETTER.search(text)) and _is_sense(mark, symbols, in_tonnes):
            senses.add(Sense.TENSION if "t" in mark[0].lower() else Sense.COMPRESSION)
        else:
            break
        text = (text[: mark.start()].rstrip(" ,") + text[mark.end() :]).strip()
    if len(senses) > 1:
        raise Unreadable(f"it gives more than one sense: {' and '.join(sorted(senses))}")
    return text, senses.pop() if senses else None


def sense_in_label(label: str) -> Sense | None:
    """The sense in a label such as `hogging moment`. A `left` or `up` there names a place, not a sense."""
    for mark in _ANYWHERE.finditer(label):
        if not re.search("left|right|^up$|^down$|tie|strut", mark[0], re.IGNORECASE) and mark[0] not in (
            "->",
            "→",
        ):
            return next(sense for sense in Sense if mark[sense.name])
    return None


def _is_sense(mark: re.Match[str], symbols: Container[str], in_tonnes: bool) -> bool:
    """A lone T may be tension, tonnes or a symbol."""
    letter = mark["enclosed"] or mark["bare"]
    before = mark.string[: mark.start()].rstrip(" ,")
    if _FORCE_UNIT.search(before):
        return True
    if letter in symbols or before.endswith(("*", "/", "·", "-", "+")):
        return False
    if letter == "t":
        return bool(mark["enclosed"]) and not in_tonnes
    return letter != "T" or bool(mark["enclosed"]) or not in_tonnes
