# Right throughout.
student: 2001
name: Right
answers:
  Q1:
    FEM_BC: 36
    TD: [[0, 1/4], [1, 1/4], [1, 0]]
    S: EI [[2, 0.375], [0.375, 0.1875]]
    D: [-48/EI, 160/EI]
    M_AB: 36
    M_BA: 12
    M_BC: -12
