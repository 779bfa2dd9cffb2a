"""Class sheets, wide and long, and the exports of forms and quizzes."""
