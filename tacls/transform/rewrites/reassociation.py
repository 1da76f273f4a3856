"""Reassociation: regroup an integer sum or product, to fold its numbers or to reuse a part that is known.

Before:
    read a
    read b
    read c
    v = a + c
    t1 = a + b
    u = t1 + c
    t2 = v * 2
    w = t2 * 4
    print u, w
After:
    read a
    read b
    read c
    v = a + c
    u = v + b
    w = v * 8
    print u, w
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.transform.shared.opportunity import Note, Rewrite, notes
from tacls.transform.shared.shorter_chains import ShortenChain, shorter_chains


class Reassociate(ShortenChain):
    @classmethod
    def find(cls, flow: Flow) -> list[Self]:
        return [cls(flow, each) for each in flow.get(shorter_chains) if not each.cancels]

    def evidence(self) -> list[Note]:
        return notes(self.shorter.reused, "a part of it is computed here already")

    def rewrites(self) -> Iterator[Rewrite]:
        yield self._rewrite(f"Regroup as {self.new}")
