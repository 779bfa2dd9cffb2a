"""The simple LaTeX of a hand calculation, rewritten as plain notation."""

import re

from grader.notation.limits import check_nesting

_LETTERS = "alpha beta gamma delta epsilon theta lambda mu nu rho sigma tau phi psi omega Delta Theta Phi Psi"
GREEK = dict(zip(_LETTERS.split(), "αβγδεθλμνρστφψωΔΘΦΨ", strict=True))
_SPELLINGS = {
    "*": "times cdot ast cdotp",
    "/": "div over",
    "≈": "approx simeq sim cong doteq",
    "=": "Rightarrow implies Longrightarrow equiv",
    "°": "circ degree",
    "π": "pi",
    "θ": "vartheta",
    "φ": "varphi",
    "ε": "varepsilon",
    "±": "pm mp",
    "%": "% percent",
    "|": "vert lvert rvert",
    "(": "{ lbrace",
    ")": "} rbrace",
    "_": "_",
    "T": "top intercal",
    "↑": "uparrow Uparrow",
    "↓": "downarrow Downarrow",
    "→": "rightarrow to longrightarrow",
    "←": "leftarrow gets longleftarrow",
    "↻": "circlearrowright curvearrowright",
    "↺": "circlearrowleft curvearrowleft",
    " ": ", ; : > quad qquad thinspace therefore checkmark",
    "": "! ( ) [ ] left right big Big bigl bigr Bigl Bigr bigg Bigg displaystyle textstyle rm bf it",
}
_COMMANDS = (
    GREEK | {name: plain for plain, names in _SPELLINGS.items() for name in names.split()} | {" ": " "}
)
_COMMANDS |= {name: f" {name}" for name in ("sin", "cos", "tan", "arcsin", "arccos", "arctan", "det")}
_STYLES = re.compile(
    r"text(rm|bf|it|normal)?|math(rm|bf|it|sf)|operatorname|mbox|boxed|underline|bm|boldsymbol|num"
)
_UNIT_COMMANDS = ("si", "unit")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)


def from_latex(text: str) -> str:
    """Commands that aren't known are left as they are, so that they are refused by name."""
    check_nesting(text)
    text = text.replace("$", "").replace("{,}", ",").replace("{.}", ".").replace("~", " ")
    return _rewrite(_TOKEN.findall(text)[::-1]).replace("^°", "°").replace("^(°)", "°")


def _rewrite(pending: list[str]) -> str:
    """Consume a stack of tokens."""
    plain = ""
    while pending:
        token = pending.pop()
        name = token[1:] if token.startswith("\\") else ""
        if name in ("frac", "dfrac", "tfrac", "cfrac", "sfrac", "nicefrac"):
            plain += _fraction(_argument(pending), _argument(pending), plain)
        elif name == "sqrt":
            plain += _root(pending)
        elif name in ("SI", "qty"):
            plain += f"{_argument(pending)} {_argument(pending)}"
        elif name in _UNIT_COMMANDS or _STYLES.fullmatch(name):
            plain += _argument(pending)
        elif token == "{":
            pending.append(token)
            inner = _argument(pending)
            plain += inner if plain.endswith("_") or inner.isalpha() or not inner else f"({inner})"
        else:
            plain += _COMMANDS.get(name, token)
    return plain


def _argument(pending: list[str]) -> str:
    while pending and pending[-1].isspace():
        pending.pop()
    if not pending:
        return "?"
    if pending[-1] != "{":
        token = pending.pop()
        return _COMMANDS.get(token[1:], token)
    depth = 0
    for start in reversed(range(len(pending))):
        depth += (pending[start] == "{") - (pending[start] == "}")
        if depth == 0:
            inner = pending[start + 1 : -1]
            del pending[start:]
            return _rewrite(inner)
    pending.clear()
    return "("


def _fraction(top: str, bottom: str, before: str) -> str:
    mixed = re.search(r"(?<![\w.,^/])\d+ *$", before[-20:]) and top.isdecimal() and bottom.isdecimal()
    return f" {top}/{bottom} " if mixed else f"(({top})/({bottom}))"


def _root(pending: list[str]) -> str:
    if pending[-1:] == ["["] and pending[-3:-2] == ["]"]:
        index = pending[-2]
        del pending[-3:]
        return f"(({_argument(pending)})^(1/{index}))"
    return f"√({_argument(pending)})"
