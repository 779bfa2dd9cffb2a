"""The pages behind a student's link."""
