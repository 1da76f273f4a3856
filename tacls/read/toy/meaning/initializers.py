"""Moved."""

from tacls.read.toy.meaning.declarations import initializer as initializer
