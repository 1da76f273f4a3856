"""The dataflow framework, and its solvers."""
