# Two digits of M_B are swapped, and the reactions follow from it by statics.
student: 2002
name: Swapped digits
answers:
  Q1: {M_B: -65, R_Ay: 15.75, R_By: 107.08, R_Cy: 37.17}
