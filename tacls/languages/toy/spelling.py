"""Spells IR edits as changes to toy source, keeping precedence, scopes and side effects right."""

import re
from collections.abc import Sequence

from tacls.ir.edits import Cut, Decide, Delete, Edit, Insert, New, Retarget, SetDest, Substitute, Unspellable, is_fresh
from tacls.ir.expressions import Expr, Op, is_hidden, may_fault, source_name, variables
from tacls.ir.instructions import Kind
from tacls.ir.program import TOP, Unit
from tacls.languages.comments import BLOCK_COMMENT, comment_finder
from tacls.languages.grammar import Node, ungrouped, walk
from tacls.languages.parsed import Changes
from tacls.languages.splicing import GAP, Splicer, insertions, places_of
from tacls.languages.toy.conditions import KnownTests
from tacls.languages.toy.expressions import STORES
from tacls.languages.toy.function import Statement, ToyFunction
from tacls.languages.toy.printing import ATOM, type_of, with_precedence
from tacls.languages.toy.stores import DeadStores, Splice
from tacls.languages.toy.symbols import Scope
from tacls.text.source import Source, Span, TextEdit, span_in

_COMMENTS = comment_finder(BLOCK_COMMENT + "|//.*|#.*")
_OPENS_EXPRESSION = re.compile(r"(?:[(\[,]|(?<![=!<>])=|[-+*/%&|^]=|\breturn)\s*$")
_CLOSES_EXPRESSION = re.compile(r"\s*[;)\],]")


def spell(source: Source, changes: Changes) -> list[TextEdit]:
    splicer = Splicer(source, _COMMENTS)
    for unit, edits in changes:
        _Speller(splicer, unit, edits).spell()
    return splicer.text_edits()


class _Speller:
    def __init__(self, splicer: Splicer, unit: Unit, edits: Sequence[Edit]) -> None:
        assert isinstance(unit.function, ToyFunction)
        self._splicer, self._unit, self._function, self._edits = splicer, unit, unit.function, edits
        self._parents: dict[int, Statement | None] = {}  # by first piece
        self._statements: list[Statement] = []  # parents first
        self._owners: dict[int, Statement] = {}  # by piece
        pending: list[tuple[Statement, Statement | None]] = [(each, None) for each in unit.function.body]
        for statement, parent in pending:
            self._statements.append(statement)
            self._parents[statement.first], self._owners[statement.first] = parent, statement
            if statement.kind == "do":
                self._owners[statement.last - 1] = statement
            pending += [(child, statement) for child in statement.children]
        self._gone: set[int] = set()  # pieces

    def spell(self) -> None:
        if any(isinstance(edit, Retarget) or (isinstance(edit, SetDest) and edit.dest) for edit in self._edits):
            raise Unspellable
        self._decide()
        self._cut()
        self._remove_stores()
        for edit in self._edits:
            if isinstance(edit, Substitute):
                self._substitute(edit)
        self._insert()

    def _span(self, first: int, last: int | None = None) -> Span:
        return self._function.piece_span(first, last).shifted(self._unit.line)

    def _splice(self, piece: int, splices: Sequence[Splice]) -> None:
        found, line = self._function.pieces[piece]
        for start, end, text in splices:
            self._splicer.replace(span_in(found.tokens.text, line + self._unit.line, start, end), text)

    def _in_block(self, statement: Statement) -> bool:
        parent = self._parents[statement.first]
        return parent is None or parent.kind == "open"

    def _remove(self, statement: Statement) -> None:
        self._gone.update(range(statement.first, statement.last + 1))
        if statement.kind == "open" and not self._in_block(statement):
            for child in statement.children:
                self._remove(child)
        else:
            self._splicer.replace(
                self._span(statement.first, statement.last), GAP if self._in_block(statement) else "{}"
            )

    def _by_piece(self, indexes: Sequence[int]) -> dict[int, dict[Node, int]]:
        """The syntax behind some instructions, piece by piece."""
        found: dict[int, dict[Node, int]] = {}
        for index in sorted(indexes):
            part, node = self._function.part_at(index), self._function.node_at(index)
            if part and node:
                found.setdefault(part.piece, {})[node] = index
            elif not is_hidden(self._function.instrs[index].dest or " "):
                raise Unspellable
        return found

    def _decide(self) -> None:
        outcomes = {edit.index: edit.outcome for edit in self._edits if isinstance(edit, Decide)}
        for at, nodes in sorted(self._by_piece(list(outcomes)).items()):
            if at in self._gone:
                continue
            piece, statement = self._function.pieces[at][0], self._owners[at]
            tests = KnownTests(piece.tokens, {node: outcomes[index] for node, index in nodes.items()})
            clauses = (
                [each.nodes[0] if each.nodes else None for each in piece.node.nodes] if piece.kind == "for" else []
            )
            condition = clauses[1] if clauses else piece.node.nodes[0] if piece.kind in ("if", "while") else None
            result = tests.simplified(condition) if condition else tests.as_literals(piece.node)
            if isinstance(result, list):
                self._splice(
                    at, result + [splice for node in clauses[::2] if node for splice in tests.as_literals(node)]
                )
            elif self._function.problems:  # what cannot be read may be its `else`, or a declaration in its braces
                raise Unspellable
            elif statement.kind == "if":
                self._keep_arm(statement, statement.children[0] if result else next(iter(statement.children[1:]), None))
            elif result or statement.kind == "do" or (clauses and clauses[0]):
                assert condition
                self._splice(at, [(*piece.tokens.range(condition), str(int(result)))])
            else:
                self._remove(statement)

    def _keep_arm(self, statement: Statement, arm: Statement | None) -> None:
        """Replace an `if` by one of its arms."""
        if arm is None:
            self._remove(statement)
            return
        self._gone.update(range(statement.first, arm.first), range(arm.last + 1, statement.last + 1))
        whole, kept = self._span(statement.first, statement.last), self._span(arm.first, arm.last)
        if (
            arm.kind == "open"
            and self._in_block(statement)
            and not any(child.kind in ("declare", "prototype") for child in arm.children)
        ):
            opening, closing = self._span(arm.first), self._span(arm.last)
            self._splicer.remove(whole._replace(end_line=opening.end_line, end_column=opening.end_column))
            self._splicer.remove(whole._replace(line=closing.line, column=closing.column))
            self._splicer.dedent(range(opening.line + 1, closing.line), self._splicer.indentation(whole.line))
            return
        self._splicer.replace(whole._replace(end_line=kept.line, end_column=kept.column), "")
        if arm.last < statement.last:
            self._splicer.remove(whole._replace(line=kept.end_line, column=kept.end_column))
        # What is left stands where the `if` stood.
        self._parents[arm.first] = self._parents[statement.first]

    def _cut(self) -> None:
        cut = {edit.index for edit in self._edits if isinstance(edit, Cut)}
        instrs = self._function.instrs
        for statement in self._statements if cut else ():
            inside = range(statement.start, statement.stop)
            if statement.first in self._gone or statement.start not in cut or statement.kind == "case":
                continue
            parent = self._parents[statement.first]
            last = (parent.children if parent else self._function.body)[-1]
            # A declaration may serve a later case.
            needed = statement.kind == "declare" and not cut.issuperset(range(statement.stop, last.stop))
            if inside and not needed and all(index in cut or instrs[index].range is None for index in inside):
                self._remove(statement)

    def _remove_stores(self) -> None:
        instrs = self._function.instrs
        dead = [edit.index for edit in self._edits if isinstance(edit, Delete | SetDest)]
        for at, nodes in self._by_piece(dead).items():
            piece, statement = self._function.pieces[at][0], self._owners[at]
            if any(node.kind not in (*STORES, "declarator") for node in nodes):
                raise Unspellable
            converts = {
                node: any(op.op.startswith("as-") for op in instrs[index - 1].operations[:1])
                for node, index in nodes.items()
            }
            stores = DeadStores(piece.tokens, converts)
            for position, clause in enumerate(piece.node.nodes):
                node = clause.nodes[0] if clause.kind in ("setup", "clause") and clause.nodes else clause
                if not any(inner in nodes for inner in walk(node)):
                    continue
                if node.kind == "declaration":
                    stores.declaration(node, piece.kind == "declare")
                elif piece.kind != "simple" and (piece.kind != "for" or position == 1):
                    stores.used(node)
                elif not stores.discarded(node):
                    if piece.kind == "for":
                        stores.splices.append((piece.tokens.ends[node.first - 1], piece.tokens.ends[node.last], ""))
                    else:
                        self._remove(statement)
            self._splice(at, stores.splices)

    def _written(self, expr: Expr, scope: Scope | None) -> tuple[str, int]:
        if not all(is_fresh(name) or self._function.is_in_scope(name, scope) for name in variables(expr)):
            raise Unspellable
        return with_precedence(_in_source_names(self._splicer.named(self._unit, expr, "t")))

    def _substitute(self, edit: Substitute) -> None:
        instr, part = self._function.instrs[edit.index], self._function.part_at(edit.index)
        if part is None or part.node is None:
            raise Unspellable
        # C does not order a store against other reads in its expression.
        nested_stores = any(node.kind in STORES for child in ungrouped(part.node).nodes for node in walk(child))
        if nested_stores and part.node.kind != "comma" and not all(map(is_fresh, variables(edit.new))):
            raise Unspellable
        text, precedence = self._written(edit.new, part.scope)
        for start, end in places_of(instr, edit.old):
            before = instr.text[max(start - 20, 0) : start]
            alone = _OPENS_EXPRESSION.search(before) and _CLOSES_EXPRESSION.match(instr.text, end)
            bare = precedence == ATOM or alone or (precedence == ATOM - 1 and before[-1:] not in "+-")
            spaced = " " if bare and before[-1:].isalnum() else ""
            self._splicer.replace(self._unit.span(edit.index, (start, end)), spaced + text if bare else f"({text})")

    def _insert(self) -> None:
        placed = [
            (self._statement_at(index, new), new) for index, news in insertions(self._edits).items() for new in news
        ]
        temporaries: dict[str, list[Statement]] = {}
        for statement, new in placed:
            if new.dest and is_fresh(new.dest):
                temporaries.setdefault(new.dest, []).append(statement)
        inline = {name for name, where in temporaries.items() if len(where) == 1 and self._covers_uses(where[0], name)}
        rows: dict[int, list[str]] = {}
        for statement, new in placed:
            assert new.dest
            dest, value = (self._written(expr, statement.scope)[0] for expr in (new.dest, new.args[0]))
            declaration = f"{type_of(new.args[0])} {dest}"
            if new.dest in temporaries and new.dest not in inline:
                del temporaries[new.dest]
                rows.setdefault(self._function.body[0].first, []).insert(0, declaration + ";")
            rows.setdefault(statement.first, []).append(f"{declaration if new.dest in inline else dest} = {value};")
        for first, texts in rows.items():
            self._insert_before(self._owners[first], texts)

    def _statement_at(self, index: int, new: New) -> Statement:
        """The statement that an instruction starts, or is so near the start of that `new` can go before it."""
        around = (each for each in reversed(self._statements) if each.start <= index < each.stop)
        statement = next((each for each in around if each.kind not in ("open", "case")), None)
        if statement is None or new.kind is not Kind.ASSIGN or new.copy_of is not None:
            raise Unspellable
        for skipped in self._function.instrs[statement.start : index]:
            harmless = skipped.kind in (Kind.ASSIGN, Kind.DECLARE) or (
                skipped.kind is Kind.READ and not may_fault(new.args[0])
            )
            if not harmless or skipped.dest in variables(new.args[0]):
                raise Unspellable
        return statement

    def _covers_uses(self, statement: Statement, temporary: str) -> bool:
        """Whether a declaration just before the statement is in scope wherever the temporary is read."""
        parent = self._parents[statement.first]
        siblings = parent.children if parent else self._function.body
        if any(sibling.kind == "case" for sibling in siblings):
            return False
        stop = siblings[-1].stop if self._in_block(statement) else statement.stop
        uses = (
            edit.index
            for edit in self._edits
            if (isinstance(edit, Substitute) and temporary in variables(edit.new))
            or (isinstance(edit, Insert) and temporary in variables(edit.new.args[0]))
        )
        return all(statement.start <= index < stop for index in uses)

    def _insert_before(self, statement: Statement, texts: list[str]) -> None:
        span, parent = self._span(statement.first, statement.last), self._parents[statement.first]
        if self._function.name == TOP and parent is None and statement.kind == "declare" and self._function.globals:
            raise Unspellable  # no statement can stand among globals
        own_line = self._splicer.starts_line(span)
        separator = "\n" + self._splicer.indentation(span.line) if own_line else " "
        text = "".join(row + separator for row in texts)
        if self._in_block(statement):
            self._splicer.insert(span.line, span.column, text)
        elif own_line:
            head = self._span(statement.first - 1)
            self._splicer.insert(head.end_line, head.end_column, " {")
            self._splicer.insert(span.line, span.column, text)
            self._splicer.insert(span.end_line, span.end_column, f"\n{self._splicer.indentation(head.line)}}}")
        else:
            self._splicer.insert(span.line, span.column, "{ " + text)
            self._splicer.insert(span.end_line, span.end_column, " }")


def _in_source_names(expr: Expr) -> Expr:
    if isinstance(expr, Op):
        return Op(expr.op, tuple(map(_in_source_names, expr.args)))
    return source_name(expr) if isinstance(expr, str) else expr
