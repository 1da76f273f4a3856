"""Runs a program, by compiling each function to Python."""

from tacls.represent.interpreter.compiled import Outcome
from tacls.represent.interpreter.run import run

__all__ = ["Outcome", "run"]
