# Right throughout, clockwise positive.
student: 2001
name: Right
answers:
  Q1:
    FEM_AB: -60
    FEM_BA: 60
    ψ_AB: 0.002
    ψ_BC: -0.003
    θ_B: -0.00194
    M_AB: -123.5
    M_BA: -19.1
    M_BC: 19.1
