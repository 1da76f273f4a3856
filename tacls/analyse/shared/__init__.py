"""Machinery that the analyses share. None of it is an analysis that a user asks for."""
