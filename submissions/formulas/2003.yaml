# Works in other units, and says which.
student: 2003
name: Other units
answers:
  Q1: {M: 10 kN m, I: 2.25e-4 m^4, stress: 6.67 MPa, deflection: 0.00741 m}
