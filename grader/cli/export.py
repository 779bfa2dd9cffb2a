"""`grader export`."""

from pathlib import Path
from typing import Annotated, cast

import typer

from grader.cli.terminal import complain, say

_TARGETS = "canvas, moodle, blackboard, brightspace, moodle-feedback, gradescope or gradescope-autograder."


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `grader grade` wrote.")],
    to: Annotated[str, typer.Option(help=_TARGETS)],
    out: Annotated[Path, typer.Option(help="The file to write.")],
    gradebook: Annotated[
        Path | None, typer.Option(help="The platform's own export, to be filled in.")
    ] = None,
    id_column: Annotated[str | None, typer.Option(help="The gradebook's column of students' ids.")] = None,
    mark_column: Annotated[
        str | None, typer.Option(help="The column for the marks, if not the rubric's title.")
    ] = None,
    out_of: Annotated[float | None, typer.Option(help="Scale the marks to be out of this.")] = None,
    allow_pending: Annotated[
        bool,
        typer.Option("--allow-pending", help="Go on though marks are pending, with those earned so far."),
    ] = False,
    student: Annotated[str | None, typer.Option(help="Whose results to write, for gradescope.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The gradebook's code page, such as cp1250.")] = None,
) -> None:
    """Write the marks of a graded folder for a gradebook."""
    from grader.api import export as api
    from grader.notation.printing import counted

    exported = api.export(
        folder,
        cast("api.Target", to.lower()),
        out,
        gradebook,
        id_column=id_column,
        mark_column=mark_column,
        out_of=out_of,
        allow_pending=allow_pending,
        student=student,
        encoding=encoding,
    )
    for notice in exported.notices:
        complain(f"Note: {notice}")
    whose = f": {counted(exported.written, 'student')} {exported.where}" if exported.written else ""
    say(f"Wrote {out}{whose}".rstrip())
    for line in exported.unmatched:
        complain(f"Left out: {line}")
    if exported.unmatched:
        raise typer.Exit(1)
