# Divides each elastic reaction by its span's relative EI.
student: 2003
name: Relative EI
answers:
  Q1:
    M_C: -20
    r_BA: 54
    r_BC: 40
    M_B: -34.6
    R_Ay: 30.2
    R_By: 65.4
    R_Cy: 26.4
