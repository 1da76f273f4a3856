"""Writes fixes as C, and formats it."""
