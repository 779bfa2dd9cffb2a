# ADL_1 has the wrong sign. That costs its own mark, and what follows from it keeps its marks.
student: "1002"
name: Student B
answers:
  Q1:
    FEM_AB: -30
    FEM_BA: 30
    FEM_BC: -16
    FEM_CB: 16
    ADL_1: -14
    ADL_2: 16
    S: EI [[1.667, 0.5], [0.5, 1]]
    D_1: 15.53/EI
    D_2: -23.76/EI
    M_AB: -24.82
    M_BA: 40.35
  Q2:
    moment: 37.5
    stress: 150 N/mm^2
