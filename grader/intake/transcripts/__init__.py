"""Reading what a handwriting-to-text tool made of a script."""

from grader.intake.transcripts.reader import read_transcript

__all__ = ["read_transcript"]
