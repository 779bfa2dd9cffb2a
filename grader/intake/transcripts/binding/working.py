"""The lines of one question, read in every way that working is laid out."""

from collections.abc import Iterator, Sequence

from grader.intake.transcripts.binding.arrays import array_values
from grader.intake.transcripts.binding.conventions import Conventions
from grader.intake.transcripts.binding.distribution import Stages
from grader.intake.transcripts.binding.equations import Equations
from grader.intake.transcripts.binding.findings import Finding
from grader.intake.transcripts.binding.formulas import Formulas
from grader.intake.transcripts.binding.glossary import Glossary
from grader.intake.transcripts.binding.labelled import as_fixed_end_moments, labelled_values
from grader.intake.transcripts.binding.settling import Settler
from grader.intake.transcripts.binding.tables import table_values
from grader.intake.transcripts.page.chains import read_chains
from grader.intake.transcripts.page.plain import Line


def read_working(lines: Sequence[Line], glossary: Glossary) -> list[Finding]:
    """One finding for each step that the lines give."""
    return Settler(lines, glossary).settle(_findings(lines, glossary))


def _findings(lines: Sequence[Line], glossary: Glossary) -> Iterator[Finding]:
    chains, tables = read_chains(lines)
    stages, conventions = Stages(lines, glossary), Conventions(glossary)
    equations, formulas = Equations(glossary), Formulas(glossary)
    for table in tables:
        yield from table_values(table, glossary, stages)
    for chain in as_fixed_end_moments(chains):
        for finding in (*labelled_values(chain, glossary), *formulas.values(chain)):
            yield from stages.restaged(finding, glossary)
        yield from array_values(chain, glossary, conventions)
        yield from equations.values(chain)
