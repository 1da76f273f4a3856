"""Moved."""

from tacls.transform.optimizer.fixed_point import Step as Step
