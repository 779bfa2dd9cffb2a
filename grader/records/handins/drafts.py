"""A student's draft, which several tabs may be changing."""

from dataclasses import dataclass, field

from grader.records.handins.fields import Fields


@dataclass(frozen=True)
class Draft:
    fields: Fields = field(default_factory=dict)
    displaced: Fields = field(default_factory=dict)  # what was written over by one who had not seen it

    def merged(self, seen: Fields, sent: Fields) -> "Draft":
        """With the changes of a page that began with `seen`. What it left alone keeps any newer value."""
        fields, displaced = dict(self.fields), dict(self.displaced)
        for name, text in sent.items():
            if text in (seen.get(name, ""), stored := fields.get(name, "")):
                continue
            if stored and stored != seen.get(name, ""):
                displaced[name] = stored
            fields[name] = text
        return Draft(
            {name: text for name, text in fields.items() if text},
            {name: text for name, text in displaced.items() if text != fields.get(name)},
        )
