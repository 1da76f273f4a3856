"""Moved."""

from tacls.analyse.calls.available_calls import pure_calls as pure_calls
