"""Strength reduction and induction-variable elimination in one step, for a counter that is only multiplied and tested.

Before:
    i = 0
    L1: t1 = 4 * i
        print t1
        i = i + 1
        if i < 9 goto L1
After:
        t2 = 0
    L1: t1 = t2
        print t1
        t2 = t2 + 4
        if t2 < 36 goto L1
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop
from tacls.represent.ir.edits import Edit
from tacls.represent.ir.expressions import Expr, Op, variables
from tacls.transform.rewrites.induction_variable_elimination import (
    Multiple,
    ReplaceTest,
    is_only_tested,
    tested_variables,
)
from tacls.transform.rewrites.strength_reduction import ReduceStrength
from tacls.transform.shared.opportunity import Cost, Rewrite, opportunities


class ReplaceVariable(ReplaceTest):
    def __init__(
        self, flow: Flow, index: int, test: Op, tested: ReduceStrength, products: list[ReduceStrength]
    ) -> None:
        side = next(side for side in test.args if side in tested.induction.versions)
        multiples: dict[Expr, Multiple] = {side: Multiple(tested.name, int(tested.factor), 0)}
        super().__init__(flow, index, test, tested.loop, multiples)
        self.tested = tested
        self.products = products

    @classmethod
    def _in_loop(cls, flow: Flow, index: int, test: Op, loop: Loop) -> Self | None:
        names = tested_variables(flow, index, test, loop)
        if len(names) != 1:
            return None
        products = [each for each in opportunities(flow, ReduceStrength) if _reduces(each, loop, names[0])]
        # The sign of a factor that is a variable is not known, so its product cannot be the one that is tested.
        tested = next((each for each in products if isinstance(each.factor, int)), None)
        if tested is None or not is_only_tested(flow, loop, names[0], apart_from={each.index for each in products}):
            return None
        return cls(flow, index, test, tested, products)

    def reason(self) -> str:
        name = self.tested.variable
        return f"{self.tested.show()} can be kept up to date by adding, and then the loop needs {name} only to test it"

    def rewrites(self) -> Iterator[Rewrite]:
        if all(any(each.rewrites()) for each in self.products):
            for rewrite in super().rewrites():
                # A second test of the variable waits for the next round, which can then remove the steps.
                yield rewrite._replace(cost=Cost.MORE, assumes={*rewrite.assumes, self.tested.variable})

    def _title(self) -> str:
        return f"Count with {self.tested.show()} instead of {self.tested.variable}"

    def _preparations(self) -> list[Edit]:
        return [edit for each in self.products for edit in next(each.rewrites()).edits]


def _reduces(product: ReduceStrength, loop: Loop, name: str) -> bool:
    """Whether it is a product of that variable, in a statement that has no other use for it."""
    reads = sum(variables(arg).count(product.variable) for arg in product.flow.instrs[product.index].args)
    return product.loop is loop and name in product.induction.versions and reads == 1
