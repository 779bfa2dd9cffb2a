# Right throughout.
student: 2001
name: Right
answers:
  Q1: {M_B: -56, R_Ay: 18, R_By: 103.3, R_Cy: 38.7}
