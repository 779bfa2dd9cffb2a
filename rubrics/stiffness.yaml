# The stiffness method on a beam, a truss and a frame.
#   grader grade rubrics/stiffness.yaml submissions/stiffness --out reports
format: 1
title: Stiffness method
questions:
  # A two-span beam with an overhang. The overhang's moment goes in AD, or in ADL if a student prefers.
  - id: Q1
    marks: 10
    method: stiffness
    units: {force: kip, length: ft}
    sign: clockwise
    symbols: [EI]  # stays unknown, and may be left off an answer
    nodes: {A: [0, 0], B: [7, 0], C: [13, 0], D: [15, 0]}
    members: {AB: {EI: EI}, BC: {EI: EI}, CD: {EI: EI}}
    supports: {A: fixed, B: roller, C: roller}
    loads:
      - {member: AB, at: 3, fy: -30}
      - {member: BC, wy: -2}
      - {member: CD, wy: -2}
    coordinates: [B.rz, C.rz]
    # Each family's marks are split among its values. Only the size of a fixed-end moment is marked.
    steps: {KI: 1, AD: 1, FEM: {marks: 2, sign: ignore}, ADL: 2, S: 2, D: 2}

  # Four bars that meet at O. A member with no EI is a pin-ended bar.
  - id: Q2
    marks: 10
    method: stiffness
    units: {force: t, length: cm}
    nodes:
      O: [0, 0]
      A: {from: O, length: 400, angle: 135}
      B: {from: O, length: 300, angle: 225}
      C: {from: O, length: 400, angle: 300}
      D: {from: O, length: 500, angle: 30}
    members: {AO: {EA: 80000}, BO: {EA: 80000}, CO: {EA: 100000}, DO: {EA: 100000}}
    supports: {A: pin, B: pin, C: pin, D: pin}
    loads:
      - {node: O, fx: 50, fy: -100}
    coordinates: [O.x, O.y]
    steps: {KI: 1, AD: 1, AMD: 2, S: 2, D: 2, AM: 2}

  # A frame that can't sway, since members with no EA don't stretch.
  - id: Q3
    marks: 10
    method: stiffness
    units: {force: kip, length: ft}
    sign: clockwise
    symbols: [EI]
    nodes: {A: [0, 0], B: [8, 0], C: [28, 0], D: [8, -10]}
    members: {AB: {EI: EI}, BC: {EI: EI}, BD: {EI: EI}}
    supports: {A: fixed, C: fixed, D: fixed}
    loads:
      - {member: AB, at: 4, fy: -15}
      - {member: BC, wy: -2}
      - {member: BC, at: 12, fy: -10}
    coordinates: [B.rz]
    steps: {KI: 1, AD: 1, ADL: 3, S: 3, D: 2}
