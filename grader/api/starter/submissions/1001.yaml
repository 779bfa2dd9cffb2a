# All right, with ordinary rounding.
student: "1001"
name: Student A
answers:
  Q1:
    FEM_AB: -30 kNm
    FEM_BA: 30 kNm
    FEM_BC: -16 kNm
    FEM_CB: 16 kNm
    ADL: "[14, 16]"
    S: EI [[1.67, 0.5], [0.5, 1]]
    D_1: -4.23/EI
    D_2: -13.89/EI
    M_AB: -31.4
    M_BA: 27.2
  Q2:
    moment: 37.5 kNm
    stress: 150 MPa
