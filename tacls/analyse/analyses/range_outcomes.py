"""Moved."""

from tacls.analyse.queries.ranges import RangeOutcomes as RangeOutcomes
