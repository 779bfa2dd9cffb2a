# Right throughout, clockwise positive.
student: 2001
name: Right
answers:
  Q1:
    DF_BC: 0.5
    FEM_BC: -40
    FEM_CB: 20
    MI_AB: 12
    MI_BA: 24
    MI_BC: -24
    MI_CB: 16
    MI_CD: -16
    MI_DC: -8
    RI: 3 kN ←
    MII_AB: -80
    MII_BA: -60
    MII_BC: 60
    MII_CB: 60
    MII_CD: -60
    MII_DC: -80
    RII: 70
    M_AB: 8.57
    M_BA: 21.43
    M_BC: -21.43
    M_CB: 18.57
    M_CD: -18.57
    M_DC: -11.43
  Q2:
    text: The load is nearer B, so the column shears differ, and the frame moves until they are equal.
