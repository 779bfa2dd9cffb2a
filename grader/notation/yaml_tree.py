"""YAML as a tree of text. No scalar is retyped, a key may come twice, and every node keeps its line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import yaml

from grader.errors import GraderError

MAX_DEPTH = 30
MAX_VALUES = 2_000_000
MAX_ALIAS_CHARACTERS = 1_000_000

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n"}

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_STANDARD_TAG = "tag:yaml.org,2002:"


@dataclass(slots=True)
class Node:
    line: int
    start: int
    end: int
    text: str = ""
    items: "list[Node] | None" = None  # of a list, or a mapping's keys and values in turn
    is_mapping: bool = False
    bare: bool = True  # its source holds no quotes, aliases or block layout
    size: int = 1  # in characters, with aliases expanded
    depth: int = 0
    missing: bool = False  # the value of a key that has not even a colon, as in `{a, b}`

    def pairs(self) -> "list[tuple[Node, Node]]":
        """The keys and values of a mapping, with those of `<<` where it has none of its own."""
        items = self.items if self.is_mapping and self.items else []
        own = list(zip(items[::2], items[1::2], strict=True))
        pairs = [pair for pair in own if pair[0].text != "<<"]
        taken = {key.text for key, _ in pairs}
        for key, value in own:
            if key.text == "<<":
                for merged in [value] if value.is_mapping else value.items or []:
                    added = [pair for pair in merged.pairs() if pair[0].text not in taken]
                    taken.update(name.text for name, _ in added)
                    pairs += added
        return pairs


class YamlError(GraderError):
    """YAML that can't be read, or that is past a limit."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause


class MalformedError(YamlError):
    """Text that is not YAML as it stands."""


@dataclass
class _Composer:
    source: str
    anchors: dict[str, Node] = field(default_factory=dict)
    aliased: int = 0
    count: int = 0

    def node(self, event: yaml.Event, events: Iterator[yaml.Event], depth: int) -> Node:
        assert isinstance(event, yaml.NodeEvent) and event.start_mark and event.end_mark
        node = Node(event.start_mark.line + 1, event.start_mark.index, event.end_mark.index)
        self.count += 1
        if self.count > MAX_VALUES:
            raise YamlError(node.line, f"its size is over the limit of {MAX_VALUES:,} values")
        if isinstance(event, yaml.ScalarEvent):
            node.text, node.bare, node.size = (
                event.value,
                not (event.style or event.anchor),
                len(event.value) + 1,
            )
            # To YAML `!5` is a tag and `&5` an anchor, on a blank. The writer meant something by it.
            if (event.tag and not event.tag.startswith(_STANDARD_TAG)) or (event.anchor and not event.value):
                node.text = self.source[node.start : node.end]
        elif isinstance(event, yaml.CollectionStartEvent):
            self._fill(node, event, events, depth)
        else:
            return self._alias(event.anchor or "", node, depth)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _fill(
        self, node: Node, start: yaml.CollectionStartEvent, events: Iterator[yaml.Event], depth: int
    ) -> None:
        _hold_depth(depth + 1, node.line)
        node.items, node.is_mapping = [], isinstance(start, yaml.MappingStartEvent)
        while not isinstance(event := next(events), yaml.CollectionEndEvent):
            node.items.append(self.node(event, events, depth + 1))
        if node.is_mapping and start.flow_style:
            for key, value in zip(node.items[::2], node.items[1::2], strict=True):
                value.missing = value.start == value.end and ":" not in self.source[key.end : value.start]
        assert event.end_mark
        node.end = event.end_mark.index
        node.bare = bool(start.flow_style) and not start.anchor and all(item.bare for item in node.items)
        node.size += sum(item.size for item in node.items)
        node.depth = 1 + max((item.depth for item in node.items), default=0)

    def _alias(self, anchor: str, at: Node, depth: int) -> Node:
        if anchor not in self.anchors:
            return Node(at.line, at.start, at.end, f"*{anchor}")
        node = self.anchors[anchor]
        self.aliased += node.size
        if self.aliased > MAX_ALIAS_CHARACTERS:
            limit = f"{MAX_ALIAS_CHARACTERS:,} characters"
            raise YamlError(at.line, f"what its aliases expand to is over the limit of {limit}")
        _hold_depth(depth + node.depth, at.line)
        return Node(
            at.line, at.start, at.end, node.text, node.items, node.is_mapping, False, node.size, node.depth
        )


def _hold_depth(depth: int, line: int) -> None:
    if depth > MAX_DEPTH:
        raise MalformedError(line, f"its nesting is over the limit of {MAX_DEPTH} levels")


def compose(source: str) -> list[Node]:
    """The root of each document in the text."""
    composer = _Composer(source)
    try:
        events = iter(yaml.parse(source, Loader=_Loader))
        return [composer.node(event, events, 0) for event in events if isinstance(event, yaml.NodeEvent)]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        begun = error.context_mark.line + 1 if error.context_mark else line
        if "nesting" in f"{error.problem}":  # the parser looks ahead, and may reach its own limit first
            _hold_depth(MAX_DEPTH + 1, line)
        problem = re.sub(r"[<>]", "", f"{error.problem}")
        within = "" if begun >= line else f", in what begins on line {begun}"
        raise MalformedError(line, f"{problem}{within}; check the indentation, brackets and quotes") from None
    except yaml.reader.ReaderError as error:
        line = source.count("\n", 0, source.find(chr(error.character))) + 1
        raise MalformedError(
            line, f"it holds the control character U+{error.character:04X}; delete it"
        ) from None


def quoted(text: str) -> str:
    """Any text as a scalar. It is always on one line, so that an entry can be found again by its lines."""
    escaped = (_ESCAPES.get(each) or (each if each.isprintable() else f"\\U{ord(each):08x}") for each in text)
    return f'"{"".join(escaped)}"'
