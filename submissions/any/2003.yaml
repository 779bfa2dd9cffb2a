# In another textbook's names, with words and arrows for signs.
student: 2003
name: Other names
answers:
  Q1: {M_B: 56 kNm hogging, A_y: 18 kN ↑, B_y: 103.33 kN ↑, C_y: 38.67 kN ↑}
