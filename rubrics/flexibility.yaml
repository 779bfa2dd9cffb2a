# The flexibility method in symbols, and a second part that is compared with the first.
#   grader grade rubrics/flexibility.yaml submissions/flexibility --out reports
format: 1
title: Flexibility method
questions:
  - &propped
    id: Q1a
    marks: 6
    method: flexibility
    prompt: A cantilever of length L carries w throughout, and is propped at its tip B. Find the reactions.
    sign: anticlockwise
    symbols: [w, L, EI]  # a purely symbolic question has no units
    nodes: {A: [0, 0], B: [L, 0]}
    members: {AB: {EI: EI}}
    supports: {A: fixed, B: roller}
    loads:
      - {member: AB, wy: -w}
    redundants: [B.y]  # a student may release another, and need not say so
    steps: {DRL: 2, F: 1, AR: 1, R_Ay: 1, R_Am: 1}

  - <<: *propped  # the same question, but for the keys below
    id: Q1b
    marks: 4
    prompt: The prop is now a spring of stiffness 6EI/L³. By what factor does the moment at A grow?
    supports: {A: fixed}
    springs: {B: {y: 6 EI/L^3}}
    formulas: {growth: R_Am / Q1a.R_Am}  # follows through from the student's own answer to Q1a
    steps: {F: 1, AR: 1, R_Am: 1, growth: 1}
