"""Runs a program, by compiling each function to Python."""

from tacls.ir.interpreter.run import Outcome, run

__all__ = ["Outcome", "run"]
