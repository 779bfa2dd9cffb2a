"""A student's value, read with its unit, its sense and the digits it shows."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.notation.arrays import read_array
from grader.notation.evaluation import evaluate, names_in
from grader.notation.formulas import check_value
from grader.notation.grammar import parse
from grader.notation.limits import Unreadable, check_length
from grader.notation.meaning import Interpreter, Part, unit_choices
from grader.notation.numerals import EXACT, EXACT_FIGURES, ZERO, DecimalMark, Digits, judge_decimal_mark
from grader.notation.plain import digits_of, read_plain
from grader.notation.quantity import FORCE, NUMBER, RIGIDITY, Kind, Sense, Units
from grader.notation.scanner import Token, Vocabulary, scan
from grader.notation.senses import split_sense
from grader.notation.tree import Tree
from grader.notation.typography import tidy
from grader.notation.units import is_in_tonnes, kind_text, unit_text
from grader.notation.wording import as_expression, last_term

__all__ = [
    "EXACT_FIGURES",
    "Context",
    "DecimalMark",
    "Reading",
    "Unreadable",
    "digits_of",
    "evaluate",
    "judge_decimal_mark",
    "read_array",
    "read_plain",
    "read_value",
]

_FACTORS = {"EI": RIGIDITY, "EA": FORCE}


@dataclass(frozen=True, slots=True)
class Context:
    """What is known of the step that a value answers."""

    symbols: tuple[str, ...] = ()
    units: Units | None = None
    kind: Kind | None = None
    decimal_mark: DecimalMark = None
    angle: bool = False  # a rotation, so degrees convert to radians


@dataclass(frozen=True, slots=True)
class Reading:
    tree: Tree  # exact, in the question's units, with the sign as written
    symbols: frozenset[str] = frozenset()
    grain: float = 0.0  # one unit in the last digit written, as a share of the value; 0 if exact or zero
    figures: int = EXACT_FIGURES  # significant, without a whole number's trailing zeros; 0 for zero
    sense: Sense | None = None
    note: str = ""
    unconverted: Tree | None = None  # the bare number, when its unit changed it


@lru_cache(maxsize=1 << 16)
def read_value(text: str, context: Context) -> Reading:
    """Read one value, or raise Unreadable with the cause."""
    check_length(text)
    answer, sense = split_sense(last_term(tidy(text)), context.symbols, is_in_tonnes(context.units))
    vocabulary = Vocabulary(dict.fromkeys(context.symbols), context.units, context.decimal_mark)
    tokens = _share_last_unit(scan(as_expression(answer), vocabulary))
    syntax = parse(tokens)
    reader = Interpreter(
        tokens, vocabulary, context.kind, "radians" if context.angle else None, convert=False
    )
    bare = reader.part(syntax)
    symbols = names_in(bare.tree)
    # Unrelated values, so that `1/(L - a)` is no division by zero; each is tried as the largest.
    digits = _digits(bare) if _sample(bare.tree, symbols) else ZERO
    reading = Reading(bare.tree, symbols, digits.grain, digits.figures, sense)
    if not bare.has_unit:
        return reading
    for choice in unit_choices(tokens):
        written = bare if choice is tokens else replace(reader, tokens=choice).part(syntax)
        if _suits(written.kind, symbols, context):
            tree = replace(reader, tokens=choice, convert=True).part(syntax).tree
            _sample(tree, symbols)
            return reading if tree == bare.tree else replace(reading, tree=tree, unconverted=bare.tree)
    if sum(token.type == "UNIT" for token in tokens) > 1:
        raise Unreadable(f"its units don't work out to a {kind_text(context.kind or NUMBER)}")
    return replace(reading, note=_wrong_unit(tokens, context))


def _share_last_unit(tokens: list[Token]) -> list[Token]:
    """In `22.04 - 6 kN` the only unit is that of the whole sum."""
    units = [token for token in tokens if token.type == "UNIT"]
    if len(units) == 1 and units[0] is tokens[-1] and any(token.type == "SIGN" for token in tokens[1:]):
        return [Token("OPEN", "("), *tokens[:-1], Token("CLOSE", ")"), tokens[-1]]
    return tokens


def _sample(tree: Tree, symbols: frozenset[str]) -> float:
    return check_value(tree, {name: 1 + 0.137 / (n + 1) for n, name in enumerate(sorted(symbols))})


def _digits(part: Part) -> Digits:
    """Those of the one number in the value. A power of ten beside it only scales it."""
    numerals = list(part.coefficients)
    if len(numerals) > 1:
        numerals = [
            n for n in numerals if not (n.digits.figures == 1 and re.fullmatch(r"(1/)?10*", str(n.value)))
        ]
    return numerals[0].digits if len(numerals) == 1 else EXACT


def _suits(written: Kind | None, symbols: frozenset[str], context: Context) -> bool:
    """Whether the unit is the step's, or that of its coefficient: `64.42/EI k-ft²` is a rotation."""
    if context.kind is None or written == context.kind or symbols - _FACTORS.keys():
        return True
    factors = [
        kind
        for name, kind in _FACTORS.items()
        if name in symbols or (name == "EI" and name in context.symbols)
    ]
    return written != NUMBER and any(
        written == context.kind.times(factor, power) for factor in factors for power in (1, -1, 2, -2)
    )


def _wrong_unit(tokens: list[Token], context: Context) -> str:
    written = next(token.text for token in tokens if token.type == "UNIT")
    wanted = unit_text(context.kind, context.units)
    if wanted:
        return f"The unit should be {wanted}, not {written}."
    if context.kind == NUMBER:
        return f"This value is {'in radians' if context.angle else 'a pure number'}, not in {written}."
    return f"{written} is not a unit of {kind_text(context.kind or NUMBER)}."
