"""ProbLog 2's tasks."""
