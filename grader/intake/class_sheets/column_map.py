"""The instructor's file that says which column of a form holds which step."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from grader.errors import GraderError
from grader.intake.encoding import decode
from grader.intake.kinds import file_named, read_bytes
from grader.intake.labels import Labels, nearest, visible
from grader.intake.tables.table import column_name
from grader.intake.yaml_scripts.mending import parse

ROLES = ("student", "name", "time", "attempt", "ignore")
_CANVAS_NUMBER = re.compile(r"^\d+: ")


@dataclass
class ColumnMap:
    """What each column holds, a role or a step, by its heading or as `column F`."""

    file: str = ""
    targets: dict[str, str] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    headings: set[str] = field(default_factory=set)  # all that were met, to suggest one for an unused line

    def key_for(self, column: int, heading: str) -> str | None:
        if not self.targets:
            return None
        keys = (f"column {column_name(column)}", heading, _CANVAS_NUMBER.sub("", heading))
        return next((key for key in map(_plain, keys) if key in self.targets), None)

    def unused(self) -> list[str]:
        notices = []
        for key in self.targets:
            if key not in self.used:
                close = nearest(key, self.headings)
                advice = f"; did you mean {close!r}?" if close else ""
                notices.append(f"{self.file}: no sheet has a column {key!r}{advice}")
        return notices


def _plain(heading: str) -> str:
    return " ".join(visible(heading).casefold().split())


def read_column_map(path: Path, labels: Labels, encoding: str | None) -> ColumnMap:
    with file_named(path):
        roots, _ = parse(decode(read_bytes(path), encoding).text)
        if len(roots) != 1 or not roots[0].is_mapping:
            raise GraderError("each line must give a heading and its step, as in `Response 1: Q1.ADL_1`")
    columns, faults = ColumnMap(path.name), []
    for key, value in roots[0].pairs():
        target = value.text.strip()
        fault = _fault(target, labels)
        if columns.targets.setdefault(_plain(key.text), target) != target:
            fault = f"{key.text!r} is given twice; tell such columns apart by their letters, as in `column F`"
        if fault:
            faults.append(f"{path}, line {key.line}: {fault}")
    if faults:
        raise GraderError("\n".join(faults))
    return columns


def _fault(target: str, labels: Labels) -> str | None:
    if target in ROLES:
        return None
    found = labels.locate(target)
    if not found:
        close = nearest(target, ROLES)
        advice = f"did you mean {close}?" if close else labels.advice(target)
        return f"{target!r} is neither a step nor one of {', '.join(ROLES)}; {advice}"
    question, label = found
    if labels.knows(question, label):
        return None
    close = question.names.nearest(label)
    return f"{question.id} has no step {label!r}" + (f"; did you mean {close}?" if close else "")
