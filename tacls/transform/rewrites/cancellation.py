"""Cancellation: an integer that is added and then subtracted drops out. So does one that `^` takes twice.

Before:
    read a
    read b
    read c
    t1 = a + b
    t2 = a + c
    x = t1 - t2
    print x
After:
    read a
    read b
    read c
    x = b - c
    print x
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.transform.shared.opportunity import Note, Rewrite, notes
from tacls.transform.shared.shorter_chains import ShortenChain, shorter_chains


class Cancel(ShortenChain):
    @classmethod
    def find(cls, flow: Flow) -> list[Self]:
        return [cls(flow, each) for each in flow.get(shorter_chains) if each.cancels]

    def reason(self) -> str:
        return f"{self.old} equals {self.new}, since the other terms cancel"

    def evidence(self) -> list[Note]:
        return notes(self.shorter.chain.absorbed, "this is computed only for that expression")

    def rewrites(self) -> Iterator[Rewrite]:
        yield self._rewrite(f"Cancel terms, leaving {self.new}")
