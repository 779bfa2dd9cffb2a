# Q1 is unfinished. In Q2 the moment is wL²/12, and the stress is rightly worked from it.
student: "1003"
name: Student C
answers:
  Q1:
    FEM_AB: -30
    FEM_BA: 30
    FEM_BC: -16
    FEM_CB: 16
    ADL_1: 14
    ADL_2: 16
  Q2:
    moment: 25 kNm
    stress: 100 MPa
