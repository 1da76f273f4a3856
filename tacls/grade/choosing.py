"""Picks, from many made-up programs, the one that has most to teach about an analysis."""

from random import Random

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.catalog import Kind, iterated, result_of
from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.solvers.trace import Trace
from tacls.diagnose.checking import diagnose
from tacls.grade.programs import Mix, Program
from tacls.read.document import Document
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.conventions import Preferences
from tacls.support.audience import worded
from tacls.support.errors import TaclsError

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
