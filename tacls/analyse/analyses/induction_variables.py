"""Moved."""

from tacls.analyse.queries.induction_variables import Steps as Steps
from tacls.analyse.queries.induction_variables import basic_inductions as basic_inductions
from tacls.analyse.queries.induction_variables import integer_at as integer_at
from tacls.analyse.shared.loop_parts import writes_in as writes_in
