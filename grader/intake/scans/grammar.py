"""The likeliest number in the recogniser's output: a CTC prefix search held to a grammar of numbers.

Probabilities are not renormalised, so whatever the recogniser gave to other characters lowers the result.
"""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

ALPHABET = "0123456789.-+e"
GAP = len(ALPHABET)  # the column of CTC's blank

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?")
_BEAM = 6
_NEGLIGIBLE = 1e-3


class Candidate(NamedTuple):
    text: str
    probability: float


def likeliest_number(frames: NDArray[np.float32]) -> Candidate:
    """`frames` has a row for each slice of the image, and a column for each of ALPHABET and for the gap."""
    # For each prefix, the probability of the paths that end in a gap, and of those that end in a character.
    beam = {"": [1.0, 0.0]}
    for frame in frames.tolist():
        likely = [(char, p) for char, p in zip(ALPHABET, frame, strict=False) if p > _NEGLIGIBLE]
        if not likely:
            beam = {prefix: [sum(paths) * frame[GAP], 0.0] for prefix, paths in beam.items()}
            continue
        grown: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for prefix, (closed, still_open) in beam.items():
            grown[prefix][0] += (closed + still_open) * frame[GAP]
            for char, p in likely:
                repeats = prefix.endswith(char)
                if repeats:
                    grown[prefix][1] += still_open * p
                if _can_begin(prefix + char):
                    grown[prefix + char][1] += (closed if repeats else closed + still_open) * p
        beam = dict(sorted(grown.items(), key=lambda item: -sum(item[1]))[:_BEAM])
    numbers = (Candidate(text, sum(paths)) for text, paths in beam.items() if _NUMBER.fullmatch(text))
    return max(numbers, key=lambda number: number.probability, default=Candidate("", 0.0))


def _can_begin(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or _NUMBER.fullmatch(text + "0"))
