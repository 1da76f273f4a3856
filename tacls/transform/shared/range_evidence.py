"""Moved."""

from tacls.transform.shared.evidence import is_in as is_in
from tacls.transform.shared.evidence import range_evidence as range_evidence
