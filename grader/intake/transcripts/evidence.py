"""How well each line suits each question, by its labels, its words and the question's given data."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import fields

from grader.intake.transcripts.binding.glossary import Glossary
from grader.intake.transcripts.page.chains import Chain, read_chains
from grader.intake.transcripts.page.grids import read_product
from grader.intake.transcripts.page.plain import FIGURE, Line
from grader.working.expr import Expr

_METHOD_WORDS = {
    "moment-distribution": r"moment.distribution|distribution factor|carry.over|^\W*D\W*F\b",
    "slope-deflection": r"slope.deflection",
    "three-moment": r"three.moment|3.moment|clapeyron",
    "flexibility": r"flexibility|redundant|force method|consistent deformation|released structure",
    "reduced-stiffness": r"reduced (?:element )?stiffness|unassembled",
    "direct-stiffness": r"direct stiffness|local (?:stiffness|axes)",
    "stiffness": r"(?<!direct )(?<!reduced )stiffness method",
}
_OPENING = ("KI", "SI", "AD", "ADL", "FEM", "DF", "k", "DRS", "DRL", "N0", "kl", "kr", "r")
_CLOSING = ("D", "AR", "AM", "theta", "M", "R", "q", "N")
_LABEL, _METHOD, _PROSE_WORD = 1.0, 3.0, 0.1


class Evidence:
    def __init__(self, lines: Sequence[Line], glossaries: Sequence[Glossary]) -> None:
        self._glossaries = glossaries
        self._data = [set(_given_data(glossary)) for glossary in glossaries]
        self._chains: dict[int, list[Chain]] = defaultdict(list)
        for chain in read_chains(lines)[0]:
            self._chains[chain.line.number].append(chain)
        self._families: list[set[str]] = []
        self._answers: set[tuple[int, str]] = set()
        self.scores = [self._scores(line) for line in lines]

    def restarts(self, headings: Container[int]) -> set[int]:
        """The lines, by index, between a solution's results and a label that it had already opened with."""
        seen: set[str] = set()
        found, closed_at = set(), None
        for at, families in enumerate(self._families):
            if at in headings:
                seen, closed_at = set(), None
            if closed_at is not None and families & seen & set(_OPENING):
                found |= set(range(closed_at + 1, at + 1))
                closed_at = None
            elif families & set(_CLOSING):
                closed_at = at
            seen |= families
        return found

    def _scores(self, line: Line) -> list[float]:
        labels = [self._labels(chain) for chain in self._chains.pop(line.number, ())]
        self._families.append({family for by_question in labels for family in by_question if family})
        text = line.text
        for number, answer in list(self._answers):
            if number <= line.number:
                self._answers.remove((number, answer))
                text = "".join(text.rsplit(answer, 1)) if answer else text
        figures = {_figure(figure) for figure in FIGURE.findall(text.replace("10^", "^"))}
        words = 0 if "=" in text or "\t" in text else len(re.findall(r"[^\W\d]{2,}", text))
        methods = {method for method, pattern in _METHOD_WORDS.items() if re.search(pattern, text, re.I)}
        scores = []
        for at, (glossary, data) in enumerate(zip(self._glossaries, self._data, strict=True)):
            if glossary.question.is_essay:
                prose = min(words * _PROSE_WORD, 3) if words > 4 else 0
                scores.append(prose + _METHOD * bool(methods) - _LABEL * sum(map(any, labels)))
            else:
                named = sum(bool(by_question[at]) for by_question in labels)
                given = sum(map(_weight, figures & data))
                scores.append(_LABEL * named + given + _METHOD * (glossary.question.method in methods))
        return scores

    def _labels(self, chain: Chain) -> list[str]:
        """For each question, the family of the step that a chain gives a number for, or ""."""
        label, last = chain.terms[0].text, chain.terms[-1]
        if not FIGURE.search(last.text) or re.fullmatch(r"1\D*", last.text):
            return [""] * len(self._glossaries)
        if product := read_product(label):
            label = product.grids[0].cells[-1]
        matches = [glossary.find(label) for glossary in self._glossaries]
        if any(matches):
            # An answer says nothing of its question, even if it happens to equal a given figure.
            self._answers.add((last.line.number, last.text))
        families = [
            g.family(m.name) if m and not m.doubt else ""
            for g, m in zip(self._glossaries, matches, strict=True)
        ]
        return [f"{family}=0" if family and last.text == "0" else family for family in families]


def _figure(text: str) -> float:
    text = re.sub(r",(?=\d{3}(?!\d))", "", text).replace(",", ".")
    return _rounded(float(text)) if text.count(".") < 2 else 0.0


def _rounded(number: float) -> float:
    return float(f"{abs(number):.4g}")


def _weight(figure: float) -> float:
    """Small whole numbers are on every page."""
    if figure in (0, 1):
        return 0.0
    return 0.25 if figure in (2, 3, 4, 6, 8, 12) else 0.6 if figure < 100 and figure.is_integer() else 1.0


def _given_data(glossary: Glossary) -> Iterator[float]:
    question = glossary.question
    given: list[object] = [
        letter for letter in (*question.symbols.values(), *question.parameters.values()) if letter.value
    ]
    if structure := question.structure:
        for member in structure.members.values():
            given += [member.length, member.dx, member.dy, member.ei, member.ea]
        for load in structure.loads:
            for part in (getattr(load, field.name) for field in fields(load)):
                given += part if isinstance(part, tuple) else [part]
    for expression in given:
        if isinstance(expression, Expr):
            number = glossary.number(expression)
            yield _rounded(number)
            if abs(number) < 0.1:
                yield _rounded(1000 * number)  # a settlement is quoted in mm
