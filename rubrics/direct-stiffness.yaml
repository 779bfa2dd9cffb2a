# The direct stiffness method, with a change of temperature.
#   grader grade rubrics/direct-stiffness.yaml submissions/direct-stiffness --out reports
format: 1
title: Direct stiffness method
questions:
  - id: Q1
    marks: 10
    method: direct-stiffness
    prompt: >-
      Three bars, each with EA = 60 000 kN, meet at B. The joint carries 30 kN to the right and 60 kN
      down, and bar AB is warmed by 25 degrees (alpha = 12e-6). Find the displacements of B and the bar forces.
    units: {force: kN, length: m}
    nodes: {A: [0, 0], B: [4, 0], C: [0, -3], D: [4, -3]}
    members:  # local x runs from a member's first letter to its second
      AB: &bar {EA: 60000}
      CB: *bar
      DB: *bar
    supports: {A: pin, C: pin, D: pin}
    loads:
      - {node: B, fx: 30, fy: -60}
      - {member: AB, temperature: 25, alpha: 12e-6}
    coordinates: [B.x, B.y]
    # A key may be one member's matrix or vector. The structural zeros of a matrix earn nothing.
    steps: {kg_CB: 2, qf_AB: 1, ADL: 1, S: 2, D: 1, N: 3}
