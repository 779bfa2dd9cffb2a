# Right throughout.
student: 2001
name: Right
answers:
  Q1a:
    δ10: -wL^4/(8EI)
    δ11: L^3/(3EI)
    X1: 3wL/8
    R_Ay: 5wL/8
    R_Am: wL^2/8
  Q1b:
    δ11: L^3/(3EI) + L^3/(6EI)
    X1: wL/4
    R_Am: wL^2/4
    growth: 2
