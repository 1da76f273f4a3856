"""Bril, in its text form and as JSON."""
