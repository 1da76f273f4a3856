"""Moved."""

from tacls.analyse.queries.range_outcomes import RangeOutcomes as RangeOutcomes
