"""An instruction whose row in a table shows other text than the file has."""

from tacls.represent.ir.instructions import Instr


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
