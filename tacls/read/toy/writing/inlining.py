"""Writes a callee's body into a toy function, in front of the statement that called it."""

import re
from collections.abc import Iterator, Mapping, Sequence

from tacls.read.parsing.grammar import walk
from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.meaning.specifiers import defines_a_type
from tacls.read.toy.meaning.symbols import UNKNOWN, Macro, find, is_tag
from tacls.read.toy.meaning.top_level import TopLevel
from tacls.read.toy.meaning.types import CType
from tacls.read.toy.syntax.pieces import LABELS, ToyPiece
from tacls.read.toy.syntax.shapes import declares_a_function, name_in
from tacls.read.toy.writing.call_order import Footprint, WrittenCall
from tacls.read.toy.writing.editing import Copier, StatementEditor, unbraced
from tacls.read.toy.writing.inserting import declared_as, written_in
from tacls.read.toy.writing.printing import ATOM, with_casts
from tacls.represent.ir.edits import InlineCall, Unspellable, borrowed
from tacls.represent.ir.expressions import Expr, source_name
from tacls.represent.ir.program import TOP, Unit
from tacls.represent.text.source import Span
from tacls.support.caching import lazy

_INCLUDE = re.compile(r"\s*#\s*include\b")
_TIED_TO_ITS_FUNCTION = ("enum", "extern", "sizeof", "typedef", "...", "__func__")


class OuterDeclarations:
    """Where a file declares its outer names. Toy lets a name stand above its declaration, but C does not."""

    def __init__(self, lines: list[str], units: list[Unit], macros: list[tuple[int, Macro]], top: TopLevel) -> None:
        """Each macro comes after its line."""
        self._lines, self._units, self._macros, self._top_level = lines, units, macros, top

    def can_move_up(self, word: str, start: Span, end: Span) -> bool:
        """Whether C would read a name the same way at `end` as it does at `start`, which is further down."""
        if word in self._firsts:
            return self._firsts[word] < end
        if word in self._units[0].function.context.globals:  # only an `extern` in some function declares it
            return False
        return not any(map(_INCLUDE.match, self._lines[end.line : start.end_line]))

    def has_struct_between(self, start: Span, end: Span) -> bool:
        """Its members cannot be named above its definition, whatever is declared there."""
        top = self._units[0]
        pieces = top.function.pieces if isinstance(top.function, ToyFunction) and top.function.name == TOP else ()
        lines = (top.line + line for piece, line in pieces if {"{", ";"} <= {*piece.tokens.words[:-1]})
        return any(start.line <= line <= end.line for line in lines)

    @lazy
    def _firsts(self) -> dict[str, Span]:
        return {word: span for span, word in sorted(self._declarations(), reverse=True)}

    def _declarations(self) -> Iterator[tuple[Span, str]]:
        for line, macro in self._macros:
            yield Span(line, 0, line, 0), macro.tokens.words[2]
        for unit in self._units:
            assert isinstance(unit.function, ToyFunction)
            if unit.function.name == TOP:
                yield from ((span.shifted(unit.line), word) for span, word in self._outside_functions(unit.function))
            else:
                yield unit.heading, unit.function.name

    def _outside_functions(self, top: ToyFunction) -> Iterator[tuple[Span, str]]:
        with_parameters = {unit.function.name for unit in self._units if unit.function.params}
        for at in range(len(top.pieces)):
            for word, symbol, *_ in self._top_level.declared.get(at, ()):
                # After `int f();`, C does not convert the arguments of a call to the types that f takes.
                if not (symbol.is_function and symbol.type.params is None and word in with_parameters):
                    yield top.piece_span(at), word


def _declares_more(piece: ToyPiece) -> bool:
    """Than variables."""
    type, *declarators = piece.node.nodes[0].nodes
    return defines_a_type(piece.tokens, type) or any(map(declares_a_function, declarators))


class Inliner:
    def __init__(self, editor: StatementEditor, units: list[Unit], outer: OuterDeclarations, edit: InlineCall) -> None:
        self._editor, self._outer, self._edit = editor, outer, edit
        self._instr = editor.function.instrs[edit.index]
        self._call = WrittenCall(editor.function, edit.index)
        self._unit = next(unit for unit in units if unit.function.name == self._instr.name)
        assert isinstance(self._unit.function, ToyFunction)
        self._callee = self._unit.function
        self._header = self._callee.pieces[0][0]
        self._words = {word for piece, _ in self._callee.pieces for word in piece.tokens.words}
        self._result_type = self._callee.outer_symbols[self._callee.name].type.inner
        self._own = Copier(editor.function, editor.indent_unit)

    def inline(self) -> None:
        call, edit = self._call, self._edit
        self._require_the_same_names()
        callee = Footprint(edit.reads_state, edit.has_effects)
        moved = [callee, *map(call.footprint, call.node.nodes)]
        if any(each.clashes_with(other) for other in call.neighbours(edit.value is None) for each in moved):
            raise Unspellable
        params = self._callee.params
        call.require_movable_arguments(params, () if edit.value else set(params) - dict(edit.substituted).keys())
        if edit.value is None:
            self._inline_statements(self._editor.owners[call.piece])
        else:
            self._replace_call(self._operand(with_casts(edit.value), call.least_precedence))

    def _replace_call(self, text: str) -> None:
        self._editor.splice(self._call.piece, [(*self._call.tokens.range(self._call.node), text)])

    def _operand(self, value: Expr, least_precedence: int = ATOM) -> str:
        text, precedence = written_in(self._editor, value, self._call.scope)
        is_negative = text[0] == "-" and least_precedence  # in `a-f(x)`, it would make `--`
        return text if precedence >= least_precedence and not is_negative else f"({text})"

    def _require_the_same_names(self) -> None:
        """What the callee takes from outside must be declared above the call, and not be hidden there."""
        callee = self._callee
        declares_more = any(_declares_more(piece) for piece, _ in callee.pieces if piece.kind == "declare")
        if self._header.kind != "function" or declares_more or not self._words.isdisjoint(_TIED_TO_ITS_FUNCTION):
            raise Unspellable
        used = {each.name for each in callee.occurrences() if each.binding is None and each.kind != "label"}
        used.update(word for piece, _ in callee.pieces for word in piece.names if is_tag(word))
        used.update(*(callee.outer_symbols.get(word, UNKNOWN).mentions for word in list(used)))
        body = callee.piece_span(0, len(callee.pieces) - 1).shifted(self._unit.line)
        statement = self._editor.span(self._editor.owners[self._call.piece].first)
        if statement < body and self._outer.has_struct_between(statement, body):
            raise Unspellable
        for word in used - {callee.name}:
            outer, local = callee.outer_symbols.get(word), find(self._call.scope, word)
            if local and local.symbol is not outer:
                raise Unspellable
            if statement < body and not self._outer.can_move_up(word, body, statement):
                raise Unspellable
            if outer and outer.macro and not {*outer.mentions}.isdisjoint(map(source_name, callee.names)):
                raise Unspellable

    def _declared(self, type: CType, name: str) -> str:
        return declared_as(self._editor, type.plain, name, self._call.scope)

    def _name(self, word: str) -> str:
        key = borrowed((self._editor.function.name, self._edit.index), self._callee.name, word)
        return self._editor.splicer.name(self._editor.unit, key, "")

    def _unused(self, word: str) -> str:
        while word in self._words:
            word += "_"
        return self._name(word)

    def _renamed(self) -> dict[Span, str]:
        substituted = {name: self._operand(value) for name, value in self._edit.substituted}
        own = (each for each in self._callee.occurrences() if each.binding is not None or each.kind == "label")
        return {each.span: substituted.get(each.name) or self._name(source_name(each.name)) for each in own}

    def _parameters(self) -> list[str]:
        rows, substituted, callee = [], dict(self._edit.substituted), self._callee
        types = callee.outer_symbols[callee.name].type.params or ()
        for name, type, argument in zip(callee.params, types, self._call.node.nodes, strict=False):
            if name not in substituted:
                value = self._own.text(self._call.piece, argument)
                rows.append(f"{self._declared(type, self._name(source_name(name)))} = {value};")
        return rows

    def _inline_statements(self, statement: Statement) -> None:
        call, edit, editor = self._call, self._edit, self._editor
        is_alone = call.is_whole_clause and statement.kind == "simple"
        piece = editor.function.pieces[call.piece][0]
        is_first = statement.kind != "declare" or call.clause is piece.node.nodes[0].nodes[1]
        if statement.kind not in ("simple", "declare", "return", "if", "switch") or not is_first:
            raise Unspellable
        if any(each.kind == "compound" for each in walk(piece.node)):  # new braces would end its object early
            raise Unspellable
        if not (self._instr.dest or is_alone) or (statement.kind == "declare" and not self._can_precede(statement)):
            raise Unspellable
        result = None if is_alone else self._target(statement) if edit.assigns_target else self._unused("result")
        body = InlinedStatements(self._callee, editor.indent_unit, self._renamed(), result, self._unused("end"))
        rows = self._parameters() + body.ending(self._callee.body)
        if body.jumps:
            if not edit.may_jump:
                raise Unspellable
            rows = [*body.braced("", rows), f"{self._unused('end')}:;"]  # no jump may pass a declaration
        if result and (statement.kind == "declare" or not edit.assigns_target):
            rows = _with_declaration(rows, self._declared(self._result_type, result), result)
        if is_alone or edit.assigns_target:
            editor.replace_with_rows(statement, rows, self._needs_braces(statement))
        else:
            self._write_before(statement, rows)
            self._replace_call(result or "")

    def _needs_braces(self, statement: Statement) -> bool:
        """Its declarations must not follow a label, be jumped over, or become globals."""
        editor = self._editor
        is_global = editor.function.name == TOP and editor.parents[statement] is None
        has_labels = any(each.kind in LABELS for each in editor.siblings(statement))
        return is_global or has_labels or not editor.is_in_block(statement)

    def _can_precede(self, declaration: Statement) -> bool:
        """The new code stands outside the scope of the name that is being declared."""
        word = self._call.tokens.words[name_in(self._call.clause) or 0]
        is_used = word in self._call.footprint(self._call.node).words
        return not (self._needs_braces(declaration) or is_used)

    def _target(self, statement: Statement) -> str:
        """The variable that the call assigns, if it converts a value just as the function's result does."""
        call, target = self._call, self._call.target
        if target is None or statement.kind not in ("simple", "declare"):
            raise Unspellable
        word = call.tokens.words[name_in(target) or target.first]
        symbol = self._editor.function.meaning_of(word, call.scope) or UNKNOWN
        is_only = statement.kind == "simple" or call.tokens.words[target.last + 1] == ";"
        if target.kind not in ("variable", "declarator") or not is_only or symbol.is_addressed:
            raise Unspellable
        if symbol.type != self._result_type or symbol.type.record or not {"enum", "{"}.isdisjoint(call.tokens.words):
            raise Unspellable
        return word

    def _write_before(self, statement: Statement, rows: list[str]) -> None:
        editor = self._editor
        span = editor.span(statement.first, statement.last)
        margin = "\n" + editor.splicer.indentation(span.line)
        if self._needs_braces(statement):
            inner = editor.indent_unit
            text = editor.laid_out(statement, rows, True).removesuffix("}") + inner
            editor.splicer.insert(span.end_line, span.end_column, margin + "}")
        else:
            text = editor.laid_out(statement, rows, False) + margin
        editor.splicer.insert(span.line, span.column, text)


def _with_declaration(rows: list[str], declaration: str, result: str) -> list[str]:
    """Where only the last row names the result, that can declare it."""
    mentions = [row for row in rows if re.search(rf"(?<![\w$]){re.escape(result)}(?![\w$])", row)]
    is_only_assigned_last = mentions == rows[-1:] and rows[-1].startswith(f"{result} = ")
    is_simple = is_only_assigned_last and not any(":" in row[-2:] for row in rows)
    return [*rows[:-1], declaration + rows[-1].removeprefix(result)] if is_simple else [f"{declaration};", *rows]


class InlinedStatements(Copier):
    """A function's body as the statements that take the place of a call. Each `return` becomes an assignment.

    An early `return` puts the rest into an `else`. Where that is not possible, it jumps to the label `end`.
    """

    def __init__(
        self, function: ToyFunction, indent: str, renamed: Mapping[Span, str], result: str | None, end: str
    ) -> None:
        super().__init__(function, indent, renamed)
        self._result, self._end = result, end
        self.jumps = False

    def ending(self, statements: Sequence[Statement]) -> list[str]:
        """Statements after which the function has nothing left to do."""
        for position, statement in enumerate(statements):
            before, rest = statements[:position], statements[position + 1 :]
            if statement.kind == "if" and (not rest or self._can_take_the_rest(statement)):
                then, *other = statement.children
                otherwise = [*other, *rest] if rest and _declares(other) else [*(other and unbraced(other[0])), *rest]
                arms = self.ending(unbraced(then)), self.ending(otherwise)
                return self.rows(before) + self.branching(statement, *arms)
            if not rest and statement.kind == "return":
                return self.rows(before) + self._giving(statement)
            if not rest and statement.kind == "open":
                return self.rows(before) + self.braced("", self.ending(statement.children))
        return self.rows(statements)

    def _can_take_the_rest(self, statement: Statement) -> bool:
        return _always_returns(statement.children[0]) and not self._function.leaps

    def rows_of(self, statement: Statement) -> list[str]:
        if statement.kind != "return":
            return super().rows_of(statement)
        self.jumps = True
        return [*self._giving(statement), f"goto {self._end};"]

    def _giving(self, statement: Statement) -> list[str]:
        values = self._function.pieces[statement.first][0].node.nodes[0].nodes
        follows_label = self._function.pieces[statement.first - 1][0].kind == "label"
        if not values or not (self._result or has_effects(values[0])):
            return [";"] * follows_label
        text = self.text(statement.first, values[0])
        if not self._result:
            return [f"{text};"]
        return [f"{self._result} = {f'({text})' if values[0].kind == 'comma' else text};"]


def _declares(arms: Sequence[Statement]) -> bool:
    return any(each.kind == "declare" for arm in arms for each in unbraced(arm))


def _always_returns(statement: Statement) -> bool:
    if statement.kind == "if":
        return len(statement.children) == 2 and all(map(_always_returns, statement.children))
    if statement.kind == "open":
        return bool(statement.children) and _always_returns(statement.children[-1])
    return statement.kind == "return"
