# Right throughout.
student: 2001
name: Right
answers:
  Q1:
    N_AB: 40 (C)
    N_CB: 50 (T)
    N1_AB: -1.333
    N1_CB: 1.667
    W1_AB: 213.3/EA
    W1_CB: 416.7/EA
    D_1: 31.5 mm ↓
