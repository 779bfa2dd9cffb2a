"""`grader schema`."""

from grader.cli.terminal import say


def schema() -> None:
    """Print the rubric's JSON Schema, for completion in editors."""
    from grader.api.schema import schema as rubric_schema

    say(rubric_schema())
