"""The parts of the modules that have ProbLog 2's names. The package's own API uses none."""
