# Anticlockwise positive, with relative stiffnesses and an arbitrary sway of its own.
student: 2003
name: Own sway
answers:
  Q1:
    k_BA: 1/4
    k_BC: 1/4
    DF_BC: 0.5
    FEM_BC: 40
    FEM_CB: -20
    MI_AB: -12
    MI_BA: -24
    MI_BC: 24
    MI_CB: -16
    MI_CD: 16
    MI_DC: 8
    RI: -3
    MII_AB: 48
    MII_BA: 36
    MII_BC: -36
    MII_CB: -36
    MII_CD: 36
    MII_DC: 48
    RII: 42
    M_AB: -8.57
    M_BA: -21.43
    M_BC: 21.43
    M_CB: -18.57
    M_CD: 18.57
    M_DC: 11.43
  Q2:
    text: The loading is not symmetric.
