"""Turns a figure into a function. Each block is a label, its statements, and one jump that holds all of its arrows."""

import re
from collections.abc import Sequence
from itertools import groupby

from tacls.read.drawn import code
from tacls.read.drawn.code import IF_TRUE, Read
from tacls.read.drawn.figure import OUTCOMES, Block, Figure, Piece, Statement
from tacls.read.drawn.given import given_sets, instructions_for, variables_of, with_plain_roles
from tacls.read.drawn.layout import OUTSIDE, Layout
from tacls.read.parsing.unread_text import problem
from tacls.read.tac.writing.printing import NOTATION
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import is_comparison
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.program import Context, Guesses, Occurrence, Problem, Semantics
from tacls.support.cancel import interruptible

# No rewrite may move code from block to block, or change an arrow.
CONTEXT = Context(Semantics(), NOTATION._replace(jumps=False, implicit_return=True))
_NAMES_ITS_STATEMENT = re.compile(r"(?i:[dsl]_?\d+)|\d+")
_KINDS_OF_EDGE = ("", "back", "back edge", "retreating", "loop")


class Lowering:
    """Lines count from `first_line`, except in the remarks."""

    def __init__(self, figure: Figure, first_line: int, bit_order: Sequence[str]) -> None:
        self.function = function = DrawnFunction(figure.name, CONTEXT)
        self.remarks: list[Problem] = []
        self._figure, self._first_line = figure, first_line
        self._sets_at: dict[int, Block] = {}
        with_plain_roles(list(figure.blocks.values()))
        self._choose_code_or_sets()
        labelled = {source for source, _, label in figure.arrows if _outcome(label) is not None}
        self._read = {
            key: _statements_of(block, key in labelled) for key, block in interruptible(figure.blocks.items())
        }
        firsts = {key: block.statements[0].label for key, block in figure.blocks.items() if block.statements}
        self._keys = {label.strip("()"): key for key, label in firsts.items() if label}  # by what a `goto` may name
        self._keys |= {block.name.text: key for key, block in figure.blocks.items()}
        self._layout = layout = Layout(figure, [jump for key in figure.blocks for jump in self._jumps_of(key)])
        for key, block in interruptible(layout.blocks.items()):
            self._add_block(key, block)
        function.first_labels = tuple(layout.names[key] for key in layout.firsts)
        function.given = given_sets(self._sets_at, bit_order)
        function.problems += [each.shifted(-first_line) for each in figure.errors]
        # A figure shows part of a program, so any variable may have a value before it.
        function.guesses = Guesses(given=frozenset(function.names), unsure=layout.doubt)
        if len(function.first_labels) > 1:
            self._leaves_out("ENTRY has several arrows")
        if any(each.non_integers for own in self._read.values() for _, each in own):
            function.context = CONTEXT._replace(semantics=Semantics(mixed=True))
        self.remarks += layout.remarks
        self._name_statements()
        self._note_mentions()

    def _leaves_out(self, reason: str) -> None:
        self.function.left_out = self.function.left_out or reason

    def _remark(self, where: Piece, message: str, code: str = "unsure-reading") -> None:
        self.remarks.append(Problem(code, where.span, message))

    def _choose_code_or_sets(self) -> None:
        """Where a block has both, its sets were worked out from its code, and tacls does that itself."""
        blocks, function = list(self._figure.blocks.values()), self.function
        with_code = [block for block in blocks if any(map(_does_something, block.statements))]
        for block in with_code:
            for each in block.sets:
                self._remark(each.written, f"Skipped: the sets of {block.name.text} come from its code", "skipped-text")
            block.sets = []
        roles = {each.role for block in blocks for each in block.sets}
        if with_code and roles - {"use", "def"}:
            other = next(block for block in blocks if {each.role for each in block.sets} - {"use", "def"})
            message = f"{other.name.text} has GEN and KILL sets, but {with_code[0].name.text} has code"
            self._figure.error(other.sets[0].written, f"{message}. Give sets for every block, or code for every block")
        function.names_variables = bool(
            roles & {"use", "def"} or (not roles and any(each.statements for each in blocks))
        )
        if roles or not function.names_variables:
            function.instead_of_code = (
                "use and def sets" if function.names_variables else "GEN and KILL sets" if roles else "nothing"
            )
            self._leaves_out(f"its blocks hold {function.instead_of_code}")

    def _jumps_of(self, key: str) -> list[tuple[str, str, str]]:
        """A `goto` that names a block is an arrow too."""
        instrs = [instr for _, each in self._read[key] for instr in each.instrs if instr.kind in JUMPS]
        return [(key, self._keys[to], "") for instr in instrs for to in instr.targets if to and to in self._keys]

    def _emit(self, instr: Instr, line: int) -> None:
        self.function.instrs.append(instr)
        self.function.lines.append(line - self._first_line)

    def _add_block(self, key: str, block: Block) -> None:
        function, name, line = self.function, self._layout.names[key], block.name.line
        where = block.name.span.column, block.name.span.end_column
        self._emit(
            Instr(
                Kind.LABEL,
                name=name,
                range=where,
                name_range=where,
                starts_block=True,
                text=" " * where[0] + block.name.text,
            ),
            line,
        )
        if block.sets:
            self._sets_at[len(function.instrs)] = block
            for instr in instructions_for(block):
                self._emit(instr, block.sets[0].written.line)
            self._check_order_of_sets(block)
        elif not block.statements and not re.fullmatch(r"(?i:start|begin|end|stop|exit|entry)", name):
            self._leaves_out(f"{name} holds no code")
        closing: tuple[Instr, Piece] | None = None
        for (text, label), read in self._read[key]:
            last = read.instrs[-1]
            if closing and not (closing[0].kind is not Kind.GOTO and last.kind is Kind.GOTO):
                self._error(closing[1], f"This ends its block, but {name} has more code after it")
                self._emit(closing[0].changed(kind=Kind.NOP, targets=(), target_ranges=()), closing[1].line)
            elif closing:  # the `goto` after a test has given its arrow already
                self._emit_mention(last, text)
                continue
            self._note_statement(block, Statement(text, label), read)
            closing = (last, text) if last.kind in JUMPS | EXITS else None
            for instr in read.instrs[: -1 if closing else None]:
                self._emit(instr, text.line)
        self._emit(self._jump(key, closing), closing[1].line if closing else line)

    def _emit_mention(self, goto: Instr, text: Piece) -> None:
        for target, where in zip(goto.targets, goto.target_ranges, strict=True):
            if target and where:
                self._figure.mentions.append(Piece(target, text.line, where[0]))

    def _error(self, where: Piece, message: str) -> None:
        self.function.problems.append(Problem("syntax-error", where.span.shifted(-self._first_line), message))

    def _note_statement(self, block: Block, statement: Statement, read: Read) -> None:
        (text, label), function, name = statement, self.function, block.name.text
        if not label and len(block.statements) == 1 and _NAMES_ITS_STATEMENT.fullmatch(name):
            label = f"({name})" if name.isdecimal() else name
        if label:
            function.statement_names[len(function.instrs)] = label
        if read.mistake:
            function.problems.append(problem(read.mistake, "", text.line - self._first_line))
        elif read.is_partial:
            self._leaves_out(f"some of the code of {name} is left out")
            others = (each for own in self._read.values() for _, each in own if each.is_partial and each is not read)
            if (
                text.text.endswith("=")
                and not any(others)
                and sum(each.code.text.endswith("=") for at in self._figure.blocks.values() for each in at.statements)
                == 1
            ):
                self._error(text, f"Expected a value after =. If the figure leaves it out, write {text.text} ...")

    def _check_order_of_sets(self, block: Block) -> None:
        assigned = {each.text: each for each in reversed(variables_of(block, "def"))}
        are_statements = not any(
            re.search("[=:{]", each.written.text) or each.written.text[:3].lower() != each.role for each in block.sets
        )
        for use in variables_of(block, "use") if are_statements else ():
            if use.text in assigned and assigned[use.text].span < use.span:
                advice = f"If it assigns it first, write {use.text} = ...; ... = {use.text}"
                self._remark(
                    use, f"use and def are sets, so {block.name.text} reads {use.text} before it assigns it. {advice}"
                )

    def _jump(self, key: str, closing: tuple[Instr, Piece] | None) -> Instr:
        """The block's last instruction. It is the statement that closes the block, if there is one."""
        name, arrows = self._layout.names[key], self._layout.arrows[key]
        targets = tuple(dict.fromkeys(target for target, _ in arrows))
        if any(_outcome(label) is None and label.lower() not in _KINDS_OF_EDGE for _, label in arrows):
            self._leaves_out(f"tacls does not read the label on an arrow from {name}")
        instr, text = closing or (Instr(Kind.NOP), self._layout.blocks[key].name)
        if instr.kind in EXITS and set(targets) <= {OUTSIDE}:
            return instr
        if instr.kind in EXITS:
            self._remark(text, f"This leaves the graph, but an arrow leads on from {name}. tacls follows the arrow")
            self._leaves_out(f"{name} both returns and has an arrow")
        for target in instr.targets if not targets else ():
            if target and target != IF_TRUE:
                self.function.problems.append(
                    Problem(
                        "undefined-label",
                        text.span.shifted(-self._first_line),
                        f"There is no block {target} to jump to",
                    )
                )
        written = {
            self._layout.names.get(self._keys.get(to or "", "")): at
            for to, at in zip(instr.targets, instr.target_ranges, strict=False)
            if to in self._layout.names
        }
        kind = Kind.CHOOSE if len(targets) > 1 else Kind.GOTO
        if instr.kind is Kind.BRANCH and len(targets) == 2 and (both := self._ways(instr, arrows, targets)):
            kind, targets = Kind.BRANCH, both
        elif instr.kind is Kind.BRANCH or instr.args:
            kind = Kind.CHOOSE
            self._leaves_out(f"nothing shows which arrow from {name} is taken when its test is true")
            if len(targets) < 2 and instr.kind is Kind.BRANCH:
                self._remark(text, f"{name} ends with a test, but has {'only one' if targets else 'no'} arrow")
            # A test is not among the expressions that the tables list.
            instr = instr.changed(places=tuple(each for each in instr.places if not is_comparison(each[0])))
        elif len(targets) > 1:
            self._leaves_out(f"{name} has several arrows and no condition")
        elif not targets:
            return instr.changed(kind=Kind.RETURN, targets=(), target_ranges=())
        targets = targets or (OUTSIDE,)
        return instr.changed(kind=kind, targets=targets, target_ranges=tuple(map(written.get, targets)))

    def _ways(self, branch: Instr, arrows: list[tuple[str, str]], targets: tuple[str, ...]) -> tuple[str, ...] | None:
        """Where the branch goes if its condition is true, and where if it is false. None if nothing shows that."""
        named = [self._layout.names.get(self._keys.get(target or "", "")) for target in branch.targets]
        if not any(named):
            said = {(target, _outcome(label)) for target, label in arrows}
            # TAC reads `if !c` as a branch on c that goes the other way round.
            outcomes = (False, True) if branch.targets[1] == IF_TRUE else (True, False)
            named = [next((each for each in targets if (each, outcome) in said), None) for outcome in outcomes]
            if any(
                (each, outcome) in said and each != to
                for to, outcome in zip(named, outcomes, strict=True)
                for each in targets
            ):
                return None
        if named[0] == named[1] or not {*named} <= {*targets, None}:
            return None
        return targets if named[0] == targets[0] or named[1] == targets[1] else targets[::-1]

    def _name_statements(self) -> None:
        """Numbers take the place of lines in the tables, if each has a line of its own."""
        function = self.function
        numbers = {at: name for at, name in function.statement_names.items() if name[0] == "("}
        by_line = {function.lines[at]: name for at, name in numbers.items()}
        places = {(function.lines[at], instr.range) for at, instr in enumerate(function.instrs) if instr.is_statement}
        if len(set(by_line.values())) == len(numbers) == sum(line in by_line for line, _ in places):
            function.numbers = by_line
            function.statement_names = {at: name for at, name in function.statement_names.items() if at not in numbers}

    def _note_mentions(self) -> None:
        """A line is about the block that it names first, so that an answer or a hover beside an arrow has a subject."""
        function, layout = self.function, self._layout
        mentions = sorted(
            {each for each in self._figure.mentions if each.text in layout.blocks}, key=lambda each: each.span
        )
        for line, on_line in groupby(mentions, lambda each: each.line - self._first_line):
            function.block_on_line[line] = function.labels[layout.names[next(on_line).text]]
        for each in mentions:
            block = layout.blocks[each.text]
            if each.text == block.name.text and each != block.name:
                function.mentions.append(
                    Occurrence("label", layout.names[each.text], each.span.shifted(-self._first_line))
                )
        for block in self._sets_at.values():
            for role in ("use", "def"):
                elsewhere = (each for each in variables_of(block, role) if each.line != block.sets[0].written.line)
                function.mentions += [
                    Occurrence("variable", each.text, each.span.shifted(-self._first_line), role == "def")
                    for each in elsewhere
                ]


def _outcome(label: str) -> bool | None:
    """`tacls cfg` adds the kind of the edge, as in "true, back"."""
    return OUTCOMES.get(label.partition(",")[0].strip().lower().removeprefix("if "))


def _does_something(statement: Statement) -> bool:
    return code.read(statement.code).instrs[-1].kind not in (*JUMPS, Kind.NOP, Kind.UNREAD)


def _statements_of(block: Block, has_labelled_arrows: bool) -> list[tuple[Statement, Read]]:
    last = len(block.statements) - 1
    may_end_with_test = block.is_test or has_labelled_arrows
    return [(each, code.read(each.code, may_end_with_test and at == last)) for at, each in enumerate(block.statements)]
