"""The fixes for a diagnostic."""

from collections.abc import Iterator

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.shared.variables import Mentions
from tacls.diagnose.checking import IGNORE_COMMENT, Diagnostic
from tacls.diagnose.rules.uninitialized_use import UnassignedRead
from tacls.read.document import Document
from tacls.read.parsing.directives import directive_in
from tacls.read.writing.text_changes import touches
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Insert, New
from tacls.represent.ir.expressions import const, is_hidden, is_temporary, source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Problem, Unit
from tacls.represent.text.source import Span, TextEdit
from tacls.support.words import nearest, shortened
from tacls.transform.optimizer.rounds import read_back, spelled
from tacls.transform.refactorings import Action, rewriting

_ZEROS = {None: 0, "int": 0, "float": 0.0, "bool": False}


def quick_fixes(document: Document, diagnostic: Diagnostic) -> Iterator[Action]:
    cause, unit = diagnostic.cause, diagnostic.unit
    if isinstance(cause, Problem):
        yield from _repairs(document, cause)
    elif unit and isinstance(cause, UnassignedRead):
        frozen = [span.shifted(unit.line) for span in unit.function.frozen()]
        for each in _give_a_value(document, unit, cause):
            if not touches([edit.span for edit in each.edits], frozen):
                yield each
    elif unit and cause.opportunity and (action := rewriting(document, unit, cause.opportunity)):
        yield action


def _repairs(document: Document, problem: Problem) -> Iterator[Action]:
    for title, text in problem.fixes:
        yield Action(title, [TextEdit(problem.fix_span or problem.span, text)])
    unit = document.unit_at(problem.span.line)
    if problem.repair and unit and (edits := spelled(document, [(unit, problem.repair[1])])):
        yield Action(problem.repair[0], edits)


def ignoring(document: Document, diagnostic: Diagnostic) -> Action | None:
    if isinstance(diagnostic.cause, Problem) or not document.program.comment:
        return None
    line, code = diagnostic.span.line, diagnostic.code
    text = document.source.lines[line]
    if document.language == "toy" and text.rstrip().endswith("\\"):  # nothing can follow a line splice
        return None
    if (existing := IGNORE_COMMENT.search(text)) and existing[1]:
        edit = TextEdit(Span(line, existing.end(1), line, existing.end(1)), f", {code}")
    else:
        end = Span(line, len(text.rstrip()), line, len(text))
        edit = TextEdit(end, f"  {document.program.comment} tacls: ignore[{code}]")
    return Action(f"Ignore {code} on this line", [edit])


def _give_a_value(document: Document, unit: Unit, read: UnassignedRead) -> Iterator[Action]:
    """Each way changes only runs that would have stopped at the read."""
    name, flow = source_name(read.name), read.flow
    if flow.notation.single_assignment:  # there, such a read gives some value, and the run goes on
        return
    sources = definitions_of(flow, read.index, read.name)
    declaration = next((at for at in sources if at is not None and flow.instrs[at].kind is Kind.DECLARE), None)
    if guess := _nearest_name(read):
        yield Action(f"Change to {guess}", [TextEdit(read.span.shifted(unit.line), guess)])
    takes_inputs = document.language == "tac" or unit.function.name == TOP
    if takes_inputs and declaration is None and [unit.function.name] == document.program.start[-1:]:
        yield Action(f"Declare {name} as input", [_declared_input(document, name)])
        if len(names := _all_inputs(flow)) > 1:
            listed = ", ".join(names)
            yield Action(f"Declare all inputs: {shortened(listed, 60)}", [_declared_input(document, listed)])
    edits = _initialized(document, unit, read) if declaration is None else _with_initializer(unit, declaration)
    if read_back(document, edits):
        yield Action(f"Initialise {name}", edits)


def _nearest_name(read: UnassignedRead) -> str | None:
    flow = read.flow
    # An unassigned C-- variable reads as 0, so another name would change a run that works.
    if not read.certain or flow.semantics.starts_at_zero or is_temporary(read.name):
        return None
    assignments = flow.get(Mentions).assignments
    names = {name for name, at in assignments.items() if at} | {*flow.function.params, *flow.function.inputs}
    usable = (
        name for name in names - {read.name} if not is_hidden(name) and flow.function.is_visible(name, read.index)
    )
    return nearest(source_name(read.name), map(source_name, usable))


def _all_inputs(flow: Flow) -> list[str]:
    """The undeclared names that some path reads before any assignment."""
    declared = {instr.dest for instr in flow.instrs if instr.kind is Kind.DECLARE}
    names = {read.name for read in flow.get(Initialization).early_reads} - declared
    return sorted(name for name in names if not is_hidden(name))


def _declared_input(document: Document, names: str) -> TextEdit:
    for line, text in enumerate(document.source.lines):
        if (directive := directive_in(text)) and directive.key == "inputs":
            return TextEdit(Span(line, directive.end, line, directive.end), f"{',' if directive.words else ''} {names}")
    return TextEdit(Span(0, 0, 0, 0), f"{document.program.comment} inputs: {names}{document.source.newline}")


def _with_initializer(unit: Unit, declaration: int) -> list[TextEdit]:
    instr = unit.function.instrs[declaration]
    if instr.dest_range is None or instr.text[instr.dest_range[1] :].lstrip().startswith("="):
        return []
    if unit.function.span(declaration, instr.dest_range) in unit.function.expansions():
        return []
    return [TextEdit(unit.span(declaration, (instr.dest_range[1],) * 2), " = 0")]


def _initialized(document: Document, unit: Unit, read: UnassignedRead) -> list[TextEdit]:
    instrs = unit.function.instrs
    type = next((instr.type for instr in instrs if instr.dest == read.name and document.language == "bril"), None)
    if type not in _ZEROS:
        return []
    first = next(at for at, instr in enumerate(instrs) if instr.kind is not Kind.DECLARE or instr.dest)
    assignment = New(Kind.ASSIGN, read.name, (const(_ZEROS[type]),), type=type)
    return spelled(document, [(unit, [Insert(first, assignment)])])
