"""Finds what to tell the user about a program, and the fixes for it."""
