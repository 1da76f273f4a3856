"""Moved."""

from tacls.analyse.analyses.variable_types import Integers as Integers
