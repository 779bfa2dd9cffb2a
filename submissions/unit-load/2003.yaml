# Puts the unit load upwards, and so gets a negative displacement.
student: 2003
name: Unit load upwards
answers:
  Q1:
    N_AB: -40
    N_CB: 50
    N1_AB: 4/3
    N1_CB: -5/3
    W1_AB: -10.67 mm
    W1_CB: -20.83 mm
    v_B: -31.5 mm
