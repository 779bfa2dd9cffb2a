"""An import file made from the marks alone, for an instructor who has not given a gradebook."""

import csv
import io
import re
from collections.abc import Callable, Sequence

from grader.errors import GraderError
from grader.notation.printing import marks_text
from grader.reporting.gradebooks.entries import Entry, Export
from grader.reporting.spreadsheets.cells import inert, runs_as_formula

Rows = list[list[str]]

_LOGINS = ("username", "sisloginid", "login")
_DROPPED_BY_CANVAS = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)")


def fresh(platform: str, entries: Sequence[Entry], title: str, out_of: float) -> Export:
    # An id can't be escaped, as the platform would then not know it, and no real one looks like this.
    unmatched = [
        f"{entry}: a spreadsheet would run this id as a formula"
        for entry in entries
        if runs_as_formula(entry.id)
    ]
    entries = [entry for entry in entries if not runs_as_formula(entry.id)]
    rows, advice = _PLATFORMS[platform](entries, _cell(title), marks_text(out_of))
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL if platform == "blackboard" else csv.QUOTE_MINIMAL).writerows(rows)
    return Export(text.getvalue().encode(), len(entries), unmatched=unmatched, notices=[advice])


def _canvas(entries: Sequence[Entry], title: str, out_of: str) -> tuple[Rows, str]:
    if dropped := _DROPPED_BY_CANVAS.search(title):
        raise GraderError(
            f"Canvas ignores a column with {dropped[0]!r} in its heading; give another with --mark-column"
        )
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
        ["    Points Possible", *[""] * 4, out_of],
    ]
    for entry in entries:
        # `ID` stays blank: it is Canvas's own number, and a student number may equal a classmate's.
        number, login = ("", entry.id) if "@" in entry.id else (entry.id, entry.cell(_LOGINS))
        rows.append([_cell(entry.name), "", number, login, "", entry.mark])
    return rows, f"Canvas will offer a new, published assignment unless one is called exactly {title!r}."


def _moodle(entries: Sequence[Entry], title: str, out_of: str) -> tuple[Rows, str]:
    key = "Email address" if all("@" in entry.id for entry in entries) else "ID number"
    rows = [[key, title], *([entry.id, entry.mark] for entry in entries)]
    return rows, f"In Moodle, map users by {key}, and the marks to an item out of {out_of}."


def _blackboard(entries: Sequence[Entry], title: str, out_of: str) -> tuple[Rows, str]:
    rows = [["Last Name", "First Name", "Username", "Student ID", f"{title} [Total Pts: {out_of} Score]"]]
    for entry in entries:
        last, comma, first = entry.name.partition(",")
        if not comma:
            first, _, last = entry.name.rpartition(" ")
        rows.append([_cell(last), _cell(first), entry.cell(_LOGINS) or entry.id, entry.id, entry.mark])
    return rows, (
        "Blackboard matches by username, and makes a column without its id a text column worth 0 points. "
        "It is safer to give its own download with --gradebook."
    )


def _brightspace(entries: Sequence[Entry], title: str, out_of: str) -> tuple[Rows, str]:
    rows = [["OrgDefinedId", f"{title} Points Grade", "End-of-Line Indicator"]]
    rows += [[f"#{entry.id}", entry.mark, "#"] for entry in entries]
    return rows, f"Brightspace caps marks at the item's maximum, so make {title!r} out of {out_of}."


_PLATFORMS: dict[str, Callable[[Sequence[Entry], str, str], tuple[Rows, str]]] = {
    "canvas": _canvas,
    "moodle": _moodle,
    "blackboard": _blackboard,
    "brightspace": _brightspace,
}


def _cell(text: str) -> str:
    """On one line, since Canvas judges the separator by the first three."""
    return inert(" ".join(text.split()))
