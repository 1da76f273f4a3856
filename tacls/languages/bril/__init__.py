"""The text form of Bril."""

from tacls.languages.bril.program import parse

__all__ = ["parse"]
