"""Moved."""

from tacls.analyse.calls.summaries import informed_flow as informed_flow
