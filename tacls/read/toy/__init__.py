"""The toy language: a subset of C."""

from tacls.read.toy.program import parse

__all__ = ["parse"]
