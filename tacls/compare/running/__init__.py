"""Runs two programs on the same input, and says how the runs differ."""
