# FEM_BC is wL²/12 though C is pinned, and all that follows is worked rightly from it.
student: 2002
name: Fixed far end
answers:
  Q1:
    FEM_BC: 24
    TD: [[0, 1/4], [1, 1/4], [1, 0]]
    S: EI [[2, 0.375], [0.375, 0.1875]]
    D: [-38.4/EI, 140.8/EI]
    M_AB: 33.6
    M_BA: 14.4
    M_BC: -14.4
