"""Moved."""

from tacls.analyse.analyses.value_analysis import outcome_on as outcome_on
