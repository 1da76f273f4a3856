"""Sign analysis, defined through the public API. Try: python examples/signs.py examples/dot-product.tac"""

import sys

from tacls.api import Analysis, Operand, Operation, Statement, load

Signs = dict[str, str]  # each is +, -, 0 or ?; a variable with no value yet is left out


def sign(operand: Operand, signs: Signs) -> str | None:
    """Overflow is ignored, as in the textbook."""
    if not isinstance(operand, Operation):
        return signs.get(operand) if isinstance(operand, str) else "+" if operand > 0 else "-" if operand else "0"
    pair = [sign(each, signs) for each in operand.operands]
    if None in pair:
        return None
    if operand.operator == "*":
        return "0" if "0" in pair else "?" if "?" in pair else "+" if pair[0] == pair[1] else "-"
    nonzero = set(pair) - {"0"} or {"0"}
    return nonzero.pop() if operand.operator == "+" and len(nonzero) == 1 else "?"


class SignAnalysis(Analysis[Signs]):
    title = "Signs"

    def boundary(self) -> Signs:
        return dict.fromkeys(self.function.inputs, "?")

    def initial(self) -> Signs:
        return {}

    def meet(self, a: Signs, b: Signs) -> Signs:
        return a | {name: each if a.get(name, each) == each else "?" for name, each in b.items()}

    def transfer(self, statement: Statement, value: Signs) -> Signs:
        result = sign(statement.operands[0], value) if statement.kind == "assign" else "?"
        after = value | dict.fromkeys(statement.may_write, "?") | {statement.target: result}
        return {name: each for name, each in after.items() if name and each}


if __name__ == "__main__":
    for function in load(sys.argv[1]).functions:
        print(function.table(SignAnalysis, by="block", trace=True))
