"""A script may keep a pinned end's rotation that the rubric condenses, or condense one that it keeps."""

import re
from collections.abc import Sequence

from grader.errors import GraderError
from grader.intake.transcripts.binding.glossary import Glossary, bare_label
from grader.intake.transcripts.page.chains import read_chains
from grader.intake.transcripts.page.grids import read_product
from grader.intake.transcripts.page.plain import Line
from grader.methods.route import Route

_SYSTEM = re.compile(r"(?:ADL|D|S|K)(?:_?\d?(\d))?")


def route_of(lines: Sequence[Line], glossary: Glossary) -> Route:
    """The route with as many unknowns as the page has, so that its vectors and matrices have names."""
    question, own = glossary.question, glossary.route
    order = _order(lines) if "D" in glossary.arrays else 0
    if order in (0, _unknowns(own)):
        return own
    for detour in question.detours(own):
        try:
            if detour.key != "sign" and _unknowns(route := question.route_by([detour])) == order:
                return route
        except GraderError:
            continue
    return own


def _unknowns(route: Route) -> int:
    return len(route.working.arrays["D"].rows) if "D" in route.working.arrays else 0


def _order(lines: Sequence[Line]) -> int:
    orders = [0]
    for chain in read_chains(lines)[0]:
        names, values = read_product(chain.terms[0].text), read_product(chain.terms[-1].text)
        label = _SYSTEM.fullmatch(bare_label(names.grids[0].cells[-1] if names else chain.terms[0].text))
        if label and chain.terms[-1].text != "0":
            orders.append(int(label[1]) if label[1] else max(values.grids[0].shape) if values else 1)
    return max(orders)
