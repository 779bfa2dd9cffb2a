"""What other textbooks call each step. Spellings are written as `key` gives them."""

import re
from collections.abc import Iterator, Mapping

from grader.notation.latex import GREEK
from grader.notation.typography import tidy

# Vectors, matrices and counts: the spelling alone, or with indices.
_INDEXED = {
    "S": "K k SJ SFF KFF Kff kAA KAA",
    "detS": "detK detk",
    "detF": "detf detdelta",
    "AD": "AJ",
    "ADL": "Pf Ff FfA",
    "AMD": "AMU",
    "D": "Delta",
    "TD": "TDA",
    "AR": "X Q AQ",
    "DRL": "DQL DXL DeltaL",
    "DRS": "DQS DQ DR",
    "F": "f",
    "KI": "DKI Dk DOKI DOF NDOF kinematicindeterminacy degreeofkinematicindeterminacy degreesoffreedom",
    "SI": "DSI Ds DOSI DOI staticindeterminacy degreeofstaticindeterminacy degreeofindeterminacy",
}
# Quantities of a member or a node, whose name follows.
_PLACED = {
    "FEM": "MF Mf MFE Mfixed",
    "DF": "mu",
    "psi": "phi Psi",
    "theta": "phi Theta rot rotation slope",
    "M": "BM",
    "V": "SF",
    "N": "F AF",
    "N0": "F0 P0 No",
    "kl": "klocal",
    "kg": "kglobal",
}
_NODE = r"([A-Za-z]\d*|\d+)"
_PATTERNS = [
    (r"(?:delta|Delta|D)(\d+?),?[0oLP]", "DRL", r"\1"),
    (r"(?:delta|alpha)(\d+,?\d+)", "F", r"\1"),
    (r"R(\d+)", "AR", r"\1"),
    (r"M(\w\w+)[Ff]", "FEM", r"\1"),
    (r"(M|N)(\w\w+)\^(\d)", r"\1\3", r"\2"),
    (r"(M|N)\^(\d)(\w\w+)", r"\1\2", r"\3"),
    (r"(?:Bal|Balance|Dist|DM|DEM)(\d+?),?(\D\w+)", r"BM\1", r"\2"),
    (r"COM(\d+?),?(\D\w+)", r"CO\1", r"\2"),
    (rf"{_NODE}([xy])", "R", r"\1\2"),
    (rf"R([xym]){_NODE}", "R", r"\2\1"),
    (rf"(?:V|RV|Rv){_NODE}|R{_NODE}[Vv]", "R", r"\1\2y"),
    (rf"(?:H|RH|Rh){_NODE}|R{_NODE}[Hh]", "R", r"\1\2x"),
    (rf"(?:MR|RM){_NODE}|R{_NODE}r?z", "R", r"\1\2m"),
    (rf"(?:Delta|delta|u)(?:{_NODE}[xhH]|[xhH]{_NODE})", "u", r"\1\2"),
    (rf"(?:Delta|delta|u)(?:{_NODE}[yvV]|[yvV]{_NODE})", "v", r"\1\2"),
]
_GREEK_NAMES = str.maketrans({letter: name for name, letter in GREEK.items()})
_INDICES = re.compile(r"\d+(?:[ ,._()\[\]]+\d+)+")
_MARKUP = re.compile(r"[ _.,()\[\]{}*]|\^(?![-\d])|(?<=\w)-(?=[^\W\d])")


def key(label: str) -> str:
    """A label without its typesetting: `θ_B` gives `thetaB`, and `S[1,2]` or `S₁₂` gives `S12`."""
    text = tidy(label).rstrip(":= ").translate(_GREEK_NAMES)
    if len(text) > 2 and text[0] == text[-1] == "|":
        text = "det" + text[1:-1]
    text = _INDICES.sub(_joined, text.replace("^(", "^"))
    return _MARKUP.sub("", text).replace("\0", ",")


def _joined(indices: re.Match[str]) -> str:
    numbers = re.findall(r"\d+", indices[0])
    return ("\0" if any(len(number) > 1 for number in numbers) else "").join(numbers)


def respellings(spelling: str, synonyms: Mapping[str, str], any_case: bool) -> Iterator[tuple[str, str]]:
    """Each family, with what follows it, that a key may stand for."""

    def after(prefix: str) -> str | None:
        head = spelling[: len(prefix)]
        same = head.lower() == prefix.lower() if any_case else head == prefix
        return spelling[len(prefix) :] if same else None

    for synonym, family in synonyms.items():
        if (rest := after(key(synonym))) is not None:
            yield family, rest
    for table, follows in ((_INDEXED, r"[\d,]*"), (_PLACED, r".+")):
        for family, others in table.items():
            for other in others.split():
                if (rest := after(other)) is not None and re.fullmatch(follows, rest):
                    yield family, rest
    for pattern, family, rest in _PATTERNS:
        if match := re.fullmatch(pattern, spelling, re.IGNORECASE if any_case else 0):
            yield match.expand(family), match.expand(rest)
