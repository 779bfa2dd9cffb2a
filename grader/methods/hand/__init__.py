"""A file for each hand method. The file `three_moment.py` is the rubric's `method: three-moment`."""
