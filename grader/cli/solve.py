"""`grader solve`."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import complain, say, say_json


def solve(
    rubric: Annotated[Path, typer.Argument(help="The rubric.")],
    out: Annotated[
        Path | None, typer.Option(help="Write the worked solution, with its drawings, into this folder.")
    ] = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Write a PDF as well as the page.")] = False,
    roster: Annotated[
        Path | None, typer.Option(help="The roster that holds a student's own numbers.")
    ] = None,
    student: Annotated[str | None, typer.Option(help="Solve with this student's numbers.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The roster's code page, such as cp1250.")] = None,
    every_step: Annotated[
        bool, typer.Option("--all", help="List the steps that carry no marks too.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print every step as JSON.")] = False,
) -> None:
    """Work a rubric's questions: list the values, or write the worked solution."""
    from grader.api.solve import solve as solved

    solution = solved(rubric, roster, student, encoding=encoding)
    for line in solution.warnings:
        complain(line)
    written = solution.write(out or Path(), pdf=pdf) if out or pdf else None
    for warning in written.warnings if written else ():
        complain(f"Warning: {warning}")
    if as_json:
        say_json(solution.as_json())
    elif written:
        say(f"Wrote {' and '.join(map(str, written.files))}")
    else:
        say(solution.text(every_step=every_step))
        say("\nFor the worked solution with its drawings, add --out FOLDER.")
