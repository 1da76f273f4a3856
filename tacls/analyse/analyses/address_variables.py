"""Moved."""

from tacls.analyse.analyses.variable_types import Addresses as Addresses
