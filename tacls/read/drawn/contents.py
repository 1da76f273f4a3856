"""Settles what each block holds: its sets, or its statements and the jump that closes them."""

import re
from typing import NamedTuple

from tacls.read.drawn import code
from tacls.read.drawn.figure import Block, Figure, Piece, Statement, outcome_of
from tacls.read.drawn.given import variables_of
from tacls.read.parsing.mistakes import problem
from tacls.read.pseudo.actions import NO_SUCH_TYPE
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.operators import NEGATED
from tacls.support.cancel import interruptible

_KIND_OF_EDGE = re.compile(r"(?i)[^<>=≤≥≠]*")  # such as "back edge"


class Code(NamedTuple):
    statement: Statement
    instrs: list[Instr]

    @property
    def closes(self) -> bool:
        return self.instrs[-1].kind in JUMPS | EXITS


class Contents:
    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.has_non_integers = False
        self._gaps: list[Piece] = []  # the statements of which a part is left out
        self._leaving: dict[str, list[int]] = {key: [] for key in figure.blocks}
        for position, edge in enumerate(figure.edges):
            self._leaving[edge.source].append(position)
        self._divides = any("/" in each.code.text for block in figure.blocks.values() for each in block.statements)
        self.code = {key: self._read(key, block) for key, block in interruptible(figure.blocks.items())}
        if figure.is_printed:
            self._leave_out_another_language()
        # Slides write `x =` for any assignment. If nothing else is left out, it is more likely half typed.
        if len(self._gaps) == 1 and (text := self._gaps[0].text).endswith("="):
            message = f"Expected a value after =. If the figure leaves it out, write {text} ..."
            figure.error(self._gaps[0], message, is_local=True)
        self._choose_code_or_sets()

    def _read(self, key: str, block: Block) -> list[Code]:
        figure, found = self._figure, list[Code]()
        has_outcomes = any(outcome_of(figure.edges[at].label.text) is not None for at in self._leaving[key])
        _take_uses_as_code(block)
        for statement in block.statements:
            is_last = statement is block.statements[-1]
            is_flag = len(self._leaving[key]) == 2 and statement.code.text.isidentifier()
            read = code.read(statement.code, is_last and (block.is_test or has_outcomes or is_flag))
            found.append(Code(statement, read.instrs))
            self.has_non_integers |= read.non_integers
            if read.mistake:
                figure.errors_in_code.append(problem(read.mistake, "", statement.code.line))
            elif read.is_partial:
                figure.leaves_out(f"some of the code of {block.name.text} is left out")
                self._gaps.append(statement.code)
            elif read.doubt:
                figure.leaves_out(doubt := f"on line {statement.code.line + 1}, {read.doubt}")
                # A type matters to the tables only in a division.
                if self._divides or not read.doubt.startswith(NO_SUCH_TYPE):
                    figure.doubts(doubt)
                    figure.remark(statement.code, f"Nothing is reported in this graph: {read.doubt}")
        return found + self._test_on_arrows(key, is_closed=bool(found) and found[-1].closes)

    def _leave_out_another_language(self) -> None:
        """`tacls cfg` shows the program's own text, which may be in Bril or C."""
        odd = (each for own in self.code.values() for each in own if each.instrs[-1].kind is Kind.UNREAD)
        if first := next(odd, None):
            self._figure.skip(first.statement.code, "this is not three-address code, so only the graph is read")
            self._figure.errors_in_code, self._gaps, self.code = [], [], {key: [] for key in self.code}

    def _test_on_arrows(self, key: str, is_closed: bool) -> list[Code]:
        """A figure may write `x > 0` on one arrow, and `x <= 0` or nothing on the other. The block then makes it."""
        figure, edges = self._figure, self._figure.edges
        said = {at: edges[at].label for at in self._leaving[key] if not _KIND_OF_EDGE.fullmatch(edges[at].label.text)}
        tests = {at: code.read_test(label) for at, label in said.items()}
        if not tests:
            return []
        first, *others = said
        if not is_closed and (test := tests[first]) and all(_are_opposite(test, tests[at]) for at in others):
            edges[first] = edges[first]._replace(label=Piece("true"))
            return [Code(Statement(said[first]), [test])]
        for label in said.values():
            figure.doubts(f"the label on an arrow from {figure.blocks[key].name.text} is not read")
            figure.remark(label, "tacls does not read this label. Put code and tests in the blocks")
        return []

    def _choose_code_or_sets(self) -> None:
        """Where a block has both, its sets were worked out from its code, and tacls does that itself."""
        figure, with_code = self._figure, []
        for key, block in figure.blocks.items():
            if any(each.instrs[-1].kind not in (*JUMPS, Kind.NOP, Kind.UNREAD) for each in self.code[key]):
                with_code.append(block.name.text)
                for each in block.sets:
                    figure.skip(each.written, f"the sets of {block.name.text} come from its code")
                    if re.fullmatch(r"\w+\s*:?=[^{,∅]+|(?:use|def)\b[^=:{]+", each.written.text):
                        figure.doubts(f"'{each.written.text}' is taken for a set, but may be a statement")
                block.sets = []
            _remark_on_order(figure, block)
        abstract = [each for block in figure.blocks.values() for each in block.sets if each.role not in ("use", "def")]
        if with_code and abstract:
            advice = "Give sets for every block, or code for every block"
            message = f"This block has GEN and KILL sets, but {with_code[0]} has code"
            figure.error(abstract[0].written, f"{message}. {advice}")


def _take_uses_as_code(block: Block) -> None:
    """Among statements, `use(x)` is one more."""
    uses = [each for each in block.sets if re.fullmatch(r"use\s*\([^()]+\)", each.written.text)]
    if uses and uses == block.sets and block.statements:
        block.statements += [Statement(each.written) for each in uses]
        block.statements.sort(key=lambda each: each.code.span)
        block.sets = []


def _are_opposite(test: Instr, other: Instr | None) -> bool:
    if other is None or not isinstance(condition := test.args[0], Op):
        return False
    if other.targets != test.targets:  # one of them has a `!`
        return other.args == test.args
    return condition.op in NEGATED and other.args[0] == Op(NEGATED[condition.op], condition.args)


def _remark_on_order(figure: Figure, block: Block) -> None:
    """`def x; use x` may be meant as two statements."""
    if not all(re.fullmatch(rf"{each.role}\b[^=:{{]*", each.written.text) for each in block.sets):
        return
    assigned = {each.text: each for each in reversed(variables_of(block, "def"))}
    for use in variables_of(block, "use"):
        if (name := use.text) in assigned and assigned[name].span < use.span:
            advice = f"If it assigns it first, write {name} = ...; ... = {name}. If not, write use before def"
            message = f"use and def are sets, so {block.name.text} reads {name} before it assigns it"
            figure.remark(use, f"{message}. {advice}")
            figure.doubts(f"nothing shows whether {block.name.text} reads {name} before it assigns it")
