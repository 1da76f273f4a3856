"""Moved."""

from tacls.analyse.queries.backward_slice import Dependence as Dependence
from tacls.analyse.queries.backward_slice import Slice as Slice
