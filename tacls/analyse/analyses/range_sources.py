"""Moved."""

from tacls.analyse.queries.range_sources import Source as Source
from tacls.analyse.queries.range_sources import sources_of as sources_of
