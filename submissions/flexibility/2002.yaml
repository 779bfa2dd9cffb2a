# DRL_1 has the wrong sign in Q1a, and the mistake is carried as far as the ratio in Q1b.
student: 2002
name: Wrong DRL sign
answers:
  Q1a:
    DRL_1: wL^4/(8EI)
    F_11: L^3/(3EI)
    AR_1: -3wL/8
    R_Ay: 11wL/8
    R_Am: 7wL^2/8
  Q1b:
    F_11: L^3/(2EI)
    AR_1: wL/4
    R_Am: wL^2/4
    growth: 2/7
