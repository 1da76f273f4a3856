"""Moved."""

from tacls.analyse.lattices.interval import Interval as Interval
from tacls.analyse.lattices.interval import interval_arithmetic as interval_arithmetic
from tacls.analyse.lattices.interval import spanning as spanning
