"""Moved."""

from tacls.analyse.queries.ranges import Source as Source
from tacls.analyse.queries.ranges import sources_of as sources_of
