# r_BA is the whole area of the moment diagram, and all that follows is worked rightly from it.
student: 2002
name: Whole area
answers:
  Q1:
    M_C: -20
    r_BA: 216
    r_BC: 40
    M_B: -57.71
    R_Ay: 26.38
    R_By: 75.05
    R_Cy: 20.57
