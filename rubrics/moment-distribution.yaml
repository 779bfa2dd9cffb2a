# Moment distribution on a portal that sways, and an essay.
#   grader grade rubrics/moment-distribution.yaml submissions/moment-distribution --out reports
format: 1
title: Moment distribution
questions:
  - id: Q1
    marks: 12
    method: moment-distribution
    prompt: >-
      A portal has fixed feet, columns 4 m high and a beam 6 m long of 1.5 times their EI. The beam carries
      45 kN at 2 m from B. Distribute the moments with the sway held, and then correct for sway.
    units: {force: kN, length: m}
    symbols: [EI]
    nodes: {A: [0, 0], B: [0, 4], C: [6, 4], D: [6, 0]}
    members: {AB: {EI: EI}, BC: {EI: 1.5 EI}, CD: {EI: EI}}
    supports: {A: fixed, D: fixed}
    loads:
      - {member: BC, at: 2, fy: -45}
    # MI and RI are with the sway held. MII and RII are at whatever sway the student chooses.
    steps: {DF_BC: 1, FEM_BC: 1, FEM_CB: 1, MI: 2, RI: 1, MII: 2, RII: 1, M: 3}

  - id: Q2
    marks: 3
    method: essay  # pending until a person marks it with `grader decide`
    prompt: Why does this portal sway, though it carries no horizontal load?
    points:
      - {marks: 1, says: "The load is off centre, so the two columns take different moments"}
      - {marks: 1, says: "With the sway held, the column shears don't balance"}
      - {marks: 1, says: The frame moves sideways until they do}
