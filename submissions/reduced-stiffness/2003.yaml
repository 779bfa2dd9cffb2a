# Keeps the rotation of C as a third coordinate, and says so.
student: 2003
name: Three coordinates
answers:
  Q1:
    coordinates: [B.rz, B.x, C.rz]
    FEM_BC: 24
    TD: [[0, 0.25, 0], [1, 0.25, 0], [1, 0, 0], [0, 0, 1]]
    S: EI [[2.333, 0.375, 0.667], [0.375, 0.1875, 0], [0.667, 0, 1.333]]
    D: [-48/EI, 160/EI, 42/EI]
    M_AB: 36
    M_BA: 12
    M_BC: -12
