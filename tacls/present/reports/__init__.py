"""Answers about a whole function that are more than sets. Each is plain data, tables and a diagram.

`report.py` says what a report must have, and `catalog.py` lists them.
"""
