"""Checks what intervals claim against runs, and makes programs that give them much to claim."""

import random

from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.memory.overruns import overruns
from tacls.analyse.queries.ranges import RangeOutcomes, ranges_of_all
from tacls.analyse.solvers.iterative import solution
from tacls.read.document import Document
from tacls.represent.interpreter import run
from tacls.represent.ir.values import Undefined
from tacls.support.caching import Memo
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import inputs, outcome, random_document

KINDS = ["tac", "toy", "bril", "c", "ssa", "narrow", "loops", "lowered loops"]
RELATIONS = ["<", "<=", ">", ">=", "==", "!="]


class Watcher:
    """An observer for runs of a document. It holds the table, the hover and the rewrites to their intervals."""

    def __init__(self, document):
        self.checked = 0  # values that had a bound to keep
        self._document = document
        self._flows = {unit.function.name: document.flow(unit) for unit in reversed(document.units)}
        self._claims = Memo(self._claimed)

    def _claimed(self, place):
        flow, index = self._flows[place[0]], place[1]
        outcomes = flow.cautious.get(RangeOutcomes)
        assert outcomes.reached[flow.cautious.graph.block_of[index]], f"unreachable code runs: {place}"
        sparse = [each.solved for each in (ranges_of_all(flow.cautious), outcomes.ranges) if each and each.solved]
        states = [solved.before(index) for solved in (solution(flow, Intervals), *sparse)]
        assert None not in states, f"unreachable code runs: {place}"
        everything = flow.get(Intervals).values.everything
        claims = {pair for state in states for pair in state.items()}
        return claims, len({name for name, interval in claims if interval != everything})

    def __call__(self, function, index, values):
        claims, count = self._claims[function, index]
        self.checked += count
        for name, (low, high) in claims:
            value = values.get(name, low)
            assert isinstance(value, Undefined) or (isinstance(value, int) and low <= value <= high), (
                f"{name} is {value!r}, not in {[low, high]}, at {function} {index}:\n{self._document.source.text}"
            )


def narrow_tac(seed):
    """Tests and arithmetic on integers of a few bits, so that much wraps. Some programs have floats or addresses."""
    chooser, names = random.Random(seed), "abcd"
    pick = chooser.choice

    def operand():
        return pick(names) if chooser.random() < 0.6 else str(chooser.randint(-8, 7))

    lines = [f"# int-bits: {pick([4, 5, 8])}", *(pick([f"read {name}", f"{name} = {pick('012')}"]) for name in names)]
    extra = pick([[], [], ["{} = 0.5", "{} = a / 2.0"], ["{} = &m", "m = 1"], ["p = &{0}\n*p = b"]])
    for line in range(14):
        test, label = f"{pick(names)} {pick(RELATIONS)} {operand()}", f"L{chooser.randint(max(line - 4, 0), 14)}"
        operator = pick(["+", "+", "-", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"])
        choices = [
            f"{pick(names)} = {operand()} {operator} {operand()}",
            f"{pick(names)} = {pick(['', '-', '~', '!'])}{pick(names)}",
            "{0} = {0} {1} {2}".format(pick(names), pick("+-"), pick("112")),
            f"if {test} goto {label}",
            f"{pick(['if', 'ifFalse'])} {pick(names)} goto {label}",
            f"t = {test}\n{pick(['nop', pick(names) + ' = ' + operand()])}\nifFalse t goto {label}",
            f"t = {test}\nu = b > {operand()}\nv = t {pick(['&&', '||'])} u\nif v goto {label}",
            f"t = {pick(names)} {pick('+-')} {operand()}\nif t {pick(RELATIONS)} {operand()} goto {label}",
            *(each.format(pick(names)) for each in extra[: chooser.randint(0, 2)]),
        ]
        lines.append(f"L{line}: {pick(choices)}")
    return "\n".join([*lines, "L14: print 0\n"])


def array_loops(seed):
    """A nest of loops around one access, which is often just inside or just outside its array. Every run enters it."""
    chooser = random.Random(seed)
    pick = chooser.choice

    def loop(name, body):
        bound = pick(["3", "4", "5", "6", "n", *["i"] * (name == "j")])
        return pick([
            f"for ({name} = {pick('001')}; {name} {pick(['<', '<=', '!='])} {bound}; {name} += {pick('1112')}) {body}",
            f"for ({name} = {bound}; {name} {pick(['>', '>='])} 0; {name}--) {body}",
            f"{{ {name} = 0; do {{ {name}++; {body} }} while ({name} < {bound}); }}",
        ])  # fmt: skip

    names = pick(["i", "i", "ij"])
    index = pick([*names, *names, f"{names[-1]} + 1", f"{names[-1]} - 1", "k", f"2 * i + {names[-1]}", "4 - i"])
    test = f"{pick(names + 'n')} {pick(RELATIONS)} {chooser.randint(0, 6)}"
    guards = [f"if ({test}) {action};" for action in ("break", "continue", "return 0", "k++", "i++", "exit(0)")]
    before, after = (pick(["", "", "", "k++;", *guards]) for _ in range(2))
    body = f"{{ {before} print(77); a[{index}] = 1; {after} }}"
    for name in reversed(names):
        body = loop(name, body)
    return f"int main() {{ int a[5], i, j = 0, k = 0, n = input();\n{body}\nreturn 0; }}\n"


def document_of(kind, seed):
    if kind == "ssa":
        return Document.of(as_house_tac(document_of(["tac", "bril", "loops"][seed % 3], seed), True))
    if kind == "lowered loops":
        return Document.of(as_house_tac(document_of("loops", seed), False))
    if kind in ("narrow", "loops"):
        return Document.of(narrow_tac(seed)) if kind == "narrow" else Document.of(array_loops(seed), "toy")
    return random_document(kind, seed)


def check_values(kind, seed, runs=2):
    """How many values were found inside their intervals."""
    document = document_of(kind, seed)
    assert not document.program.errors, document.source.text
    watcher = Watcher(document)
    for number in range(runs):
        outcome(document, inputs(seed + number), 600, observe=watcher)
    return watcher.checked


def check_overrun(seed):
    """Whether the program has a warning. If so, each run that gets to the access must stop at a bad index."""
    document = document_of("loops", seed)
    if not overruns(document.flow(document.units[-1])):
        return False
    for n in range(-1, 8):
        result = run(document.program, [str(n)], max_steps=3_000)
        is_endless = "steps" in (result.fault or "")
        assert "is outside a" in (result.fault or "") or is_endless or not result.output, (n, document.source.text)
    return True
