"""Answers about a whole function that are more than sets. Each is plain data, tables and a diagram."""
