"""Writes tail calls as `continue` in a `while (1)` around the body, and writes the body of a loop several times."""

from tacls.read.toy.lowering.function import Statement, inside
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.meaning.symbols import UNKNOWN
from tacls.read.toy.syntax.lexing import is_spliced
from tacls.read.toy.writing.call_order import WrittenCall
from tacls.read.toy.writing.editing import Copier, StatementEditor, unbraced
from tacls.read.toy.writing.inserting import declared_as
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.edits import LoopBack, Repeat, Unspellable, is_fresh
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import EXITS

LOOPS = ("while", "for", "do")


def loop_back(editor: StatementEditor, edits: list[LoopBack]) -> None:
    if not edits:
        return
    function = editor.function
    first, last = function.body[0], function.body[-1]
    if any(part.node.kind == "parameter" and part.lowered.instrs for part in function.parts):
        raise Unspellable  # each call works out the lengths and the members of its parameters
    is_loop = first is last and function.pieces[first.first][0].tokens.words == ["while", "(", "1", ")"]
    ends_in_call = False
    for edit in edits:
        call = WrittenCall(function, edit.index)
        statement = editor.owners[call.piece]
        is_plain = (call.is_whole_clause or call.target) and statement.kind in ("return", "simple")
        if not is_plain or _loops_around(editor, statement) != [first] * is_loop:
            raise Unspellable
        rows = _assignments(editor, call, edit) + ["continue;"] * (statement is not last)
        ends_in_call |= statement is last
        is_after_label = function.pieces[statement.first - 1][0].kind in ("label", "case")
        needs_braces = not editor.is_in_block(statement) or is_after_label
        indent = "" if is_loop or not editor.splicer.starts_line(editor.span(first.first)) else editor.indent_unit
        editor.replace_with_rows(statement, rows, needs_braces, indent)
    if not is_loop:
        _wrap(editor, leaves=_runs_off_its_end(editor) and not ends_in_call, replaced=edits)


def _loops_around(editor: StatementEditor, statement: Statement) -> list[Statement]:
    found, parent = [], editor.parents[statement]
    while parent:
        found += [parent] * (parent.kind in LOOPS)
        parent = editor.parents[parent]
    return found


def _assignments(editor: StatementEditor, call: WrittenCall, edit: LoopBack) -> list[str]:
    function, rows = editor.function, []
    call.require_movable_arguments(function.params, [parameter for _, parameter, _ in edit.moves])
    if any(call.footprint(argument).assigned for argument in call.node.nodes):
        raise Unspellable
    arguments = dict(zip(function.params, call.node.nodes, strict=True))
    for dest, parameter, is_saved in edit.moves:
        symbol = function.meaning_of(source_name(parameter), call.scope) or UNKNOWN
        if not symbol.type.is_scalar or symbol.is_const or not function.is_in_scope(parameter, call.scope):
            raise Unspellable
        needs_temporary = is_saved or is_fresh(dest)
        saved = editor.splicer.name(editor.unit, f"?{edit.index} {parameter}", "t") if needs_temporary else ""
        value = saved if is_saved else Copier(function, "").text(call.piece, arguments[parameter])
        target = declared_as(editor, symbol.type, saved, call.scope) if is_fresh(dest) else source_name(dest)
        rows.append(f"{target} = {value};")
    return rows


def _runs_off_its_end(editor: StatementEditor) -> bool:
    graph = Graph(editor.function)
    return any(graph.last(end).kind not in EXITS for end in graph.predecessors[graph.exit] if graph.is_reachable(end))


def _wrap(editor: StatementEditor, leaves: bool, replaced: list[LoopBack]) -> None:
    """The body's own text stays, one level further in."""
    splicer, function, indent = editor.splicer, editor.function, editor.indent_unit
    first, closing = editor.span(function.body[0].first), editor.span(len(function.pieces) - 1)
    if not (splicer.starts_line(first) and splicer.starts_line(closing)):
        splicer.insert(first.line, first.column, "while (1) { ")
        splicer.insert(closing.line, closing.column, "break; " * leaves + "} ")
        return
    margin, opening = splicer.indentation(first.line), editor.span(1)
    splicer.insert(opening.end_line + 1, 0, f"{margin}while (1) {{\n")
    calls = [editor.span(WrittenCall(function, edit.index).piece) for edit in replaced]
    for line in range(opening.end_line + 1, closing.line):
        is_inside_call = any(span.line < line <= span.end_line for span in calls)
        if splicer.source.lines[line].strip() and not (is_inside_call or is_spliced(splicer.source.lines[line - 1])):
            splicer.insert(line, 0, indent)
    splicer.insert(closing.line, 0, f"{margin}{indent}break;\n" * leaves + f"{margin}}}\n")


def unroll(editor: StatementEditor, edit: Repeat) -> None:
    function, part = editor.function, editor.function.part_at(edit.index)
    loop = editor.owners.get(part.piece) if part else None
    if not (part and loop and loop.kind in LOOPS) or has_effects(part.node):
        raise Unspellable
    editor.require_no_entry(loop)
    words = {word for piece, _ in function.pieces[loop.first : loop.last + 1] for word in piece.tokens.words}
    span = editor.span(loop.first, loop.last)
    if words & {"continue", "static", "goto"} or _has_own_break(loop) or editor.has_directive(span.line, span.end_line):
        raise Unspellable
    copier, body = Copier(function, editor.indent_unit), unbraced(loop.children[0])
    setup, _, step = function.pieces[loop.first][0].node.nodes if loop.kind == "for" else (None, None, None)
    start, stepping = ([copier.text(loop.first, each) + ";"] if each and each.nodes else [] for each in (setup, step))
    once = copier.rows(body)
    once = copier.braced("", once) if any(each.kind == "declare" for each in body) else once
    repeated = (once + stepping) * (edit.times - 1) + once
    if not edit.keeps_loop:
        declares = bool(setup and setup.nodes and setup.nodes[0].kind == "declaration")
        rows = start + repeated + stepping
        editor.replace_with_rows(loop, rows, declares or not editor.is_in_block(loop) or not rows)
    else:
        editor.replace_with_rows(loop, copier.with_body(loop, repeated), False)


def _has_own_break(loop: Statement) -> bool:
    statements = inside(loop.children)
    in_switches = inside([each for each in statements if each.kind == "switch"])
    return any(each.kind == "break" and each not in in_switches for each in statements)
