"""The toy language: a subset of C."""

from tacls.languages.toy.program import parse

__all__ = ["parse"]
