"""Many students with one "wrong" value: a common mistake, or a fault in the rubric."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from grader.marking.results import Verdict
from grader.notation.printing import number_text

FEWEST = 3  # students
SMALLEST_SHARE = 0.2  # of those who wrote the step
WITHIN = 0.02  # from the least of the values to the greatest


def agreements(steps: pd.DataFrame) -> pd.DataFrame:
    """A row for each step on which they agree, the largest agreement first."""
    rows = []
    for (question, step), written in steps[steps["value"].notna()].groupby(["question", "step"], sort=False):
        wrong = written[written["verdict"] == Verdict.WRONG.value]
        if len(wrong) < (enough := max(FEWEST, SMALLEST_SHARE * len(written))):
            continue
        values, expected = wrong["value"].to_numpy(), wrong["expected"].fillna(0).to_numpy()
        # As multiples of the reference, students agree even if each has their own numbers or signs.
        multiples = values / np.where(expected == 0, 1, expected)
        if len(group := _largest_group(multiples)) < enough:
            continue
        middle = group[len(group) // 2]
        if np.allclose(expected[group], expected[middle], atol=0):
            what = f"{number_text(values[middle])} where the reference is {number_text(expected[middle])}"
        else:
            what = f"{number_text(multiples[middle], 3)} times their own reference"
        right = int((written["verdict"] == Verdict.CORRECT.value).sum())
        sentence = (
            f"{len(group)} of the {len(written)} who wrote it have {what}; "
            f"{right or 'none'} {'is' if right < 2 else 'are'} marked correct."
        )
        rows.append((question, step, len(group), sentence))
    table = pd.DataFrame(rows, columns=["question", "step", "students", "sentence"])
    return table.sort_values("students", ascending=False, kind="stable", ignore_index=True)


def _largest_group(values: NDArray[np.float64]) -> NDArray[np.intp]:
    """The positions of the most values that lie close together, in rising order of value."""
    order = np.argsort(values)
    rising = values[order]
    ends = np.searchsorted(rising, rising + WITHIN * np.abs(rising), side="right")
    start = int(np.argmax(ends - np.arange(len(ends))))
    return order[start : ends[start]]
