"""Steps that are called by words rather than by a symbol."""

import re
from collections.abc import Iterable, Iterator

_FORCE_METHODS = ("flexibility", "three-moment")
_PLACE = r"(?:(?:support|joint|node|member|bar|end|span|point) )?(\w{1,4})$"
_AT = rf" (?:at|of|over) {_PLACE}"
_NOT_PLAIN = re.compile(
    r"increase|decrease|change|\bsum|unbalanced|free\b|simply|released|unit|max|due to|inverse|adj"
)

# The first that fits and names a step is taken. The flag says whether the words leave no doubt.
_PHRASES = [
    (r"kinematic(?:al(?:ly)?)? indetermin\w+$", "KI", True),
    (r"(?:static(?:al(?:ly)?)?|structural) indetermin\w+$|degree of redundancy$", "SI", True),
    (r"degrees? of freedom$|number of unknown \w+(?: displacements)?$", "KI", False),
    (r"(?:number|no) of redundants$", "SI", False),
    (rf"horizontal reaction{_AT}", r"R_\1x", True),
    (rf"vertical reaction{_AT}", r"R_\1y", True),
    (rf"(?:moment reaction|reaction moment|fixing moment){_AT}", r"R_\1m", False),
    (rf"(?<!moment )reaction{_AT}", r"R_\1y", False),
    (rf"fixed end moments?(?: at| of| for)? {_PLACE}", r"FEM_\1", True),
    (rf"distribution factors?(?: at| of| for)? {_PLACE}", r"DF_\1", True),
    (rf"(?:(?<!end )moment|\bB ?M){_AT}", r"M_\1", False),
    (rf"(?:rotation|slope){_AT}", r"theta_\1", True),
    (rf"chord rotation(?: of| in)? {_PLACE}", r"psi_\1", True),
    (rf"horizontal (?:displacement|deflection){_AT}", r"u_\1", False),
    (rf"(?:vertical displacement|deflection){_AT}", r"v_\1", False),
    (rf"force in {_PLACE}", r"N_\1", False),
    (r"(?:prop(?:ping)?|holding|restrain\w+|sway) force(?: \w)?$", "RI", False),
    (r"\bsway$", "Delta", False),
    (r"determinant$", "detS", False),
    (r"determinant$", "detF", False),
    (r"unassembled(?: \w+)? matrix$", "kr", False),
    (r"(?<!member )(?<!element )(?<!local )stiffness matrix$", "S", False),
    (r"flexibility matrix$", "F", False),
    (r"transformation matrix$", "TD", False),
    (r"displacement vector$|displacements$", "D", False),
    (r"\bredundants?$", "AR", False),
]


def spellings_of_phrase(phrase: str, method: str, formulas: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """The names that a phrase may mean, best first, each with whether it surely does."""
    words = " ".join(re.findall(r"[^\W_]+", phrase))
    if not re.search(r"[A-Za-z]{4}| at ", words):
        return
    said = set(words.lower().split())
    fitting = [name for name in formulas if len(name) > 3 and set(name.lower().split("_")) <= said]
    if len(fitting) == 1:
        yield fitting[0], False
    if _NOT_PLAIN.search(words.lower()):
        return
    for pattern, name, is_sure in _PHRASES:
        if found := re.search(pattern, words, re.I):
            yield found.expand(name), is_sure
    if re.search(r"indeterminacy$", words, re.I) and not re.search("external|internal", words, re.I):
        yield "SI" if method in _FORCE_METHODS else "KI", False
