"""Tells the labels that only name statements from those that name blocks.

An exercise may put `L1:` … `L15:` on every line, or `d1:` on each definition, so that it can speak of them.
A figure that was typed in has `B1:`, `B2:` on its blocks, and a compiler puts labels where it may want to jump.
"""

import re

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import EXITS, JUMPS, Kind

_NUMBERED = re.compile(r"(\D+?)[_.]?\d+")
_BLOCK_STEMS = frozenset({"b", "bb", "blk", "block", "n", "node"})
_DEFINITION_STEMS = frozenset({"d", "def"})
_NEEDS_NO_NAME = JUMPS | EXITS | {Kind.DECLARE}


class StatementLabels:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self.names: dict[int, str] = {}  # by the first instruction of the statement
        self.labels: set[int] = set()  # the labels that give those names
        self.of_definitions: set[int] = set()  # those among them that are put on definitions alone
        self._jumped_to = {target for index in flow.function.jumps for target in flow.instrs[index].targets}
        if isinstance(flow.function, DrawnFunction):  # all of its labels name blocks
            self.names = flow.function.statement_names
            return
        for stem, family in self._families().items():
            only_definitions = all(map(self._defines, family.values()))
            if (only_definitions and stem in _DEFINITION_STEMS) or self._names_them_all(family, only_definitions):
                self.names |= {statement.start: flow.instrs[label].name for label, statement in family.items()}
                self.labels.update(family)
                self.of_definitions.update(family if stem in _DEFINITION_STEMS else ())

    def is_jumped_to(self, label: int) -> bool:
        return self._flow.instrs[label].name in self._jumped_to

    def labels_of(self, block: int) -> range:
        return range(self._flow.graph.ranges[block].start, self._flow.graph.body(block).start)

    def is_leader(self, block: int) -> bool:
        """Whether the leader rule starts a block here, or only a label does."""
        if block == 0 or self._flow.graph.last(block - 1).kind in JUMPS | EXITS | {Kind.UNREAD}:
            return True
        return not self.labels_of(block) or any(map(self.is_jumped_to, self.labels_of(block)))

    def _families(self) -> dict[str, dict[int, range]]:
        """Numbered labels by their stem, each with the statement that follows it on its line."""
        flow, function = self._flow, self._flow.function
        written = [index for index in function.labels.values() if flow.instrs[index].name_range]
        statements = {each.start: each for each in flow.get(statements_of)} if written else {}
        families: dict[str, dict[int, range]] = {}
        for label in written:
            numbered, following = _NUMBERED.fullmatch(flow.instrs[label].name), label + 1
            while following < len(flow.instrs) and flow.instrs[following].kind is Kind.LABEL:
                following += 1
            on_its_line = following in statements and function.span(following).line == function.span(label).line
            if numbered and on_its_line and numbered[1].lower() not in _BLOCK_STEMS:
                families.setdefault(numbered[1].lower(), {})[label] = statements[following]
        return families

    def _defines(self, statement: range) -> bool:
        instrs = (self._flow.instrs[index] for index in statement)
        return any(each.dest and each.kind is not Kind.DECLARE and not is_hidden(each.dest) for each in instrs)

    def _names_them_all(self, family: dict[int, range], only_definitions: bool) -> bool:
        """Whether it is on every definition, or on every statement, and not just where blocks start."""
        if len(family) < 2 or all(self.is_leader(self._flow.graph.block_of[label]) for label in family):
            return False
        named = set(family.values())
        bare = (each for each in self._flow.get(statements_of) if each not in named)
        if only_definitions:
            return not any(map(self._defines, bare))
        return all(self._flow.instrs[each[-1]].kind in _NEEDS_NO_NAME for each in bare)
