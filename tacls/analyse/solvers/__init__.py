"""The ways to solve an analysis's equations."""
