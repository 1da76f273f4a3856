"""Moved."""

from tacls.analyse.queries.phi_placement import FORMS as FORMS
from tacls.analyse.queries.phi_placement import Placement as Placement
from tacls.analyse.queries.phi_placement import phi_placement as phi_placement
