"""Three-address code, in the notations that courses use."""

from tacls.read.tac.program import parse

__all__ = ["parse"]
