"""What the analyses claim of C with pointers, structs and wide integers holds while the program runs."""

from collections import Counter

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.global_value_numbering import Partitions
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.pointer_rules.locations import Spot
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.calls.summaries import informed_flow
from tacls.analyse.solvers.iterative import solution
from tacls.read.document import Document
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.values import Callee, Pointer, Undefined
from tests.helpers.behaviour import outcome
from tests.helpers.programs.pointers import random_pointers


def is_target(target, value):
    if isinstance(value, Callee):
        return target == f"{value}()"
    if not isinstance(value, Pointer):
        return target == "NULL"
    owner = target.owner if isinstance(target, Spot) else target
    if isinstance(target, Spot) and target.offset not in (None, value.offset):
        return False
    return isinstance(owner, int) or owner.startswith('"') or source_name(owner) == source_name(value.memory.name)


def check_claims(flow, index, values, counts):
    values = {name: value for name, value in values.items() if not isinstance(value, Undefined) and not is_hidden(name)}
    constants, bounds = solution(flow, ConditionalConstants).before(index), solution(flow, Intervals).before(index)
    assert constants is not None and bounds is not None, "code that was called unreachable runs"
    pointers, classes = flow.get(PointsTo), {}
    for name, number in flow.get(Partitions).numbers_at(flow.graph.block_of[index], index).items():
        if name in values and values[name] == values[name]:  # a NaN is not
            assert classes.setdefault(number, values[name]) == values[name], name
    for name, value in values.items():
        if name in constants:
            assert constants[name].value == value, name
            counts["constants"] += 1
        if name in bounds:
            assert bounds[name].low <= value <= bounds[name].high, name
            counts["intervals"] += 1
        targets = pointers.evaluate(name, solution(flow, PointsTo).before(index))
        if name in pointers.rules.pointers and targets and "?" not in targets:
            assert any(is_target(each, value) for each in targets), (name, targets)
            counts["targets"] += 1


def watch(text, counts):
    document = Document.of(text, "toy")
    flows = {unit.function.name: informed_flow(document, unit) for unit in document.units}
    seen = Counter()

    def observe(name, index, values):
        seen[name, index] += 1
        if seen[name, index] <= 2:
            check_claims(flows[name], index, values, counts)

    outcome(document, [], 5_000, observe=observe)


def test_claims_hold():
    counts = Counter()
    for text in map(random_pointers, (0, 2, 4, 5, 6, 7)):
        watch(text, counts)
    assert min(counts[kind] for kind in ("constants", "intervals", "targets")) > 50, counts
