# Right throughout.
student: 2001
name: Right
answers:
  Q1: {M: 10e6, I: 225e6, stress: 6.67, deflection: 7.41}
