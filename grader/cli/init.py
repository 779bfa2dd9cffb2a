"""`grader init`."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import say


def init(
    folder: Annotated[Path, typer.Argument(help="Where to put them. Nothing is overwritten.")] = Path(),
) -> None:
    """Start an exam: a commented rubric, a roster and sample answers."""
    from grader.api.init import init as start_exam

    for path in start_exam(folder):
        say(f"Wrote {path}")
    say(f"\nEdit rubric.yaml, or try it as it is{'' if folder == Path() else f', in {folder}'}:")
    say("  grader solve rubric.yaml")
    say("  grader grade rubric.yaml submissions --roster roster.csv --out reports")
