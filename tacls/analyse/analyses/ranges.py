"""Moved."""

from tacls.analyse.queries.ranges import Ranges as Ranges
from tacls.analyse.queries.ranges import ranges_of_all as ranges_of_all
