# N1_AB has the wrong sign, and all that follows is worked rightly from it.
student: 2002
name: Wrong unit force
answers:
  Q1:
    N_AB: -40
    N_CB: 50
    N1_AB: 1.333
    N1_CB: 1.667
    W1_AB: -0.01066
    W1_CB: 0.02084
    D_1: 0.01018
