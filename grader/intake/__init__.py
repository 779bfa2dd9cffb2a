"""Files to scripts, with the raw text of every value and the place it came from."""

from grader.intake.attempts import AttemptRule
from grader.intake.batch import Progress, read_batch
from grader.intake.roster import read_roster

__all__ = ["AttemptRule", "Progress", "read_batch", "read_roster"]
