# The chord of BC turns the wrong way, and all that follows is worked rightly from it.
student: 2002
name: Wrong chord rotation
answers:
  Q1:
    FEM_AB: -60
    FEM_BA: 60
    psi_AB: 0.002
    psi_BC: 0.003
    theta_B: 0.001235
    M_AB: -98.1
    M_BA: 31.8
    M_BC: -31.8
