"""Runs a program, by compiling each function to Python."""

from tacls.represent.interpreter.run import Outcome, run

__all__ = ["Outcome", "run"]
