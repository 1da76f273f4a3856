"""Finds what to tell the user about a program, and the fixes for it. `rules` has one diagnostic a file."""
