"""The faults of a rubric, gathered so that all can be shown at once."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

from grader.errors import Problem

Keys = tuple[str, ...]  # the way to a value, such as ("loads", "0", "at")

_MOST_LISTED = 12
_LONGEST_MESSAGE = 500


class Fault(Exception):
    """A fault in the value at `keys`."""

    def __init__(self, keys: Keys, message: str) -> None:
        super().__init__(message)
        self.keys = keys


class AlreadyReported(Exception):
    """Something depends on a value that is at fault. To say so again would bury the cause."""


@dataclass(frozen=True)
class Faults:
    """Those of the exam or of one question. `lines` are by the keys within it."""

    lines: Mapping[Keys, int]
    subject: str = ""  # "question Q1: "
    problems: list[Problem] = field(default_factory=list)
    spoiled: set[Keys] = field(default_factory=set)  # values that were set aside as unusable

    def line(self, keys: Keys) -> int:
        while keys and keys not in self.lines:
            keys = keys[:-1]
        return self.lines.get(keys, 1)

    def add(self, keys: Keys, message: str) -> None:
        text = "".join(char if char.isprintable() else " " for char in self.subject + message)
        if len(text) > _LONGEST_MESSAGE:
            text = f"{text[: _LONGEST_MESSAGE // 2]}…{text[-_LONGEST_MESSAGE // 2 :]}"
        self.problems.append(Problem(self.line(keys), text))

    def is_spoiled(self, *keys: str) -> bool:
        return any(keys[:end] in self.spoiled for end in range(1, len(keys) + 1))

    def spoils(self, key: str) -> bool:
        """Whether anything under `key` was set aside."""
        return any(keys[0] == key for keys in self.spoiled)

    @contextmanager
    def checking(self, *keys: str) -> Iterator[None]:
        """Note a fault in the block, set the value at `keys` aside, and go on."""
        try:
            yield
        except Fault as fault:
            self.add(fault.keys, str(fault))
            self.spoiled.add(keys)
        except AlreadyReported:
            self.spoiled.add(keys)


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_case = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:100], by_case, 1, cutoff=0.65)
    return by_case[close[0]] if close else None


def likely_fix(word: str, known: Iterable[str], plural: str) -> str:
    """Either `did you mean d?` or `the nodes are A, B, C`."""
    names = list(known)
    if close := nearest(word, names):
        return f"did you mean {close}?"
    if not names:
        return f"there are no {plural}"
    return f"the {plural} are {', '.join(names[:_MOST_LISTED])}{', …' * (len(names) > _MOST_LISTED)}"
