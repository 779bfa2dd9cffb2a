# Any hand calculation, written as formulas.
#   grader grade rubrics/formulas.yaml submissions/formulas --out reports
format: 1
title: Formulas
follow_through: 50%  # a value that is rightly worked from an earlier mistake earns half
questions:
  - id: Q1
    marks: 8
    method: formulas
    prompt: >-
      A simply supported timber beam of breadth b and depth d spans L and carries w. Find the greatest
      bending moment, the second moment of area, the greatest stress and the deflection at mid-span.
    units: {force: N, length: mm}  # of bare numbers; an answer may give its own unit
    parameters: {w: 5 kN/m, L: 4 m, b: 100 mm, d: 300 mm, E: 10 GPa}
    formulas:  # with no `steps`, each has an equal share
      M: w L^2 / 8
      I: b d^3 / 12
      stress: M d / (2 I)
      deflection: 5 w L^4 / (384 E I)
