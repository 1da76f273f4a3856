"""Writes the assignments and calls that a rewrite adds to a toy function, and declares its temporaries."""

import re
from collections.abc import Sequence

from tacls.read.parsing.look_alikes import QUOTED
from tacls.read.toy.lowering.function import Statement
from tacls.read.toy.meaning.effects import has_effects, has_inner_store
from tacls.read.toy.meaning.signatures import library_type
from tacls.read.toy.meaning.symbols import UNKNOWN, Scope, find, tag_key
from tacls.read.toy.meaning.types import CType, parts_of, spelled
from tacls.read.toy.syntax.pieces import LABELS
from tacls.read.toy.writing.call_order import WrittenCall
from tacls.read.toy.writing.editing import Copier, StatementEditor
from tacls.read.toy.writing.printing import cast_to, type_of, with_casts, with_precedence
from tacls.read.writing.text_changes import insertions
from tacls.represent.ir.edits import Edit, Insert, New, Substitute, Unspellable, is_fresh
from tacls.represent.ir.expressions import (
    NULL,
    Address,
    Expr,
    Named,
    Op,
    may_fault,
    source_name,
    subexpressions,
    variables,
)
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.program import TOP
from tacls.represent.ir.storage import Storage, loads_in
from tacls.represent.ir.whole_calls import WHOLE_CALL
from tacls.support.caching import lazy

_WITHOUT_HEADERS = {"NULL": "0", "bool": "_Bool"}


def written_in(editor: StatementEditor, expr: Expr, scope: Scope | None) -> tuple[str, int]:
    """Its text and precedence, if each of its names means the same in that scope."""
    function, line = editor.function, editor.unit.line
    if isinstance(expr, Op) and expr.op.is_implied:  # its new place may not imply that conversion
        expr = with_casts(expr)
    for part in subexpressions(expr):
        if isinstance(part, str) and not (is_fresh(part) or function.is_in_scope(part, scope)):
            raise Unspellable
        if isinstance(part, Address) and not function.is_in_scope(part.name, scope):
            raise Unspellable
        if isinstance(part, Op) and not part.op.is_implied and (type := cast_to(part.op)):
            declared_as(editor, type, "", scope)
        if part == NULL:
            continue
        if isinstance(part, Named) and not function.is_named_so(part, scope):
            raise Unspellable
        if isinstance(part, Named) and function.name != TOP and editor.has_directive(line, line + function.last_line):
            raise Unspellable  # a macro that is defined inside the function cannot be used above that line
    named = editor.splicer.named(editor.unit, expr, "t")
    text, precedence = with_precedence(_by_source_names(named))
    return _without_headers(editor, text), precedence


def _by_source_names(expr: Expr) -> Expr:
    if isinstance(expr, Op):
        return Op(expr.op, tuple(map(_by_source_names, expr.args)))
    if isinstance(expr, Address):
        return Address(source_name(expr.name))
    return source_name(expr) if isinstance(expr, str) else expr


def _without_headers(editor: StatementEditor, text: str) -> str:
    """C has `NULL` and `bool` only from a header. A function that uses neither may lack that."""

    def word(match: re.Match[str]) -> str:
        is_used = any(match[0] in piece.names for piece, _ in editor.function.pieces)
        return match[0] if is_used else _WITHOUT_HEADERS.get(match[0], match[0])

    return re.sub(rf"{QUOTED}|(?<![\w$.>])(?:NULL|bool)(?![\w$])", word, text)


def declared_as(editor: StatementEditor, type: CType, name: str, scope: Scope | None) -> str:
    """A declaration of the name, if the type can be written in that scope."""
    for part in parts_of(type):
        if record := part.record:
            symbol = editor.function.meaning_of(tag_key(record.tag) if record.tag else record.alias, scope) or UNKNOWN
            if symbol.role not in ("tag", "typedef") or symbol.type.record is not record or symbol.type != part.plain:
                raise Unspellable
        if part.varies or part.kind == "untyped":
            raise Unspellable
    return _without_headers(editor, spelled(type, name))


class Inserter:
    def __init__(self, editor: StatementEditor, edits: Sequence[Edit]) -> None:
        self._editor, self._function, self._edits = editor, editor.function, edits

    @lazy
    def _within_reach(self) -> frozenset[str]:
        """The variables that a pointer or a callee may get at."""
        return self._function.globals | Storage(self._function).addressed

    def insert(self) -> None:
        added = insertions(self._edits).items()
        placed = [(self._statement_at(index, new), new) for index, news in added for new in news]
        temporaries: dict[str, list[Statement]] = {}
        for statement, new in placed:
            if new.dest and is_fresh(new.dest):
                temporaries.setdefault(new.dest, []).append(statement)
        inline = {name for name, where in temporaries.items() if len(where) == 1 and self._covers_uses(where[0], name)}
        rows: dict[Statement, list[str]] = {}
        for statement, new in placed:
            assert new.dest
            dest, value = (written_in(self._editor, expr, statement.scope)[0] for expr in (new.dest, new.args[0]))
            if new.dest in inline:
                dest = declared_as(self._editor, type_of(new.args[0]), dest, statement.scope)
            elif temporaries.pop(new.dest, None):
                self._declare_at_top(type_of(new.args[0]), dest, rows)
            rows.setdefault(statement, []).append(f"{dest} = {value};")
        for statement, texts in rows.items():
            self._insert_before(statement, texts)

    def _declare_at_top(self, type: CType, name: str, rows: dict[Statement, list[str]]) -> None:
        first = self._function.body[0]
        rows.setdefault(first, []).insert(0, declared_as(self._editor, type, name, first.scope) + ";")

    def _statement_at(self, index: int, new: New) -> Statement:
        """The statement that an instruction starts, or is so near the start of that `new` can go before it."""
        around = (each for each in reversed(self._editor.statements) if each.start <= index < each.stop)
        statement = next(filter(self._can_follow_code, around), None)
        if statement is None or new.kind is not Kind.ASSIGN or new.copy_of is not None:
            raise Unspellable
        for skipped in self._function.instrs[statement.start : index]:
            is_harmless_read = skipped.kind is Kind.READ and not may_fault(new.args[0])
            harmless = skipped.kind in (Kind.ASSIGN, Kind.DECLARE) or is_harmless_read
            is_loaded = loads_in(new.args[0]) and skipped.dest in self._within_reach
            if not harmless or is_loaded or skipped.dest in variables(new.args[0]):
                raise Unspellable
        return statement

    def _can_follow_code(self, statement: Statement) -> bool:
        is_part_of_body = statement.kind == "label" and not self._editor.is_in_block(statement)
        return statement.kind not in ("open", "case") and not is_part_of_body

    def _covers_uses(self, statement: Statement, temporary: str) -> bool:
        """Whether a declaration just before the statement is in scope wherever the temporary is read.

        A jump must not pass the declaration, so where there are labels it goes to the top of the function.
        """
        editor, siblings = self._editor, self._editor.siblings(statement)
        last = siblings[-1] if editor.is_in_block(statement) else statement
        if any(each.kind in LABELS for each in siblings) or self._is_jumped_into(statement.first, last.last):
            return False
        uses = (
            edit.index
            for edit in self._edits
            if (isinstance(edit, Substitute) and temporary in variables(edit.new))
            or (isinstance(edit, Insert) and temporary in variables(edit.new.args[0]))
        )
        return all(statement.start <= index < last.stop for index in uses)

    def _is_jumped_into(self, first: int, last: int) -> bool:
        return any(first <= target <= last and not first <= source <= last for source, target in self._function.leaps)

    def _insert_before(self, statement: Statement, texts: list[str]) -> None:
        editor, splicer = self._editor, self._editor.splicer
        span, parent = editor.span(statement.first, statement.last), editor.parents[statement]
        if self._function.name == TOP and parent is None and statement.kind == "declare" and self._function.globals:
            raise Unspellable  # no statement can stand among globals
        own_line = splicer.starts_line(span)
        separator = "\n" + splicer.indentation(span.line) if own_line else " "
        text = "".join(row + separator for row in texts)
        if editor.is_in_block(statement):
            splicer.insert(span.line, span.column, text)
        elif own_line:
            head = editor.span(statement.first - 1)
            splicer.insert(head.end_line, head.end_column, " {")
            splicer.insert(span.line, span.column, text)
            splicer.insert(span.end_line, span.end_column, f"\n{splicer.indentation(head.line)}}}")
        else:
            splicer.insert(span.line, span.column, "{ " + text)
            splicer.insert(span.end_line, span.end_column, " }")

    def write_whole_calls(self) -> list[Edit]:
        """Replaces calls with variables, and repeats calls as statements of their own. Gives the other edits."""
        others, rows = list[Edit](), dict[Statement, list[str]]()
        for edit in self._edits:
            if isinstance(edit, Substitute) and edit.old == WHOLE_CALL:
                self._replace_call(edit)
            elif isinstance(edit, Insert) and edit.new.args == (WHOLE_CALL,):
                self._repeat_call(edit, rows)
            else:
                others.append(edit)
        for statement, texts in rows.items():
            self._insert_before(statement, texts)
        return others

    def _alone(self, index: int) -> WrittenCall:
        """A call whose arguments do nothing else, so that its text can move or go."""
        call = WrittenCall(self._function, index)
        if any(map(has_effects, call.node.nodes)):
            raise Unspellable
        return call

    def _replace_call(self, edit: Substitute) -> None:
        call = self._alone(edit.index)
        if not is_fresh(str(edit.new)) and has_inner_store(call.clause):
            raise Unspellable
        text, _ = written_in(self._editor, edit.new, call.scope)
        self._editor.splice(call.piece, [(*call.tokens.range(call.node), text)])

    def _repeat_call(self, edit: Insert, rows: dict[Statement, list[str]]) -> None:
        function, dest, source = self._function, edit.new.dest or "", edit.new.copy_of
        assert source is not None
        call, written = function.instrs[source], self._alone(source)
        statement = self._statement_at(edit.index, New(Kind.ASSIGN, dest, (WHOLE_CALL._replace(args=call.args),)))
        skipped = function.instrs[statement.start : edit.index]
        if any(each.kind is Kind.READ or each.dest in self._within_reach for each in skipped):
            raise Unspellable
        words = written.tokens.words[written.node.first : written.node.last]
        if any(find(written.scope, word) is not find(statement.scope, word) for word in (*words, *map(tag_key, words))):
            raise Unspellable
        for argument in call.args:  # a macro may stand for a name that means something else there
            written_in(self._editor, argument, statement.scope)
        target = name = written_in(self._editor, dest, statement.scope)[0]
        if is_fresh(dest) and self._covers_uses(statement, dest):
            target = declared_as(self._editor, self._result_type(call.name), name, statement.scope)
        elif is_fresh(dest):
            self._declare_at_top(self._result_type(call.name), name, rows)
        rows.setdefault(statement, []).append(f"{target} = {Copier(function, '').text(written.piece, written.node)};")

    def _result_type(self, name: str) -> CType:
        symbol = self._function.outer_symbols.get(name)
        type = symbol.type if symbol and symbol.is_function else library_type(name) if name in LIBRARY else None
        if type is None or not type.inner.is_scalar:
            raise Unspellable
        return type.inner
