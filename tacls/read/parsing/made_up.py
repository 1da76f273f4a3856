"""What lowering makes up for structured code: labels, jumps, and rows that show other text than the file has."""

from functools import lru_cache

from tacls.represent.ir.instructions import Instr, Kind

OUT = " out"  # in a lowered condition: where it jumps
EITHER_WAY = Instr(Kind.CHOOSE, targets=(OUT, None))  # follows a condition that cannot be read


@lru_cache(maxsize=100_000)
def made_up_label(name: str, starts_block: bool) -> Instr:
    return Instr(Kind.LABEL, name=name, starts_block=starts_block)


@lru_cache(maxsize=100_000)
def made_up_goto(name: str) -> Instr:
    return Instr(Kind.GOTO, targets=(name,))


def with_labels(instr: Instr, prefix: str, out: str) -> Instr:
    """A part of a statement is lowered once, so each use of it needs labels of its own."""
    if instr.kind is Kind.LABEL:
        return made_up_label(prefix + instr.name, False)
    if instr.targets:
        return instr.changed(targets=tuple([out if to == OUT else to and prefix + to for to in instr.targets]))
    return instr


class _Shown(Instr):
    __slots__ = ("shown",)
    shown: str

    @property
    def source(self) -> str:
        return self.shown

    def changed(self, **fields: object) -> Instr:
        return shown_as(super().changed(**fields), self.shown)


def shown_as(instr: Instr, text: str) -> Instr:
    copy = object.__new__(_Shown)
    for slot in Instr.__slots__:
        setattr(copy, slot, getattr(instr, slot))
    copy.shown = text
    return copy
