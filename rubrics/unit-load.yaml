# The unit-load method, for the displacements of a determinate structure.
#   grader grade rubrics/unit-load.yaml submissions/unit-load --out reports
format: 1
title: Unit-load method
questions:
  - id: Q1
    marks: 10
    method: unit-load
    prompt: >-
      A bracket of two bars, each with EA = 20 000 kN, carries 30 kN at B. Find how far B moves down.
    units: {force: kN, length: m}
    symbols: {EA: 20000}
    nodes: {A: [0, 0], B: [4, 0], C: [0, 3]}
    members: {AB: {EA: EA}, CB: {EA: EA}}
    supports: {A: pin, C: pin}
    loads:
      - {node: B, fy: -30}
    coordinates: [-B.y]  # the displacements to find: D_1 is downwards at B
    # With no `steps`, the method's own scheme pays N (real forces), N1 (under the unit load), W1 and D.
