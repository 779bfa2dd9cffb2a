# The reduced stiffness method on a frame that sways.
#   grader grade rubrics/reduced-stiffness.yaml submissions/reduced-stiffness --out reports
format: 1
title: Reduced stiffness method
questions:
  - id: Q1
    marks: 10
    method: reduced-stiffness
    prompt: >-
      Column AB is fixed at A, and beam BC rests on a roller at C. The beam carries 8 kN/m, and 12 kN
      acts to the right at B. Find the rotation and sway of B, and the end moments.
    units: {force: kN, length: m}
    sign: anticlockwise
    symbols: [EI]
    nodes: {A: [0, 0], B: [0, 4], C: [6, 4]}
    members: {AB: {EI: EI}, BC: {EI: 2 EI}}
    supports: {A: fixed, C: roller}
    loads:
      - {member: BC, wy: -8}
      - {node: B, fx: 12}
    # C.rz is left out, so it is condensed: BC has 3EI/L, and one row in TD.
    coordinates: [B.rz, B.x]
    steps: {FEM_BC: 1, TD: 2, S: 2, D: 2, M_AB: 1, M_BA: 1, M_BC: 1}
