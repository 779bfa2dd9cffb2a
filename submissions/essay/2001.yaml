# Makes every point.
student: 2001
name: Full answer
answers:
  Q1:
    text: >-
      A simple beam just tilts when a support sinks, so nothing bends. A continuous beam can't stay straight
      and touch three supports that are out of line, so it bends, and the stiffer it is the larger the moments.
