# The two fixed-end moments are swapped, and all that follows is worked rightly from them.
student: 2002
name: Ends swapped
answers:
  Q1:
    DF_BC: 0.5
    FEM_BC: -20
    FEM_CB: 40
    MI_AB: 8
    MI_BA: 16
    MI_BC: -16
    MI_CB: 24
    MI_CD: -24
    MI_DC: -12
    RI: 3
    MII_AB: -80
    MII_BA: -60
    MII_BC: 60
    MII_CB: 60
    MII_CD: -60
    MII_DC: -80
    RII: 70
    M_AB: 11.43
    M_BA: 18.57
    M_BC: -18.57
    M_CB: 21.43
    M_CD: -21.43
    M_DC: -8.57
