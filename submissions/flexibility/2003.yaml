# Releases the moment at A, and doesn't say so.
student: 2003
name: Another redundant
answers:
  Q1a:
    DRL_1: -wL^3/(24EI)
    F_11: L/(3EI)
    AR_1: wL^2/8
    R_Ay: 0.625 wL
    R_Am: wL^2/8
  Q1b:
    F_11: L/(2EI)
    AR_1: wL^2/4
    R_Am: wL^2/4
    growth: 2
