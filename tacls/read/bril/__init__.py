"""Bril, in its text form and as JSON."""

from tacls.read.bril.program import parse

__all__ = ["parse"]
