"""Works out which value of an initialiser goes into which part of its object."""

from dataclasses import dataclass
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.toy.meaning.specifiers import Evaluating
from tacls.read.toy.meaning.types import CType, spelled
from tacls.read.toy.meaning.values import Typed, constant, type_error
from tacls.read.toy.syntax.unsupported import outside
from tacls.represent.ir.expressions import Const
from tacls.represent.ir.formats import as_bytes

Steps = tuple[str | int, ...]  # the members and indexes that lead from a whole object to a part


class Cell(NamedTuple):
    offset: int  # in bytes
    type: CType  # a scalar, or a struct that is given as a whole
    value: Node | Typed  # an expression, or a character of a string
    steps: Steps


@dataclass
class _Level:
    """An array or a struct that is being filled."""

    type: CType
    start: int
    steps: Steps
    position: int = 0  # of the element or the member that is next

    @property
    def is_full(self) -> bool:
        if self.type.record:
            return self.position >= len(self.type.record.members)
        return 0 < int(self.type.length) <= self.position

    @property
    def part(self) -> tuple[CType, int, Steps]:
        if self.type.record:
            member = self.type.record.members[self.position]
            return member.type, self.start + member.offset, (*self.steps, member.name) if member.name else self.steps
        return self.type.inner, self.start + self.position * self.type.inner.size, (*self.steps, self.position)

    def advance(self) -> None:
        """A union takes only one value."""
        record = self.type.record
        self.position = len(record.members) if record and record.is_union else self.position + 1


def scalar_value(tokens: Tokens, initial: Node) -> Node:
    """A single value may stand in braces too."""
    while initial.kind == "braces":
        if len(initial.nodes) != 1 or initial.nodes[0].kind == "designated":
            raise type_error("Expected one value in these braces", tokens.range(initial))
        initial = initial.nodes[0]
    return initial


class Layout:
    """Inner braces may be left out. What gets no value is zero."""

    def __init__(self, tokens: Tokens, evaluator: Evaluating, type: CType, initial: Node) -> None:
        self._tokens, self._evaluator = tokens, evaluator
        self.cells: list[Cell] = []  # in the order of the text
        self._end = 0  # no value so far reaches beyond this offset
        self._chosen: dict[tuple[int, CType], int] = {}  # the member of each union that has a value
        if type.varies:
            raise self._error("A variable-length array cannot be given values here", initial)
        length = self._give(initial, type, 0, ())
        self.type = type._replace(length=length) if type.kind == "array" and not type.length else type

    def _error(self, message: str, node: Node) -> Mistake:
        return type_error(message, self._tokens.range(node))

    def _give(self, initial: Node, type: CType, start: int, steps: Steps) -> int:
        """Gives how many elements of an array the values reach into."""
        self._clear(start, type.size, initial)
        if (text := self._string(initial, type)) is not None:
            if 0 < int(type.length) < len(text):  # the zero at its end may be left out
                raise self._no_room(type, initial)
            for at, byte in enumerate(text):
                code = constant(type.cell.fitted(ord(byte)))._replace(type=type.inner)
                self.cells.append(Cell(start + at, type.inner, code, (*steps, at)))
            self._end = max(self._end, start + len(text))
            return len(text) + 1
        if type.is_aggregate and initial.kind == "braces":
            return self._fill(initial, type, start, steps)
        if type.kind == "array":
            raise self._error("Expected the array's values in braces", initial)
        self.cells.append(Cell(start, type, scalar_value(self._tokens, initial), steps))
        self._end = max(self._end, start + type.size)
        return 0

    def _clear(self, start: int, size: int, node: Node) -> None:
        """A later value takes the place of what an earlier one gave these bytes."""
        if start < self._end:
            lost = [each for each in self.cells if each.offset < start + size and start < each.offset + each.type.size]
            if any(each.type.record and each.type.size > size for each in lost):
                raise outside("A value for a part of a struct that has one already", self._tokens.range(node))
            self.cells = [each for each in self.cells if each not in lost] if lost else self.cells

    def _string(self, node: Node, type: CType) -> str | None:
        """The bytes of a string that fills an array of characters."""
        if type.kind != "array" or not type.inner.kind.endswith("char"):
            return None
        node = ungrouped(node.nodes[0] if node.kind == "braces" and len(node.nodes) == 1 else node)
        value = self._evaluator.value(node) if node.kind in ("literal", "variable") else None
        return as_bytes(str(value.expr.value)) if value and value.is_string and isinstance(value.expr, Const) else None

    def _fill(self, braces: Node, type: CType, start: int, steps: Steps) -> int:
        path, reached = [_Level(type, start, steps)], 0
        for entry in braces.nodes:
            if entry.kind == "designated":
                self._designate(path, entry.nodes[:-1])
            while path[-1].is_full and len(path) > 1:
                path.pop()
                path[-1].advance()
            value = entry.nodes[-1] if entry.kind == "designated" else entry
            while not self._takes_whole(value, self._enter(path, value)):
                path.append(_Level(*path[-1].part))
            self._give(value, *path[-1].part)
            reached = max(reached, path[0].position + 1)
            path[-1].advance()
        return reached

    def _enter(self, path: list[_Level], node: Node) -> CType:
        """The type of the part that is next."""
        level = path[-1]
        if level.is_full or not level.part[0].is_complete:
            raise self._no_room(level.type, node)
        if level.type.record and level.type.record.is_union:
            key = level.start, level.type.plain
            if self._chosen.setdefault(key, level.position) != level.position:
                self._clear(level.start, level.type.size, node)
                self._chosen[key] = level.position
        return level.part[0]

    def _takes_whole(self, value: Node, type: CType) -> bool:
        """Otherwise the value is for the first thing inside it."""
        if value.kind == "braces" or not type.is_aggregate or self._string(value, type) is not None:
            return True
        return type.record is not None and self._evaluator.value(value).type.record is type.record

    def _designate(self, path: list[_Level], designators: tuple[Node, ...]) -> None:
        del path[1:]
        for designator in designators:
            if designator is not designators[0]:
                self._enter(path, designator)
                path.append(_Level(*path[-1].part))
            type, word = path[-1].type, self._tokens.words[designator.last]
            if designator.nodes:
                positions = [self._evaluator.required_integer(designator.nodes[0], "This index")]
                if type.kind != "array" or positions[0] < 0 or 0 < int(type.length) <= positions[0]:
                    raise self._error(f"{spelled(type)} has no such element", designator)
            elif not (positions := type.record.path_to(word) if type.record else []):
                raise self._error(f"{spelled(type)} has no member {word}", designator)
            path[-1].position = positions[0]
            for position in positions[1:]:
                self._enter(path, designator)
                path.append(_Level(*path[-1].part, position))

    def _no_room(self, type: CType, node: Node) -> Mistake:
        return self._error(f"The {type.record.word if type.record else 'array'} has no room for this value", node)
