"""The decisions file. It is edited as text, so that the instructor's own comments and layout stay."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from grader.errors import GraderError
from grader.intake.encoding import decode
from grader.intake.kinds import file_named, read_bytes
from grader.intake.labels import nearest
from grader.notation.yaml_tree import Node, compose, quoted
from grader.records.decisions.decision import Decision
from grader.records.files import write_whole
from grader.records.locks import locked

FORMAT = "1"
_KEYS = [field.name for field in fields(Decision) if field.name != "line"]
_LINE = re.compile("[^\n\r\x85\u2028\u2029]*(?:\r\n|.|$)", re.DOTALL)  # as YAML counts them
_NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:e-\d+)?")
_OPENING = f"""\
# The instructor's decisions. They apply at every regrade; of two on the same thing, the later counts.
# Add to them with `grader decide`, or by hand, in one of these forms:
#
#  - {{student: "1001", question: Q1, step: D_1, reading: "-13.97/EI"}}
#  - {{student: "1001", question: Q2, marks: 7.5, reason: "Appeal upheld"}}
#  - {{student: "1001", question: Q3, points: [2, 0, 1]}}
format: {FORMAT}
decisions:
"""


@dataclass(frozen=True)
class DecisionFile:
    path: Path

    def read(self) -> list[Decision]:
        """In the file's order; none if there is no file. Raises GraderError with every fault in it."""
        with file_named(self.path):
            return _Text(self._source()).decisions

    def start(self) -> None:
        """Leave a file that explains itself, if there is none yet."""
        if not self.path.exists():
            self.add()

    def add(self, *decisions: Decision) -> None:
        """All or none. Pass each through `checked` first, which records the answer that it is about."""
        with locked(self.path):
            with file_named(self.path):
                source = _Text(self._source()).adding(decisions)
            write_whole(self.path, source.encode())

    def undo(self, *decisions: Decision) -> None:
        """Turn each into a comment, so that any earlier decision on the same thing stands again."""
        with locked(self.path):
            with file_named(self.path):
                source = _Text(self._source()).without(decisions)
            write_whole(self.path, source.encode())

    def _source(self) -> str:
        if not self.path.exists():
            return ""
        decoded = decode(read_bytes(self.path))
        if decoded.guessed:  # a wrong guess would be written back, and spoil the instructor's words for good
            raise GraderError("its encoding is not certain; save it as UTF-8")
        return decoded.text


class _Text:
    def __init__(self, source: str) -> None:
        source = re.sub(r"\r\n?", "\n", source).rstrip("\n") + "\n"
        roots = compose(source)
        if not roots:
            source = source.lstrip("\n") + _OPENING
            roots = compose(source)
        self.lines: list[str] = [line for line in _LINE.findall(source) if line]
        self.key, self.entries, self.end = _listing(roots, len(self.lines))
        self.decisions, faults = [], []
        for entry in self.entries:
            try:
                self.decisions.append(_decision(entry))
            except GraderError as error:
                faults.append(f"line {entry.line}: {error}")
        if faults:
            raise GraderError("\n".join(faults))

    def adding(self, decisions: Sequence[Decision]) -> str:
        lines = list(self.lines)
        lines[self.key] = re.sub(r":\s*\[\s*\]", ":", lines[self.key], count=1)
        indent = lines[self._dash(0)].partition("-")[0] if self.entries else "  "
        lines[self.end : self.end] = [indent + line for decision in decisions for line in _written(decision)]
        return _confirmed(lines, [*self.decisions, *decisions])

    def without(self, decisions: Sequence[Decision]) -> str:
        lines, kept = list(self.lines), dict(enumerate(self.decisions))
        for decision in decisions:
            at = next((at for at in reversed(kept) if kept[at] == decision), None)
            if at is None:
                raise GraderError(f"it does not hold this decision: {decision.words}")
            del kept[at]
            for row in range(self._dash(at), self._dash(at + 1) if at + 1 < len(self.entries) else self.end):
                if lines[row].strip() and not lines[row].startswith("#"):
                    lines[row] = "# undone: " + lines[row]
        return _confirmed(lines, list(kept.values()))

    def _dash(self, entry: int) -> int:
        """The row on which an entry begins."""
        rows = range(self.entries[entry].line - 1, self.key, -1)
        return next((row for row in rows if self.lines[row].lstrip().startswith("-")), self.key)


def _confirmed(lines: list[str], intended: list[Decision]) -> str:
    source = "".join(lines)
    try:
        if _Text(source).decisions == intended:
            return source
    except GraderError:
        pass
    raise GraderError("its layout can't be edited safely; begin each decision on a line of its own, with `-`")


def _listing(roots: list[Node], length: int) -> tuple[int, list[Node], int]:
    """The row of the key `decisions`, the entries under it, and the row after them."""
    pairs = roots[0].pairs()
    parts = {key.text: (key, value) for key, value in pairs}
    if len(roots) > 1 or len(pairs) != 2 or set(parts) != {"format", "decisions"}:
        raise GraderError(
            f"line {roots[-1].line}: it holds `format: {FORMAT}` and a list `decisions`, and no more"
        )
    (key, listing), (_, version) = parts["decisions"], parts["format"]
    if version.text != FORMAT:
        raise GraderError(f"line {version.line}: this release reads `format: {FORMAT}`, not {version.text!r}")
    if listing.is_mapping or listing.text:
        raise GraderError(f"line {listing.line}: `decisions` is a list; begin each one with `-`")
    return key.line - 1, listing.items or [], version.line - 1 if version.line > key.line else length


def _decision(entry: Node) -> Decision:
    nodes: dict[str, Node] = {}
    for key, value in entry.pairs():
        if key.text not in _KEYS:
            close = nearest(key.text, _KEYS)
            fix = f"did you mean {close}?" if close else f"the keys are {', '.join(_KEYS)}"
            if value.missing:
                fix = "put text that holds a comma in quotes"
            raise GraderError(f"unknown key {key.text!r}; {fix}")
        if key.text in nodes:
            raise GraderError(f"`{key.text}` is given twice; begin each decision with `-`")
        if key.text == "points" and (value.is_mapping or not value.items):
            raise GraderError("`points` lists the marks for each point, as in [2, 0, 1]")
        if key.text != "points" and value.items is not None:
            raise GraderError(f"put the value of `{key.text}` in quotes")
        if key.text == "reading" and value.start == value.end:
            raise GraderError('`reading` has no value; write "" for a blank')
        nodes[key.text] = value
    texts = {key: node.text for key, node in nodes.items()}
    return Decision(
        texts.get("student", ""),
        texts.get("question", ""),
        texts.get("step", ""),
        texts.get("reading"),
        read_marks(texts["marks"]) if "marks" in texts else None,
        tuple(read_marks(item.text) for item in nodes["points"].items or ()) if "points" in nodes else None,
        texts.get("reason", ""),
        texts.get("answer"),
        read_marks(texts["out_of"]) if "out_of" in texts else None,
        entry.line,
    )


def read_marks(text: str) -> float:
    if not _NUMBER.fullmatch(text.strip()):
        raise GraderError(f"{text!r} is not a number of marks, such as 2 or 7.5")
    return float(text)


def _written(decision: Decision) -> list[str]:
    values = {key: getattr(decision, key) for key in _KEYS}
    given = [
        key for key, value in values.items() if value is not None and (value or key not in ("step", "reason"))
    ]
    return [f"{' ' if at else '-'} {key}: {_scalar(values[key])}\n" for at, key in enumerate(given)]


def _scalar(value: str | float | tuple[float, ...]) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_scalar, value))}]"
    return quoted(value) if isinstance(value, str) else repr(float(value)).removesuffix(".0")
