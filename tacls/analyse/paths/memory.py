"""What is known of the objects in memory, at one point of a path.

An object is *exposed* once a pointer that is not known may point to it. Whatever it points to is then exposed too.
A store through an unknown pointer may change any exposed object, and none of them is ever said to leak.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tacls.analyse.paths.values import Event, Lifetime, Null, Object, Place, Pointer, Symbol, Value
from tacls.represent.ir.types import Type
from tacls.support import limits

Owner = Object | Symbol


class Cell(NamedTuple):
    type: Type
    value: Value


class Contents(NamedTuple):
    """It is never changed, so states can share it."""

    cells: Mapping[int, Cell] = {}  # by offset
    rest: Null | None = None  # what the other bytes hold, if they are zero
    is_exposed: bool = False
    gone: Event | None = None  # where it was freed, or its block ended

    def overlapping(self, offset: int | None, size: int | None) -> list[int]:
        """The offsets of the cells that may have some of these bytes."""
        if offset is None:
            return list(self.cells)
        stop = float("inf") if size is None else offset + size
        return [at for at, cell in self.cells.items() if at < stop and offset < at + cell.type.size]


_PRIVATE, _EXPOSED = Contents(), Contents(is_exposed=True)


class Memory:
    __slots__ = ("contents", "dropped", "kept")

    def __init__(self, contents: dict[Owner, Contents], kept: set[Place]) -> None:
        self.contents = contents
        # The allocations whose memory is freed or handed on, on any path. All the states of a walk share it.
        self.kept = kept
        self.dropped: list[Value] = []  # each may have been the last pointer to an allocation

    def copy(self) -> "Memory":
        return Memory(self.contents.copy(), self.kept)

    def of(self, owner: Owner) -> Contents:
        return self.contents.get(owner) or (_PRIVATE if isinstance(owner, Object) and not owner.is_public else _EXPOSED)

    def load(self, owner: Owner, offset: int | None, type: Type) -> Value:
        contents = self.of(owner)
        cell = None if offset is None else contents.cells.get(offset)
        if cell and cell.type == type:
            return cell.value
        overlapping = contents.overlapping(offset, type.size)
        if not overlapping and contents.rest is not None:
            return contents.rest
        value = Symbol()
        if overlapping or offset is None:  # what is read may be any of those, or a part of one
            self.expose(contents.cells[at].value for at in overlapping)
        elif len(contents.cells) < limits.FOLLOWED_CELLS:  # so that the next load gives the same
            self.contents[owner] = contents._replace(cells={**contents.cells, offset: Cell(type, value)})
        return value

    def store(self, owner: Owner, offset: int | None, type: Type, value: Value) -> None:
        old = None if offset is None else self.of(owner).cells.get(offset)
        if old and old.type.size == type.size:
            self.drop(old.value)
            self._forget_aliases(owner)
        else:
            self.clear(owner, offset, type.size, is_refilled=True)
        if offset is None or (not old and len(self.of(owner).cells) >= limits.FOLLOWED_CELLS):
            self.expose([value])
            self.contents[owner] = self.of(owner)._replace(rest=None)
            return
        cells, rest, is_exposed, gone = self.of(owner)
        self.contents[owner] = Contents({**cells, offset: Cell(type, value)}, rest, is_exposed, gone)
        if is_exposed:
            self.expose([value])

    def clear(
        self, owner: Owner, offset: int | None = None, size: int | None = None, is_refilled: bool = False
    ) -> None:
        """Something writes these bytes. Without a size, it may write any that follow."""
        self._forget_aliases(owner)
        contents = self.of(owner)
        overlapping = contents.overlapping(offset, size)
        if overlapping or not is_refilled:
            self.expose(contents.cells[at].value for at in overlapping)  # some of their bytes may be left
            cells = {at: cell for at, cell in contents.cells.items() if at not in overlapping}
            self.contents[owner] = self.of(owner)._replace(cells=cells, rest=None)

    def fill(self, owner: Owner, offset: int, size: int, cells: Mapping[int, Cell]) -> None:
        """Writes these bytes. The cells count from the first of them, and need not cover them all."""
        self.clear(owner, offset, size, is_refilled=sum(cell.type.size for cell in cells.values()) == size)
        contents = self.of(owner)
        has_room = len(contents.cells) + len(cells) <= limits.FOLLOWED_CELLS
        added = {offset + at: cell for at, cell in cells.items() if has_room}
        self.contents[owner] = contents._replace(
            cells={**contents.cells, **added}, rest=contents.rest if has_room else None
        )
        if contents.is_exposed or not has_room:
            self.expose(cell.value for cell in cells.values())

    def _forget_aliases(self, owner: Owner) -> None:
        if self.of(owner).is_exposed:
            anywhere = isinstance(owner, Symbol)
            others = (each for each in self.contents if each is not owner and (anywhere or isinstance(each, Symbol)))
            self._forget([each for each in others if self.contents[each].is_exposed])

    def expose_lasting(self) -> None:
        """Exposes what the globals point to, and those whose address the program takes."""
        for each in [each for each in self.contents if _is_lasting(each)]:
            self.expose([Pointer(each, 0)] if isinstance(each, Object) and each.is_public else [])
            self.expose(cell.value for cell in self.contents[each].cells.values())

    def forget_shared(self) -> None:
        """After a call that may do anything."""
        self.expose_lasting()
        self._forget([each for each, contents in self.contents.items() if contents.is_exposed or _is_lasting(each)])

    def _forget(self, owners: list[Owner]) -> None:
        for owner in owners:
            contents = self.contents[owner]
            if not contents.gone and (isinstance(owner, Symbol) or _is_lasting(owner)):
                del self.contents[owner]
            elif contents.cells or contents.rest is not None:
                self.contents[owner] = Contents({}, None, True, contents.gone)

    def expose(self, values: Iterable[Value]) -> None:
        pending = list(values)
        while pending:
            value = pending.pop()
            if isinstance(value, Pointer) and isinstance(value.base, Object):
                contents = self.of(value.base)
                if not contents.is_exposed:
                    self.keep(value.base)
                    self.contents[value.base] = contents._replace(is_exposed=True)
                    pending += [cell.value for cell in contents.cells.values()]

    def keep(self, owner: Owner) -> None:
        if isinstance(owner, Object) and owner.made and owner.lifetime is Lifetime.HEAP:
            self.kept.add(owner.made.place)

    def drop(self, value: Value | None) -> None:
        """One copy of this value is no more."""
        if isinstance(value, Pointer) and isinstance(value.base, Object) and value.base.lifetime in _HELD_BY_POINTERS:
            self.dropped.append(value)

    def end(self, owner: Owner, event: Event) -> None:
        contents = self.of(owner)
        self.keep(owner)
        for cell in contents.cells.values():
            self.drop(cell.value)
        self.contents[owner] = Contents({}, None, contents.is_exposed, event)

    def collect(self, held: Iterable[Value]) -> list[Object]:
        """Removes what nothing points to. Gives the allocations that this leaks, without those that they point to."""
        self.dropped, unseen = [], self.contents.copy()
        pending = [value.base for value in held if type(value) is Pointer]
        pending += [each for each in unseen if isinstance(each, Symbol) or each.lifetime is Lifetime.PROGRAM]
        while pending:
            if contents := unseen.pop(pending.pop(), None):  # type: ignore[arg-type]
                pending += [value.base for _, value in contents.cells.values() if type(value) is Pointer]
        lost = []
        for owner, contents in unseen.items():
            del self.contents[owner]
            if (
                isinstance(owner, Object)
                and owner.lifetime is Lifetime.HEAP
                and not (contents.is_exposed or contents.gone)
            ):
                lost.append(owner)
        inner = {value.base for each in lost for _, value in unseen[each].cells.values() if type(value) is Pointer}
        return [each for each in lost if each not in inner] or lost[:1]  # a ring has no first one


_HELD_BY_POINTERS = (Lifetime.HEAP, Lifetime.TEMPORARY)


def _is_lasting(owner: Owner) -> bool:
    return isinstance(owner, Object) and owner.lifetime is Lifetime.PROGRAM
