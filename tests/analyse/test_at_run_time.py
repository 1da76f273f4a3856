"""Every constant, equality, affine formula and target that an analysis claims holds while the program runs."""

from collections import Counter

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.global_value_numbering import Partitions
from tacls.analyse.analyses.pointer_rules.locations import Spot
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.shared.affine_expressions import Affine
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.values import Pointer, wrap
from tests.helpers.behaviour import inputs, outcome, random_document


def watch(make_observer, seeds=40):
    """Run each program with an observer of its entry function, and count the claims that those checked."""
    checked = 0
    for language in ("tac", "toy", "bril"):
        for seed in range(seeds):
            document = random_document(language, seed)
            unit = next(unit for unit in document.units if unit.function.name == document.program.start[-1])
            for run in range(2):
                check = make_observer(document.flow(unit))

                def observe(name, index, values, check=check, unit=unit):
                    nonlocal checked
                    checked += check(index, values) if name == unit.function.name else 0

                outcome(document, inputs(run), 1_500, observe=observe)
    return checked


def test_constants():
    def observer(flow):
        def check(index, values):
            known = solution(flow, ConditionalConstants).before(index)
            assert known is not None, "code that was called unreachable runs"
            assert {name: repr(values[name]) for name in known} == {name: each.key for name, each in known.items()}
            return len(known)

        return check

    assert watch(observer) > 10_000


def test_equalities():
    def observer(flow):
        def check(index, values):
            classes = {}
            for name, number in flow.get(Partitions).numbers_at(flow.graph.block_of[index], index).items():
                if name in values:
                    classes.setdefault(number, []).append(repr(values[name]))
            assert all(len(set(members)) == 1 for members in classes.values()), (index, classes)
            return sum(len(members) > 1 for members in classes.values())

        return check

    assert watch(observer) > 3_000


def test_affine_formulas():
    def observer(flow):
        affine, graph = flow.get(AffineValues), flow.graph
        loops = {loop.header: loop for loop in flow.get(loops_of).merged}
        counts, references, previous = Counter(), {}, [None]

        def check(index, values):
            block, checked = graph.block_of[index], 0
            if index == graph.ranges[block].start:
                if block in loops:
                    counts[block] = counts[block] + 1 if previous[0] in loops[block].blocks else 1
                    assert counts[block] <= affine.trips.get(loops[block], counts[block])
                previous[0] = block
            state = affine.before(index)
            # A reference variable stands for the value of the variable that holds it alone.
            for name, value in state.items():
                for symbol, _ in value.terms:
                    if symbol.name == name and value == Affine.of(symbol):
                        references[symbol] = values.get(name)
            for name, value in state.items():
                terms = [(counts[at.place] if at.kind == "count" else references.get(at), n) for at, n in value.terms]
                if type(values.get(name)) is int and all(type(term) is int for term, _ in terms):
                    total = value.constant + sum(term * factor for term, factor in terms)
                    assert wrap(total, flow.semantics.bits) == values[name], (name, index, value)
                    checked += any(symbol.kind == "count" for symbol, _ in value.terms)
            return checked * (flow.instrs[index].kind is not Kind.LABEL)

        return check

    assert watch(observer) > 1_000


def test_points_to():
    def observer(flow):
        def check(index, values):
            claimed, checked = solution(flow, PointsTo).before(index), 0
            for name, value in values.items():
                targets = flow.get(PointsTo).evaluate(name, claimed)
                targets = {each.owner if isinstance(each, Spot) else each for each in targets}
                if isinstance(value, Pointer) and name not in flow.get(Effects).storage.outside and "?" not in targets:
                    is_named = not targets.isdisjoint({value.memory.name, f"{value.memory.name}[]"})
                    assert is_named or any(isinstance(each, int) for each in targets), (name, index, targets)
                    checked += is_named
            return checked

        return check

    assert watch(observer, seeds=25) > 500
