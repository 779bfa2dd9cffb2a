"""`grader transcribe`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import complain, say


def transcribe(
    rubric: Annotated[Path, typer.Argument(help="The rubric.")],
    transcript: Annotated[Path, typer.Argument(help="One script as Markdown, LaTeX or plain text.")],
    out: Annotated[Path | None, typer.Option(help="The .yaml file to write; without it, print.")] = None,
    roster: Annotated[Path | None, typer.Option(help="The class list, to tell whose script it is.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The files' code page, such as cp1250.")] = None,
) -> None:
    """Write what was read from a transcript as a YAML script, with the doubts marked."""
    from grader.api.transcribe import transcribe as read

    found = read(rubric, transcript, out, roster, encoding=encoding)
    for notice in found.notices:
        complain(f"Note: {notice}")
    if out is None:
        sys.stdout.buffer.write(found.yaml.encode())  # UTF-8 in any locale, since it may be kept and graded
    else:
        say(f"Values read: {found.values}. In doubt: {found.doubts}. Not found: {found.unfound}.")
        say(f"Wrote {out}")
