# ADL_1 has the wrong sign, and all that follows is worked rightly from it.
student: 2002
name: Wrong ADL sign
answers:
  Q1:
    kg_CB: 12000 [[0.64, 0.48, -0.64, -0.48], [0.48, 0.36, -0.48, -0.36], [-0.64, -0.48, 0.64, 0.48], [-0.48, -0.36, 0.48, 0.36]]
    qf_AB: [18, 0, -18, 0]
    ADL: [18, 0]
    S: [[22680, 5760], [5760, 24320]]
    D: [0.00123, -0.002758]
    N_AB: 0.45
    N_CB: -8.05
    N_DB: -55.16
