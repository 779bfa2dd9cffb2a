# Anticlockwise positive, with the modified equation for BC, and the rotation over EI.
student: 2003
name: Anticlockwise
answers:
  Q1:
    FEM_AB: 60
    FEM_BA: -60
    psi_AB: -0.002
    psi_BC: 0.003
    M0_BC: -54
    theta_B: 46.6/EI
    M_AB: 123.5
    M_BA: 19.06
    M_BC: -19.06
