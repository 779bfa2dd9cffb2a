# Each bar has only its two axial forces, and half of S is left out.
student: 2003
name: Two by two
answers:
  Q1:
    kg_CB: [[7680, 5760, -7680, -5760], [5760, 4320, -5760, -4320], [-7680, -5760, 7680, 5760], [-5760, -4320, 5760, 4320]]
    qf_AB: [18, -18]
    ADL: [-18, 0]
    K_11: 22680
    K_12: 5760
    K_22: 24320
    D: [2.92e-3, -3.16e-3]
    N_AB: 25.8
    N_CB: 5.3
    N_DB: -63.2
