"""What each definition is called: `x@3` after its line, by the label that names it, or `d1` … `dn` in order."""

from collections import Counter

from tacls.analyse.framework.analysis import Definition, Fact
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind


def _worded_labels(flow: Flow) -> dict[int, str]:
    """A question's own labels such as `d1`, by instruction. One that is on two definitions can name neither."""
    worded = {index: label for index, label in flow.function.own_labels.items() if label[0].isalpha()}
    definitions = Counter(label for index, label in worded.items() if not is_hidden(flow.instrs[index].dest or " "))
    return {index: label for index, label in worded.items() if definitions[label] == 1}


class DefinitionNames:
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
