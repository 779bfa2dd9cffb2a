# The instructor's decisions. They apply at every regrade; of two on the same thing, the later counts.
# Add to them with `grader decide`, or by hand, in one of these forms:
#
#  - {student: "1001", question: Q1, step: D_1, reading: "-13.97/EI"}
#  - {student: "1001", question: Q2, marks: 7.5, reason: "Appeal upheld"}
#  - {student: "1001", question: Q3, points: [2, 0, 1]}
format: 1
decisions:
  - student: "007"
    question: "Q2"
    step: "moment"
    reading: "62.5"
    answer: "6#.5"
  - student: "007"
    question: "Q3"
    points: [1, 2]
    answer: "sha256:b9b7cbadb30ef77c"
    out_of: 4
  - student: "8"
    question: "Q1"
    step: "ADL_1"
    marks: 1
    reason: "The sign is only a slip"
    answer: "-16"
    out_of: 2
  - {student: 8, question: Q3, points: [1, 0]}  # by hand
