"""Random programs in SSA form, and a check of that form which shares no code with the optimiser's own."""

import random
from collections import Counter

import networkx

from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.source import TextEdit
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.passes import PASSES
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import Baseline, random_document

FORMS = ["pruned", "semi-pruned", "minimal"]
KEEPING_SSA = [name for name in PASSES if name != "out-of-ssa"]


def in_ssa(language, seed, form):
    """The form "bril" stays in Bril. The others are TAC."""
    document = random_document(language, seed)
    if form == "bril":
        return Document.of(_with_phis(document), "bril")
    lowered = Document.of(as_house_tac(document, True, form if form in FORMS else "pruned"))
    return _folded(lowered, with_labels=seed % 2) if form == "folded" else lowered


def _folded(document, with_labels):
    """Each φ-function reads the source of a copy, so that the versions of a variable overlap, as in a swap."""
    edits = []
    for unit in document.units:
        instrs, form = unit.function.instrs, document.flow(unit).cautious.ssa_form
        sources = {
            instr.dest: unit.function.show(instr.args[0])
            for instr in instrs
            if instr.dest in form.assigned_at
            and (instr.is_literal or (instr.is_copy and instr.reads[0] in form.assigned_at))
        }
        for index in unit.function.indexes(Kind.PHI):
            phi = instrs[index]
            pairs = zip(phi.targets, phi.args, strict=True)
            operands = ", ".join(f"{label}: " * with_labels + sources.get(name, name) for label, name in pairs)
            edits.append(TextEdit(unit.span(index), f"{phi.dest} = phi({operands})"))
    return document.edited(edits)


def _with_phis(document):
    """Bril in which each block has a φ-function for every variable that is live at its start."""
    rows = []
    for unit in document.units:
        function, flow = unit.function, document.flow(unit)
        graph, live = flow.graph, solution(flow, Live).ins
        types = function.param_types | {instr.dest: instr.type for instr in flow.instrs}
        names = {graph.entry: "start", **{block: f"b{block}" for block in graph.order}}
        joined, ends, bodies = {}, {graph.entry: {}}, {}
        for block in graph.order:
            joined[block] = [name for name in function.names if live[block] >> flow.get(Live).position[name] & 1]
            ends[block] = {name: f"{name}.b{block}" for name in joined[block]}
            bodies[block] = [_renamed(flow, index, ends[block], names) for index in graph.body(block)]
        rows += [document.source.lines[unit.line], ".start:"]
        for block in sorted(graph.order):
            sources = [source for source in graph.predecessors[block] if source in names]
            labels = " ".join(f".{names[source]}" for source in sources)
            rows.append(f".{names[block]}:")
            for name in joined[block]:
                operands = " ".join(ends[source].get(name, name) for source in sources)
                rows.append(f"  {name}.b{block}: {types[name]} = phi {operands} {labels};")
            rows += bodies[block]
        rows += [".end:", "}"]
    return "\n".join(rows) + "\n"


def _renamed(flow, index, versions, labels):
    instr, graph = flow.instrs[index], flow.graph
    splices = [(start, end, versions.get(name, name)) for name, start, end in instr.places if isinstance(name, str)]
    for target, where in zip(instr.targets, instr.target_ranges, strict=True):
        splices.append((*where, labels[graph.destination(0, target)]))
    if instr.dest:
        versions[instr.dest] = f"{instr.dest}.{index}"
        splices.append((*instr.dest_range, versions[instr.dest]))
    text = instr.text[: instr.range[1]]
    for start, end, new in sorted(set(splices), reverse=True):
        text = text[:start] + new + text[end:]
    return f"  {text[instr.range[0] :]};"


def ssa_faults(function, before=None):
    """Variables in memory have no versions, and an output gets its own name back at the exit."""
    flow = Flow(function)
    graph, instrs = flow.graph, function.instrs
    edges = networkx.DiGraph((at, to) for at, targets in enumerate(graph.successors) for to in targets)
    idom = networkx.immediate_dominators(edges, graph.entry) | {graph.entry: graph.entry}
    in_memory = flow.cautious.get(Effects).shared | Flow(before or function).cautious.get(Effects).shared
    assigned = {instr.dest: at for at, instr in enumerate(instrs) if instr.dest and instr.dest not in in_memory}
    counts = Counter(instr.dest for instr in instrs if instr.dest in assigned)
    faults = [f"{name} is assigned twice" for name, count in counts.items() if count > 1]

    def check(name, block, index):
        if name not in assigned or block not in idom or name in function.outputs:
            return
        home, above = graph.block_of[assigned[name]], block
        while above not in (home, graph.entry):
            above = idom[above]
        if above != home or (home == block and assigned[name] >= index) or name in function.params:
            faults.append(f"{name} is read where its assignment does not dominate")

    for index, instr in enumerate(instrs):
        block = graph.block_of[index]
        if instr.kind is not Kind.PHI:
            for name in instr.reads:
                check(name, block, index)
            continue
        if any(instrs[at].kind is not Kind.PHI for at in range(graph.body(block).start, index)):
            faults.append(f"{instr.dest} is not at the start of its block")
        taken = {source: graph.phi_operand(index, source) for source in graph.predecessors[block]}
        if set(taken.values()) - {None} != set(range(len(instr.args))):
            faults.append(f"{instr.dest} has an operand for no predecessor")
        for source, number in taken.items():
            if number is not None:
                check(instr.args[number], source, len(instrs))
    return faults


class _Watching(Optimizer):
    """Checks every round. A function that has lost its last φ-function is an ordinary one from then on."""

    def __init__(self, document, **options):
        super().__init__(document, **options)
        self.fired = set()  # the kinds of rewrite that changed a function with φ-functions

    def _made(self, draft, items, allows):
        result = super()._made(draft, items, allows)
        before, after = draft.document.program.functions, result.document.program.functions
        for unit, each in dict(items).items() if result is not draft else ():
            name = unit.function.name
            is_changed = name in after and _text(after[name]) != _text(before[name])
            if is_changed and each.flow.graph.phis and each.keeps_ssa_form and not ssa_faults(unit.function):
                story = f"{type(each).__name__}\n{draft.document.source.text}\n---\n{result.document.source.text}"
                faults = ssa_faults(after[name], unit.function)
                assert not faults, f"{faults} after {story}"
                self.fired.add(type(each))
        return result


def _text(function):
    return [instr.source for instr in function.instrs]


def checked(baseline, passes, **options):
    """The optimised document, and the kinds of rewrite that fired on SSA form."""
    optimizer = _Watching(baseline.document, **options)
    result = optimizer.run(passes).document
    assert len(optimizer.notices) == optimizer.lacks_room, f"{passes} do not converge"
    baseline.check(result, passes, no_slower=passes is None)
    return result, optimizer.fired if baseline.runs else set()


def check_random(language, seed, form, alone=KEEPING_SSA):
    """Some passes alone, a few together, and the default pipeline."""
    baseline, chooser = Baseline(in_ssa(language, seed, form), runs=3), random.Random(seed)
    pipelines = [*([name] for name in alone), chooser.sample(KEEPING_SSA, 8), None]
    return {kind for passes in pipelines for kind in checked(baseline, passes)[1]}
