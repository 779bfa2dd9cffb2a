# Right throughout.
student: 2001
name: Right
answers:
  Q1:
    M_C: 20 kNm hogging
    r_BA: 108
    r_BC: 40
    M_B: 34.57 kNm hogging
    R_Ay: 30.24 kN ↑
    R_By: 65.40 kN ↑
    R_Cy: 26.36 kN ↑
