"""Checks the answers that a student writes in comments, and sets exercises."""
