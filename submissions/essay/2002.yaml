# Makes the first point only.
student: 2002
name: Short answer
answers:
  Q1:
    text: A simply supported beam is determinate, so it moves with its supports without bending.
