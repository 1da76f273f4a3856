"""Makes up small programs for an exercise, and picks the one that has most to teach. A seed always gives the same."""

import re
from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.catalog import Kind, iterated, result_of
from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.solvers.trace import Trace
from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.conventions import Preferences
from tacls.represent.ir.operators import NEGATED
from tacls.support.audience import worded
from tacls.support.errors import TaclsError

_OPERATORS = "++-*"
_RELATIONS = ("<", ">", "==", "!=")
# A shape is a string of parts: `s` is a statement, `i(…)` an `if`, `e(…|…)` one with an `else`,
# `w(…)` a `while` loop, and `d(…)` a loop with its test at the bottom.
_SHAPES = {
    "small": ["ss w(s i(s) s) s", "ss d(e(s|s) s) s", "s e(ss|s) d(ss) s", "ss w(e(s|s) s)", "ss d(s i(ss)) s"],
    "medium": ["sss w(s e(ss|s) s) i(s) s", "ss e(ss|ss) d(s i(ss) s) s", "ss w(s d(ss) i(s) s) ss"],
    "large": ["sss w(s e(ss|d(ss) s) s i(ss)) e(s|ss) s", "ss e(ss|s) w(ss w(s i(s) s) e(ss|ss)) ss"],
}


class Mix(NamedTuple):
    """How often each kind of statement comes."""

    expressions: int = 7
    literals: int = 1
    copies: int = 1
    pointers: int = 0
    distinct_expressions: int = 6
    inputs: int = 2


class Program:
    def __init__(self, random: Random, mix: Mix, size: str, language: str) -> None:
        self._random, self._mix, self._is_toy = random, mix, language == "toy"
        self._names = list("abcd" if size == "small" else "abcde")
        self._assigned = self._names[: mix.inputs]  # on every path to here
        self._pointing: list[str] = []
        self._expressions: list[tuple[str, str, str]] = []
        self._counters = iter("ijk")
        self._labels = (f"L{number}" for number in count(1))
        self._depth = 0
        self.lines: list[str] = []
        inputs, shape = list(self._assigned), iter(random.choice(_SHAPES[size]))
        self._sequence(shape)
        results = ", ".join(sorted(random.sample(self._assigned, min(len(self._assigned), random.randint(1, 2)))))
        self._emit(f"print({results})" if self._is_toy else f"print {results}")
        self.lines.insert(0, f"{'//' if self._is_toy else '#'} inputs: {', '.join(inputs)}")

    def _emit(self, statement: str, end: str = ";") -> None:
        self.lines.append("    " * self._depth + statement + end if self._is_toy else "    " + statement)

    def _sequence(self, shape: Iterator[str]) -> None:
        """Up to the next `|` or `)`."""
        for part in shape:
            if part in "|)":
                return
            if part == "s":
                self._statement()
            elif part != " ":
                next(shape)
                (self._loop if part in "wd" else self._choice)(shape, part)

    def _body(self, shape: Iterator[str], last: str = "") -> list[str]:
        """Gives what is assigned at its end. After it, only what was assigned before counts."""
        assigned, pointing = list(self._assigned), list(self._pointing)
        self._depth += 1
        self._sequence(shape)
        if last:
            self._emit(last)
        self._depth -= 1
        inside, self._assigned, self._pointing = self._assigned, assigned, pointing
        return inside

    def _choice(self, shape: Iterator[str], part: str) -> None:
        left, right = self._random.sample([*self._assigned, "0"], 2)
        left, right = (right, left) if left == "0" else (left, right)
        relation = self._random.choice("<><>" if right != "0" else _RELATIONS)
        otherwise = next(self._labels)
        if self._is_toy:
            self._emit(f"if ({left} {relation} {right}) {{", "")
        else:
            self._emit(f"if {left} {NEGATED[BY_SYMBOL[relation]].symbol} {right} goto {otherwise}")
        first, end = self._body(shape), otherwise
        if part == "e":
            end = next(self._labels)
            self._emit("} else {" if self._is_toy else f"goto {end}", "")
            self._close(otherwise, "")
            self._assigned = [name for name in self._body(shape) if name in first]
        self._close(end, "}")

    def _loop(self, shape: Iterator[str], part: str) -> None:
        """It counts, so that the program ends."""
        counter, bound, top = next(self._counters), self._random.randint(3, 9), next(self._labels)
        step = f"{counter} = {counter} + 1"
        self._emit(f"{counter} = 0")
        self._close(top, f"while ({counter} < {bound}) {{" if part == "w" else "do {")
        if part == "w":
            end = next(self._labels)
            self._tac_only(f"if {counter} >= {bound} goto {end}")
            self._body(shape, step)
            self._tac_only(f"goto {top}")
            self._close(end, "}")
        else:
            self._assigned = self._body(shape, step)
            self._emit(f"}} while ({counter} < {bound})" if self._is_toy else f"if {counter} < {bound} goto {top}")

    def _tac_only(self, statement: str) -> None:
        if not self._is_toy:
            self._emit(statement)

    def _close(self, label: str, in_toy: str) -> None:
        """Where TAC has a label."""
        if not self._is_toy:
            self.lines.append(f"{label}:")
        elif in_toy:
            self._emit(in_toy, "")

    def _statement(self) -> None:
        random, mix = self._random, self._mix
        (kind,) = random.choices(("expression", "literal", "copy", "pointer"), mix[:4])
        if kind == "pointer":
            self._pointer_statement()
            return
        target = random.choice(self._names)
        sources = [name for name in self._assigned if name != target]
        if kind == "expression":
            self._emit(f"{target} = {self._expression()}")
        else:
            literal = random.choice((-2, 0, 1, 2, 3, 5))
            self._emit(f"{target} = {random.choice(sources) if kind == 'copy' and sources else literal}")
        self._assigned = list(dict.fromkeys([*self._assigned, target]))

    def _expression(self) -> str:
        """An analysis of expressions has something to find only if some come again."""
        random = self._random
        usable = [
            each for each in self._expressions if all(name in self._assigned or name.isdigit() for name in each[::2])
        ]
        if not usable or random.randrange(self._mix.distinct_expressions) >= len(usable):
            left = random.choice(self._assigned)
            right = random.choice([*(name for name in self._assigned if name != left), "2"])
            left, right = sorted([left, right], key=lambda name: (name.isdigit(), name))  # never both a + b and b + a
            usable = [(left, random.choice(_OPERATORS), right)]
            self._expressions += [each for each in usable if each not in self._expressions]
        return " ".join(random.choice(usable))

    def _pointer_statement(self) -> None:
        random, target = self._random, self._random.choice("pqr")
        others = [name for name in self._pointing if name != target]
        if others and random.random() < 0.4:
            self._emit(f"{target} = {random.choice(others)}")
        else:
            self._emit(f"{target} = &{random.choice(self._assigned)}")
        self._pointing = list(dict.fromkeys([*self._pointing, target]))


def labelled(text: str) -> str:
    """A made-up program in TAC, with `d1:`, `d2:` and so on before its assignments."""
    numbers = count(1)
    return re.sub(r"(?m)^    (?=(\w+ = )?)", lambda line: f"{f'd{next(numbers)}:' if line[1] else '':5}", text)


_CANDIDATES = 40
_FLAWS = {"dead-store": 1, "constant-condition": 2, "unreachable-code": 10}
_OF_EXPRESSIONS = Mix(expressions=12, distinct_expressions=3, inputs=3)
_OF_NUMBERS = Mix(expressions=4, literals=4, copies=1, inputs=1)
_MIXES = {
    **dict.fromkeys(("available", "busy", "values"), _OF_EXPRESSIONS),
    **dict.fromkeys(("will-be-available", "earliest", "postponable", "latest", "used"), _OF_EXPRESSIONS),
    **dict.fromkeys(("constants", "conditional-constants", "signs", "intervals", "affine"), _OF_NUMBERS),
    "copies": Mix(expressions=3, literals=0, copies=5),
    "points-to": Mix(expressions=0, literals=1, copies=0, pointers=8, inputs=3),
}


def _interest(document: Document, kind: Kind) -> float:
    """Sets should differ from line to line, and both a join and a loop should make a difference to them."""
    flow = document.taught_flow(document.units[0])
    result, graph = result_of(flow, kind), flow.graph
    rows = [tuple(map(frozenset, result.around(statement))) for statement in flow.get(statements_of)]
    variety = len({each for row in rows for each in row}) / len(rows)
    filled = sum(map(any, rows)) / len(rows)
    sides = [frozenset(result.around(indexes)[kind.forward]) for indexes in graph.ranges]
    joins = graph.predecessors if kind.forward else graph.successors
    has_meet = any(len({sides[node] for node in nodes if node < graph.count}) > 1 for nodes in joins)
    equations = iterated(kind)
    has_loop = issubclass(equations, Analysis) and len(Trace(flow.get(equations), "rpo").passes) > 2
    codes = [each.code for each in diagnose(document)]
    if kind is ConditionalConstants:  # a branch that cannot be taken is what sets it apart
        return 2 * variety + filled + has_loop + ("constant-condition" in codes)
    # A dead store or two is part of the lesson, but a program full of them looks like noise.
    flaws = sum(_FLAWS.get(code, 0) for code in codes)
    return 2 * variety + filled + has_meet + has_loop - 0.2 * max(flaws - 1, 0)


def made_up(kind: Kind, seed: int, size: str, language: str, preferences: Preferences) -> str:
    if language in ("bril", "llvm") or (language == "toy" and kind.name == "points-to"):
        raise TaclsError(
            f"tacls makes up no such program in {language}." + worded(" Give it a file, or use --language tac.")
        )
    random, mix = Random(f"{kind.name} {seed}"), _MIXES.get(kind.name, Mix())
    texts = ["\n".join(Program(random, mix, size, language).lines) + "\n" for _ in range(_CANDIDATES)]
    return max(texts, key=lambda text: _interest(Document.of(text, language, (), preferences), kind))
