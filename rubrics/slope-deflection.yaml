# Slope-deflection, with a support that settles and each student's own load.
#   grader grade rubrics/slope-deflection.yaml submissions/slope-deflection --out reports
format: 1
title: Slope-deflection
questions:
  - id: Q1
    marks: 10
    method: slope-deflection
    prompt: >-
      Beam ABC is fixed at A and rests on rollers at B and C. Span AB carries w, and B settles by 12 mm.
      With EI = 24 000 kN m², find the end moments.
    units: {force: kN, length: m}
    # With no `sign`, a script may take either sense as positive, and must keep to it.
    symbols: {EI: 24000}  # has a value, and an answer may still be written over EI
    parameters: {w: 20}  # a roster's column `w` gives each student their own
    nodes: {A: [0, 0], B: [6, 0], C: [10, 0]}
    members: {AB: {EI: EI}, BC: {EI: EI}}
    supports: {A: fixed, B: roller, C: roller}
    loads:
      - {member: AB, wy: -w}
      - {node: B, dy: -12 mm}
    steps: {FEM_AB: 1, FEM_BA: 1, psi: 2, theta_B: 3, M_AB: 1, M_BA: 1, M_BC: 1}
