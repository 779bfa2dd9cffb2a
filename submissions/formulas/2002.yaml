# I is out by a power of ten, and the stress and deflection follow from it.
student: 2002
name: Power of ten
answers:
  Q1: {M: 10e6, I: 22.5e6, stress: 66.7, deflection: 74.1}
