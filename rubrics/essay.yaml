# An essay is marked by a person. Until then its marks are pending, and never count as 0.
#   grader grade rubrics/essay.yaml submissions/essay --out reports
#   grader decide reports 2001 Q1 --points 2,2,1
format: 1
title: Essay
questions:
  - id: Q1
    marks: 5
    method: essay
    prompt: Why does settlement stress a continuous beam, but not a simply supported one?
    points:
      - {marks: 2, says: A determinate beam follows its supports as a rigid body}
      - {marks: 2, says: A continuous beam must bend to stay on all of its supports}
      - {marks: 1, says: The moments grow in proportion to EI}
