"""ProbLog 2's learning."""
