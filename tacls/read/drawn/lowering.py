"""Turns a figure into a function. Each block is a label, its statements, and one jump that holds all of its arrows."""

import re
from collections.abc import Sequence
from itertools import groupby

from tacls.read.drawn.contents import Code, Contents
from tacls.read.drawn.figure import Block, Figure, Piece
from tacls.read.drawn.given import given_sets, instructions_for, variables_of, with_plain_roles
from tacls.read.drawn.jumps import add_written_jumps, closing_jump
from tacls.read.drawn.layout import Layout, is_start_or_end
from tacls.read.parsing.directives import Directive
from tacls.read.parsing.function_checks import apply_directives
from tacls.read.parsing.sentences import take_outputs
from tacls.read.tac.writing.printing import NOTATION
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Context, Guesses, Occurrence, Semantics, Unit
from tacls.support.cancel import interruptible

# No rewrite may move code from block to block, or change an arrow.
CONTEXT = Context(Semantics(), NOTATION._replace(jumps=False, implicit_return=True))
_NAMES_A_STATEMENT = re.compile(r"(?i:[dsl]_?\d+)|\d+")


class Lowering:
    """The function's lines count from `first_line`."""

    def __init__(
        self, figure: Figure, first_line: int, directives: list[tuple[int, Directive]], bit_order: Sequence[str]
    ) -> None:
        self._figure, self._first_line = figure, first_line
        with_plain_roles(list(figure.blocks.values()))
        contents = Contents(figure)
        self._keys = add_written_jumps(figure, contents.code)
        self._layout = layout = Layout(figure)
        context = CONTEXT._replace(semantics=Semantics(mixed=contents.has_non_integers))
        self.function = function = DrawnFunction(figure.name, context)
        self._sets_at: dict[int, Block] = {}  # by the instruction that stands for them
        self._has_a_node_for_each_statement = all(len(own) < 2 for own in contents.code.values())
        labels = [each.statement.label for own in contents.code.values() for each in own if each.statement.label]
        self._are_numbers_unique = len(set(labels)) == len(labels)
        self._leading = self._first_on_each_line()
        self._say_what_blocks_hold(has_code=any(contents.code.values()))
        for key, block in interruptible(layout.blocks.items()):
            self._add_block(key, block, contents.code[key])
        function.numbers = {function.lines[at]: number for at, number in reversed(function.own_labels.items())}
        function.first_labels = tuple(layout.names[key] for key in layout.firsts)
        if layout.firsts != list(layout.blocks)[:1]:
            figure.leaves_out("nothing shows which arrow from ENTRY is taken")
        apply_directives(function, directives)
        # A figure shows part of a program, so any variable may have a value before it.
        function.guesses = Guesses(given=frozenset(function.names), unsure=figure.doubt)
        facts = {member.text for block in self._sets_at.values() for each in block.sets for member in each.members}
        figure.remarks += take_outputs(Unit(function, first_line), figure.live_at_exit, {*function.names, *facts})
        function.given, function.left_out = given_sets(self._sets_at, bit_order, function.outputs), figure.left_out
        function.problems = [each.shifted(-first_line) for each in figure.errors + figure.errors_in_code]
        self._note_mentions()

    def _first_on_each_line(self) -> list[Piece]:
        """A line is about the block that it names first. A block without a heading is placed on its first such line."""
        blocks = self._layout.blocks
        mentions = sorted((each for each in self._figure.mentions if each.text in blocks), key=lambda each: each.span)
        leading = [next(on_line) for _, on_line in groupby(mentions, lambda each: each.line)]
        for each in reversed(leading):
            if not blocks[each.text].has_heading:
                blocks[each.text].name = each
        return leading

    def _say_what_blocks_hold(self, has_code: bool) -> None:
        function, roles = self.function, {each.role for block in self._layout.blocks.values() for each in block.sets}
        if roles & {"use", "def"}:
            function.instead_of_code = "use and def sets"
        elif roles or not has_code:
            function.instead_of_code, function.names_variables = "GEN and KILL sets" if roles else "nothing", False
        if function.instead_of_code:
            self._figure.left_out = f"its blocks hold {function.instead_of_code}"

    def _emit(self, instrs: Sequence[Instr], line: int) -> None:
        self.function.instrs += instrs
        self.function.lines += [line - self._first_line] * len(instrs)

    def _add_block(self, key: str, block: Block, code: list[Code]) -> None:
        figure, name, (text, line, column) = self._figure, self._layout.names[key], block.name
        where = column, column + len(text)
        self._emit([Instr(Kind.LABEL, name=name, text=" " * column + text, range=where, name_range=where)], line)
        if block.sets:
            self._sets_at[len(self.function.instrs)] = block
            self._emit(instructions_for(block), block.sets[0].written.line)
        elif not code and not is_start_or_end(name):
            figure.leaves_out(f"{name} holds no code")
        if [each.instrs[-1].kind for each in code[-2:]] in ([Kind.BRANCH, Kind.GOTO], [Kind.CHOOSE, Kind.GOTO]):
            code = code[:-1]  # the `goto` has given its arrow already
        closing = code[-1] if code and code[-1].closes else None
        for each in code:
            (statement, label), instrs = each
            if label := label or self._name_of_node(name):
                self._name_statement(label, len(instrs))
            if each is closing:
                instrs = [*instrs[:-1], closing_jump(figure, self._layout, self._keys, key, closing)]
            elif each.closes:
                figure.error(statement, f"This ends its block, but {name} has more code after it")
                instrs = [*instrs[:-1], instrs[-1].changed(kind=Kind.NOP, targets=(), target_ranges=())]
            self._emit(instrs, statement.line)
        if closing is None:
            self._emit([closing_jump(figure, self._layout, self._keys, key, None)], line)

    def _name_of_node(self, name: str) -> str:
        """Where each node is one statement, a node such as `3` or `d1` gives its statement a name."""
        if not (self._has_a_node_for_each_statement and _NAMES_A_STATEMENT.fullmatch(name)):
            return ""
        return f"({name})" if name.isdecimal() else name

    def _name_statement(self, label: str, length: int) -> None:
        """Numbers take the place of lines in the tables, unless they start again in each block."""
        function, first = self.function, len(self.function.instrs)
        if label[0] != "(":
            function.statement_names[first] = label
        elif self._are_numbers_unique:
            function.own_labels |= dict.fromkeys(range(first, first + length), label)

    def _note_mentions(self) -> None:
        function, blocks, names = self.function, self._layout.blocks, self._layout.names
        for each in self._leading:
            function.block_on_line[each.line - self._first_line] = function.labels[names[each.text]]
        for each in dict.fromkeys(each for each in self._figure.mentions if each.text in blocks):
            if each.text == blocks[each.text].name.text and each != blocks[each.text].name:
                self._mention("label", each._replace(text=names[each.text]))
        for block in self._sets_at.values():
            for role in ("use", "def"):
                for each in variables_of(block, role):
                    if each.line != block.sets[0].written.line:
                        self._mention("variable", each, defines=role == "def")

    def _mention(self, kind: str, name: Piece, defines: bool = False) -> None:
        self.function.mentions.append(Occurrence(kind, name.text, name.span.shifted(-self._first_line), defines))
