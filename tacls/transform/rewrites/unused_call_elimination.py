"""Removes a pure call whose result is not used, if it surely ends.

Before:
    read a
    param a
    call square, 1
    print a
    func square(n)
        t1 = n * n
        return t1
    end
After:
    read a
    print a
    func square(n)
        t1 = n * n
        return t1
    end
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.calls.available_calls import pure_calls
from tacls.analyse.queries.chain_search import fate_of
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.call_summary import Returns
from tacls.represent.control_flow.flow import Flow
from tacls.transform.shared.calls import shown_call, without_call
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class UnusedCall(Opportunity):
    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index, call in flow.get(pure_calls).items():
            if call.summary.returns is Returns.SURELY and not _is_used(flow, index):
                yield cls(flow, index)

    def reason(self) -> str:
        name = self.flow.instrs[self.index].name
        return f"The result of {shown_call(self.flow, self.index)} is never used, and {name} is pure and surely ends"

    def rewrites(self) -> Iterator[Rewrite]:
        name = self.flow.instrs[self.index].name
        yield Rewrite(f"Remove the unused call of {name}", without_call(self.flow, self.index))


def _is_used(flow: Flow, index: int) -> bool:
    """A read is usually near, and finding it spares the whole function's liveness."""
    dest = flow.instrs[index].dest
    return bool(dest and (fate_of(flow, index, enough=1).reads or flow.get(Webs).is_live_after(dest, index)))
