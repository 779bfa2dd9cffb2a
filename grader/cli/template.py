"""`grader template`."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import complain, say


def template(
    rubric: Annotated[Path, typer.Argument(help="The rubric.")],
    out: Annotated[Path, typer.Option(help="The file to write: .xlsx, .csv or .yaml.")],
    roster: Annotated[
        Path | None, typer.Option(help="Make a class sheet with a row for each student.")
    ] = None,
    whole_class: Annotated[
        bool, typer.Option("--class", help="Make a class sheet with no names in it.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="The roster's code page, such as cp1250.")] = None,
) -> None:
    """Write a blank answer file, for one student or a class."""
    from grader.api.template import template as write_template

    for warning in write_template(rubric, out, roster, whole_class=whole_class, encoding=encoding):
        complain(f"Note: {warning}")
    say(f"Wrote {out}")
