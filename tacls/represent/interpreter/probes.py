"""Ways to watch a run. A probe adds lines of Python to the compiled code."""

from collections.abc import Mapping
from typing import Any

from tacls.represent.ir.program import Function


class Probe:
    """Each method gives lines of Python. They may use what `names` holds, and locals that start with `_`."""

    def names(self) -> Mapping[str, Any]:
        return {}

    def on_entry(self, function: Function) -> list[str]:
        return []

    def on_block(self, function: Function, block: int) -> list[str]:
        return []

    def on_true_branch(self, function: Function, block: int) -> list[str]:
        return []

    def before(self, function: Function, index: int) -> list[str]:
        return []

    def after(self, function: Function, index: int) -> list[str]:
        return []
