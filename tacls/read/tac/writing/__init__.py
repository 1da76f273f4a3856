"""Writes fixes in a listing's own notation, and formats it."""
