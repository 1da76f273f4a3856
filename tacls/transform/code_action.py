"""Moved."""

from tacls.transform.refactorings import Action as Action
