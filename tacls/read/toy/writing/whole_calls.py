"""Writes the edits that replace a call with a variable, or repeat it as a statement of its own."""

from tacls.read.parsing.grammar import Node, Tokens, ungrouped, walk
from tacls.read.toy.lowering.function import Part, Statement, ToyFunction
from tacls.read.toy.meaning.effects import STORES, has_effects
from tacls.read.toy.meaning.symbols import find
from tacls.read.toy.meaning.values import WIDE
from tacls.read.toy.writing.copying import Copier
from tacls.read.toy.writing.inserting import Inserter, written_in
from tacls.represent.ir.edits import Edit, Insert, New, Substitute, Unspellable, is_fresh
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.whole_calls import WHOLE_CALL


def written_call(function: ToyFunction, index: int) -> tuple[Part, Tokens, Node]:
    """Where a call instruction is written."""
    part, name = function.part_at(index), function.instrs[index].name_range
    if part is None or part.node is None:
        raise Unspellable
    piece = function.pieces[part.piece][0]
    for node in walk(piece.node):
        if node.kind == "apply" and piece.tokens.range(node.first) == name:
            return part, piece.tokens, node
    raise Unspellable


class CallWriter(Inserter):
    def write(self) -> list[Edit]:
        """Gives the edits that are not about whole calls."""
        others, rows = list[Edit](), dict[Statement, list[str]]()
        for edit in self._edits:
            if isinstance(edit, Substitute) and edit.old == WHOLE_CALL:
                self._replace(edit)
            elif isinstance(edit, Insert) and edit.new.args == (WHOLE_CALL,):
                self._repeat(edit, rows)
            else:
                others.append(edit)
        for statement, texts in rows.items():
            self._insert_before(statement, texts)
        return others

    def _alone(self, index: int) -> tuple[Part, Tokens, Node]:
        """A call whose arguments do nothing else, so that its text can move or go."""
        part, tokens, node = written_call(self._function, index)
        if any(map(has_effects, node.nodes)):
            raise Unspellable
        return part, tokens, node

    def _replace(self, edit: Substitute) -> None:
        part, tokens, node = self._alone(edit.index)
        assert part.node
        # C does not order a store against other reads in its expression.
        inner = (each for child in ungrouped(part.node).nodes for each in walk(child))
        if not is_fresh(str(edit.new)) and any(each.kind in STORES for each in inner):
            raise Unspellable
        self._editor.splice(part.piece, [(*tokens.range(node), written_in(self._editor, edit.new, part.scope)[0])])

    def _repeat(self, edit: Insert, rows: dict[Statement, list[str]]) -> None:
        function, dest, source = self._function, edit.new.dest or "", edit.new.copy_of
        assert source is not None
        call, (part, tokens, node) = function.instrs[source], self._alone(source)
        statement = self._statement_at(edit.index, New(Kind.ASSIGN, dest, (WHOLE_CALL._replace(args=call.args),)))
        # The callee may read any global, and anything whose address is taken.
        within_reach = function.globals | Storage(function).addressed
        if any(
            each.kind is Kind.READ or each.dest in within_reach
            for each in function.instrs[statement.start : edit.index]
        ):
            raise Unspellable
        if any(
            find(part.scope, word) is not find(statement.scope, word) for word in tokens.words[node.first : node.last]
        ):
            raise Unspellable
        for argument in call.args:  # a macro may stand for a name that means something else there
            written_in(self._editor, argument, statement.scope)
        target = name = written_in(self._editor, dest, statement.scope)[0]
        if is_fresh(dest) and self._covers_uses(statement, dest):
            target = f"{self._result_type(call.name)} {name}"
        elif is_fresh(dest):
            rows.setdefault(function.body[0], []).insert(0, f"{self._result_type(call.name)} {name};")
        rows.setdefault(statement, []).append(f"{target} = {Copier(function, '').text(part.piece, node)};")

    def _result_type(self, name: str) -> str:
        symbol = self._function.outer_symbols.get(name)
        type = symbol.type if symbol and symbol.role == "function" else name in LIBRARY and LIBRARY[name].result
        if not type or type in WIDE:
            raise Unspellable
        return type
