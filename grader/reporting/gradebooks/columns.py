"""Finding a gradebook's column for an exam, and what it is out of."""

import re
from typing import NamedTuple

from grader.errors import GraderError
from grader.intake.labels import fold
from grader.reporting.gradebooks.book import Gradebook

# How Canvas, Moodle, Blackboard and Brightspace head a column that takes a mark.
_ITEMS = [
    re.compile(r"(?P<title>.+)\s\(\d+\)"),
    re.compile(r"(?P<title>(?:[^:]+: )?(?P<short>.+)) \(Real\)"),
    re.compile(r"(?P<title>.+) \[Total Pts: (?P<out_of>[\d.,]+)[^\]]*\](?: ?\|\w+)?"),
    re.compile(r"(?P<title>.+) Points Grade(?: <.*?MaxPoints:(?P<out_of>[\d.,]+).*>| <.*>)?"),
]
_UNMARKED = ("", "-", "needs grading")


class MarkColumn(NamedTuple):
    column: int
    out_of: float | None
    notice: str = ""


def mark_column(book: Gradebook, title: str, named: str | None = None) -> MarkColumn:
    """The column that is `named`, or else the one for the exam of that `title`."""
    wanted, notice = named or title, ""
    found = book.columns_headed(wanted) if named else []
    found = found or [
        at for at, heading in enumerate(book.headings) if fold(wanted) in map(fold, _titles(heading))
    ]
    if not named:
        found = [at for at in found if at not in book.identity.all]
        if not found and book.columns_headed("Identifier"):
            found = book.columns_headed("Grade")  # Moodle's worksheet is for one assignment
        if not found and len(found := _alike(book, title)) == 1:
            taken = book.headings[found[0]]
            notice = f"No column is called {title!r}, so the empty column {taken!r} is taken for it."
        if len(found) != 1:
            raise GraderError(_not_found(book, title, found))
    column = book.only(found, wanted)
    if column in book.identity.all or (book.points and "read only" in book.points[column]):
        raise GraderError(f"{book.path}: the column {book.headings[column]!r} does not take marks")
    return MarkColumn(column, _out_of(book, column), notice)


def is_unmarked(cell: str) -> bool:
    return cell.strip().lower() in _UNMARKED


def _item(heading: str) -> dict[str, str]:
    return next((match.groupdict("") for item in _ITEMS if (match := item.fullmatch(heading))), {})


def _titles(heading: str) -> list[str]:
    item = _item(heading)
    return list(filter(None, [heading, item.get("title"), item.get("short")]))


def _alike(book: Gradebook, title: str) -> list[int]:
    """`Midterm` for `Structures midterm`, but not for `Midterm 2`, and never over marks that are there."""

    def is_alike(heading: str) -> bool:
        ours, theirs = (set(map(fold, re.findall(r"\w+", text))) for text in (title, _titles(heading)[-1]))
        return (
            bool(ours & theirs)
            and (ours <= theirs or theirs <= ours)
            and not any(map(str.isdigit, ours ^ theirs))
        )

    found = [at for at, heading in enumerate(book.headings) if _item(heading) and is_alike(heading)]
    return (
        found
        if len(found) > 1 or all(is_unmarked(row[at]) for at in found for row in book.students.values())
        else []
    )


def _not_found(book: Gradebook, title: str, found: list[int]) -> str:
    others = [at for at, heading in enumerate(book.headings) if heading and at not in book.identity.all]
    choices = found or [at for at in others if _item(book.headings[at])] or others
    cause = "several columns could be" if found else "no column is"
    listing = "".join(f"\n  {book.headings[at]}" for at in choices[:30])
    fix = (
        f"name one with --mark-column:{listing}"
        if choices
        else "add the assignment, and export the gradebook again"
    )
    return f"{book.path}: {cause} the one for {title!r}; {fix}"


def _out_of(book: Gradebook, column: int) -> float | None:
    first = next(iter(book.students.values()), [])
    stated = [
        _item(book.headings[column]).get("out_of", ""),
        book.points[column] if book.points else "",
        *(first[at] for at in book.columns_headed("Maximum Grade") if first),
    ]
    for text in map(str.strip, stated):
        if number := re.fullmatch(r"(\d[\d.,]*?)(?:[.,](\d{1,2}|\d{4,}))?", text):
            return float(f"{re.sub('[.,]', '', number[1])}.{number[2] or 0}")
    return None
