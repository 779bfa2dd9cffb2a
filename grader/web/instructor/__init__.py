"""The pages behind the instructor's secret."""
