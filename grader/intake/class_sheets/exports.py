"""The columns that Google Forms, Microsoft Forms, Moodle and Canvas add to the answers, and their habits."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.intake.attempts import Stamp
from grader.intake.labels import fold

# Headings are folded. Of the times, the best comes first.
_TIMES = (
    "completiontime",
    "completed",
    "submitted",
    "timestamp",
    "zeitstempel",
    "horodateur",
    "marcatemporal",
)
_STATES = ("status", "state")
_UNFINISHED = ("inprogress", "neversubmitted", "overdue", "notyetstarted")
_HOUSEKEEPING = re.compile(
    r"(total)?(score|points)|grade\d+|quizfeedback|lastmodifiedtime|start(ed|time|edon)|duration|timetaken"
    r"|section(s|ids?|sisids?|names?)?|rootaccount|institution|department|n(umberof)?(in)?correct|noresponse"
    r"|itemid|itemtype|earnedpoints|pointspossible|overallscore|elapsedtime|attempt|status|state|meaning"
)
_COMPANION = re.compile(r".*\[(Score|Feedback)\]|(Points|Feedback)\s-\s.*|Right answer \d+", re.DOTALL)
_CANVAS_QUESTION = re.compile(r"\d{3,}: ")
_MAXIMUM = re.compile(r"\d+(?:[.,]\d+)?")


@dataclass(frozen=True)
class Export:
    """A plain class sheet is an export with none of these."""

    time: int | None = None
    attempt: int | None = None
    state: int | None = None
    moodle: bool = False
    canvas: bool = False
    ignored: frozenset[int] = frozenset()

    def stamp(self, row: Sequence[str]) -> Stamp | None:
        if self.time is None and self.attempt is None and not self.moodle:
            return None
        time, number, state = (
            "" if at is None else row[at].strip() for at in (self.time, self.attempt, self.state)
        )
        return Stamp("" if time == "-" else time, number, fold(state) not in _UNFINISHED)

    def wording(self, heading: str) -> str:
        return heading.partition(": ")[2] if self.canvas and _CANVAS_QUESTION.match(heading) else heading

    def restore(self, text: str) -> str:
        """An answer as the student typed it."""
        if self.moodle and text == "-":
            return ""
        return text.replace("\\,", ",") if self.canvas else text


def is_housekeeping(heading: str) -> bool:
    folded = fold(heading)
    return folded in _TIMES or _HOUSEKEEPING.fullmatch(folded) is not None


def export_of(headings: Sequence[str], roles: Mapping[str, int]) -> Export:
    """Recognise an export by its header. `roles` are the columns that the instructor has named."""
    folded = [fold(heading) for heading in headings]

    def first(*choices: str) -> int | None:
        return next((folded.index(choice) for choice in choices if choice in folded), None)

    moodle = any(re.fullmatch(r"(response|antwort|reponse|respuesta)\d+", heading) for heading in folded)
    pointed = {
        column
        for column in range(1, len(headings))
        if _MAXIMUM.fullmatch(headings[column]) and _CANVAS_QUESTION.match(headings[column - 1])
    }
    canvas = bool(pointed) or "ncorrect" in folded
    ignored = pointed | {column for column, heading in enumerate(headings) if _COMPANION.fullmatch(heading)}
    if moodle:
        ignored |= {column for column, heading in enumerate(folded) if re.fullmatch(r"question\d+", heading)}
    if "completiontime" in folded and folded[0] == "id":
        ignored.add(0)  # Microsoft Forms numbers the responses, not the students
    time, attempt = roles.get("time", first(*_TIMES)), roles.get("attempt", first("attempt"))
    return Export(time, attempt, first(*_STATES), moodle, canvas, frozenset(ignored))
