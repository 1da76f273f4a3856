"""Reaching definitions: some path leads here from the assignment, and does not assign its variable again.

Direction   forward          GEN   the statement, if it assigns a variable
Meet        ∪                KILL  the other assignments to that variable
OUT[ENTRY]  ∅

Some books also have `x@?` for the value that x has at the entry, and put a definition in its own KILL set.
"""

from collections import Counter
from collections.abc import Iterable

from tacls.analyse.framework.analysis import BitAnalysis, Definition, Fact, grouped
from tacls.analyse.shared.variables import shown_variables
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind


class Reaching(BitAnalysis):
    name = "reaching"
    title = "Reaching definitions"

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._book, self._names = flow.conventions.book, flow.get(DefinitionNames)
        self._from_entry = shown_variables(flow) if self._book.entry_definitions else []
        # Each is a variable, with the instruction that assigns it or None for the entry.
        self.universe: list[tuple[str, int | None]] = [(name, None) for name in self._from_entry]
        self.universe += [(flow.instrs[index].dest or "", index) for index in self._names.numbers]
        self.size = len(self.universe)
        self._position = {index: position for position, (_, index) in enumerate(self.universe)}
        self.definitions: dict[str | None, int] = grouped(name for name, _ in self.universe)  # of each variable

    def boundary(self) -> int:
        return (1 << len(self._from_entry)) - 1

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen = 1 << self._position[index] if index in self._position else 0
        kill = self.definitions.get(self.instrs[index].dest, 0)
        if self._book.entry_definitions and not gen:  # a declaration, after which the value is still unknown
            return kill & self.boundary(), kill
        return gen, kill if self._book.kills_itself else kill & ~gen

    def origins_of(self, variables: Iterable[str]) -> int:
        return sum(self.definitions.get(name, 0) for name in set(variables))

    def fact(self, member: int) -> Fact:
        name, index = self.universe[member]
        return f"{name}@?" if index is None else self._names.fact(index)

    def synonyms(self, member: int) -> list[Fact]:
        name, index = self.universe[member]
        if index is None:
            return [f"({name},?)"]
        label = self._names.labels.get(index)
        return [Definition(name, index), (f"({name},", index, ")"), label or f"d{self._names.numbers[index]}"]


def _worded_labels(flow: Flow) -> dict[int, str]:
    """A question's own labels such as `d1`, by instruction. One that is on two definitions can name neither."""
    worded = {index: label for index, label in flow.function.own_labels.items() if label[0].isalpha()}
    definitions = Counter(label for index, label in worded.items() if not is_hidden(flow.instrs[index].dest or " "))
    return {index: label for index, label in worded.items() if definitions[label] == 1}


class DefinitionNames:
    """What each definition is called: `x@3` after its line, by the label that names it, or `d1` … `dn` in order."""

    def __init__(self, flow: Flow) -> None:
        self._instrs, self._naming = flow.instrs, flow.conventions.definitions
        indexes = [
            index
            for index, instr in enumerate(flow.instrs)
            if instr.dest and instr.kind is not Kind.DECLARE and not is_hidden(instr.dest)
        ]
        # In toy, the step of a `for` runs after the body but is written above it.
        written = sorted(indexes, key=flow.function.span) if self._naming == "numbers" else indexes
        self.numbers = {index: number for number, index in enumerate(written, 1)}
        self.labels: dict[int, str] = {}
        named = flow.get(StatementLabels).names | _worded_labels(flow)
        for statement in flow.get(statements_of) if named else ():
            own = [index for index in statement if index in self.numbers]
            if own and statement.start in named:
                self.labels[own[-1]] = named[statement.start]

    def fact(self, index: int) -> Fact:
        if self._naming == "numbers":
            return f"d{self.numbers[index]}"
        label = self.labels.get(index, "") if self._naming != "lines" else ""
        return label if label and self._naming == "labels" else Definition(self._instrs[index].dest or "", index, label)
