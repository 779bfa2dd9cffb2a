"""A rubric's file as plain mappings, lists and text, with the line of every key."""

import re
from pathlib import Path
from typing import Any

from grader.errors import GraderError, Problem, RubricError
from grader.notation.encoding import Decoded, decode
from grader.notation.limits import quoted
from grader.notation.yaml_tree import Node, YamlError, compose
from grader.rubric.faults import Faults, Keys

MAX_BYTES = 2_000_000

_COLON_IN_TEXT = "mapping values are not allowed"


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise GraderError(f"{path}: there is no such file; `grader init` starts a rubric") from None
    except OSError as error:
        cause = "it is a folder; name the rubric's file in it" if path.is_dir() else error.strerror
        raise GraderError(f"{path} could not be read: {cause}") from None
    if len(content) > MAX_BYTES:
        raise _unreadable(path, 1, f"the file is over the limit of {MAX_BYTES // 10**6} MB for a rubric")
    return content


def decoded(path: Path, content: bytes) -> Decoded:
    try:
        return decode(content)
    except GraderError:
        raise _unreadable(path, 1, "the file is not text; a rubric is YAML, best saved as UTF-8") from None


def root_of(path: Path, text: str) -> Node:
    """The rubric's one mapping. Raises RubricError if it has none."""
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # what a web page or an email makes of an indent
    try:
        roots = [root for root in compose(text) if root.text or root.items is not None]
    except YamlError as error:
        raise _unreadable(path, error.line, _with_fix(error, text)) from None
    if len(roots) > 1:
        raise _unreadable(path, roots[1].line, "a second document begins here; remove the `---` before it")
    if not roots:
        raise _unreadable(path, 1, "the file is empty; `grader init` starts a rubric")
    if not roots[0].is_mapping:
        raise _unreadable(
            path, roots[0].line, "this is not a rubric, which has `format`, `title` and `questions`"
        )
    return roots[0]


def _unreadable(path: Path, line: int, message: str) -> RubricError:
    return RubricError(str(path), [Problem(line, message)])


def _with_fix(error: YamlError, text: str) -> str:
    line = "".join(re.split(r"\r\n?|\n", text)[error.line - 1 : error.line])
    if re.match(r" *\t", line):
        return "the line is indented with a tab; use spaces"
    if line.startswith("```"):
        return "the line is a Markdown fence; delete it, and the one at the end"
    if _COLON_IN_TEXT in error.cause and line.count(": ") > 1:
        return "there is a second `: ` on the line; put text that holds a colon in quotes"
    return error.cause


class Document:
    """One mapping of the file, the exam or a question, with the faults of its YAML."""

    def __init__(self, root: Node, subject: str = "", leaving: str | None = None) -> None:
        self.lines: dict[Keys, int] = {(): root.line}
        self.faults = Faults(self.lines, subject)
        self.leaving = leaving  # a key whose items are documents of their own
        self.content: dict[str, Any] = self._mapping(root, ())

    def _plain(self, node: Node, keys: Keys) -> Any:
        if node.is_mapping:
            return self._mapping(node, keys)
        if node.items is None:
            return node.text.strip()
        if keys == (self.leaving,):
            return []
        self.lines.update({(*keys, str(index)): item.line for index, item in enumerate(node.items)})
        return [self._plain(item, (*keys, str(index))) for index, item in enumerate(node.items)]

    def _mapping(self, node: Node, keys: Keys) -> dict[str, Any]:
        self._check_merges(node, keys)
        content: dict[str, Any] = {}
        for key, value in node.pairs():
            here = (*keys, key.text)
            earlier = self.lines.get(here)
            self.lines[here] = key.line
            if key.items is not None or key.text[:1] in ("", "<"):
                self.faults.add(here, "a key must be a word; check the brackets and colons")
            elif key.text in content:
                self.faults.add(here, f"`{key.text}` is given twice, first on line {earlier}; keep one")
                self.lines[here] = earlier or key.line
            elif value.missing and (keys != ("symbols",) or _is_stray(key.text)):
                self.faults.add(here, _stray(key.text))
                self.faults.spoiled.add(keys[:2] or here)
            else:
                content[key.text] = self._plain(value, here)
        return content

    def _check_merges(self, node: Node, keys: Keys) -> None:
        items = node.items or []
        for key, value in zip(items[::2], items[1::2], strict=True):
            merged = [value] if value.is_mapping or value.items is None else value.items
            for item in merged if key.text == "<<" else ():
                if not item.is_mapping:
                    self.lines[(*keys, "<<")] = key.line
                    cause = f"no anchor &{item.text[1:]} comes before it" if item.text[:1] == "*" else ""
                    self.faults.add((*keys, "<<"), f"`<<` can't merge this: {cause or 'it is not a mapping'}")
                    self.faults.spoiled.add((*keys, "<<")[:2])


def _is_stray(word: str) -> bool:
    return word[0].isdigit() or ":" in word


def _stray(word: str) -> str:
    """What stands alone between the commas of `{...}`."""
    if word[0].isdigit():
        fix = "write numbers with a decimal point and no commas"
    elif ":" in word:
        fix = "put a space after the colon"
    else:
        fix = "give it one after a colon, or put text that holds a comma in quotes"
    return f"{quoted(word)} is read as a key with no value; {fix}"
