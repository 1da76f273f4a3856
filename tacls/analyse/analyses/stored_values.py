"""Moved."""

from tacls.analyse.memory.stored_values import StoredValues as StoredValues
