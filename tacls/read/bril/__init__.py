"""The text form of Bril."""

from tacls.read.bril.program import parse

__all__ = ["parse"]
