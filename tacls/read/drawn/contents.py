"""Settles what each block holds: its statements and the jump that closes them, or the sets that stand instead of code.

`use` and `def` become a read and an assignment of each variable. GEN and KILL are kept in the question's own words.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

from tacls.read.drawn import code
from tacls.read.drawn.figure import Block, Figure, Given, Piece, Statement, in_natural_order, outcome_of
from tacls.read.parsing.made_up import shown_as
from tacls.read.parsing.mistakes import problem
from tacls.read.pseudo.actions import NO_SUCH_TYPE
from tacls.represent.ir.drawn_function import GivenSets
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.operators import NEGATED
from tacls.support.cancel import interruptible

_KIND_OF_EDGE = re.compile(r"(?i)[^<>=≤≥≠]*")  # such as "back edge"

# For each analysis, the names of its GEN and of its KILL, the most particular first, and what a bit is called.
_NAMES = {
    "reaching": (("d_gen", "gen"), ("d_kill", "kill"), "d"),
    "available": (("e_gen", "gen"), ("e_kill", "kill"), "e"),
    "busy": (("e_use", "gen"), ("e_kill", "kill"), "e"),
    "copies": (("gen",), ("kill",), "c"),
    "live": (("gen",), ("kill", "def"), "v"),
}
# What the facts under a plain `gen` look like, and which analyses have such facts.
_KINDS_OF_FACT = {
    r"(?i:d(?:ef)?_?[\d₀-₉]+|\w+@\S+|\(\w+,\w+\))": ("reaching",),
    r"\(?\w+(?::?=|←)\w+\)?": ("reaching", "copies"),
    r".*\w(?::?=|←)[^=].*": ("reaching",),
    r"\d+|\(\d+\)": ("reaching", "available", "busy", "copies"),
    r".*[-+*/%<>&|^\[].*": ("available", "busy"),
}
_EVERYTHING = ("all", "All", "ALL", "U")
_VARIABLE = re.compile(r"[^\W\d][\w.']*|[%$]\w+")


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


def with_plain_roles(blocks: Sequence[Block]) -> None:
    """Some courses pair `use` with `kill`, and some write `use` for the expressions that a block computes."""
    sets = [each for block in blocks for each in block.sets]
    roles, others = {each.role for each in sets}, {}
    uses_and_defs = [each for each in sets if each.role in ("use", "def")]
    if any(not _VARIABLE.fullmatch(member.text) for each in uses_and_defs for member in each.members):
        are_bits = _width(uses_and_defs) > 0
        others = {"use": "gen" if are_bits else "e_use", "def": "kill" if are_bits else "e_kill"}
    elif "use" in roles and roles <= {"use", "kill"}:
        others = {"kill": "def"}
    for block in blocks:
        block.sets = [each._replace(role=others.get(each.role, each.role)) for each in block.sets]


def variables_of(block: Block, role: str) -> list[Piece]:
    return [member for each in block.sets if each.role == role for member in each.members]


def instructions_for(block: Block) -> list[Instr]:
    """One statement, at the first of the sets. A block reads all of `use` before it assigns anything."""
    first = block.sets[0].written
    end = max(each.written.span.end_column for each in block.sets if each.written.line == first.line)
    shown = "; ".join(f"{each.role} {', '.join(at.text for at in each.members) or '∅'}" for each in block.sets)
    uses, defs = variables_of(block, "use"), variables_of(block, "def")
    where = {each: (each.column, each.span.end_column) for each in uses + defs if each.line == first.line}
    places = tuple((each.text, *where[each]) for each in uses if each in where)
    instrs = [Instr(Kind.PRINT if uses else Kind.NOP, args=tuple(each.text for each in uses), places=places)]
    instrs += [Instr(Kind.READ, each.text, dest_range=where.get(each)) for each in defs]
    return [shown_as(instr.changed(range=(first.column, end)), shown) for instr in instrs]


def given_sets(blocks: Mapping[int, Block], order: Sequence[str], outputs: Sequence[str]) -> dict[str, GivenSets]:
    """`blocks` are by the instruction that stands for their sets. `order` names the bits of a vector."""
    roles, found = {each.role for block in blocks.values() for each in block.sets}, {}
    for analysis, (gens, kills, stem) in _NAMES.items():
        gen, kill = (next((role for role in names if role in roles), "") for names in (gens, kills))
        if not gen or (analysis == "live" and "use" in roles):
            continue
        sets = {at: [each for each in block.sets if each.role in (gen, kill)] for at, block in blocks.items()}
        width = _width([each for own in sets.values() for each in own])
        bit_names = [*order, *(f"{stem}{number + 1}" for number in range(len(order), width))][:width]
        facts = {at: (_facts(own, gen, bit_names), _facts(own, kill, bit_names)) for at, own in sets.items()}
        at_boundary = outputs if analysis == "live" else ()
        universe = _universe([*bit_names, *(fact for both in facts.values() for each in both for fact in each)])
        if width or gen != "gen" or _can_be_facts_of(analysis, list(map(_key, universe))):
            universe = [*(bit_names or universe), *(name for name in at_boundary if name not in universe)]
            bit = {_key(fact): 1 << position for position, fact in enumerate(universe)}
            bits = {at: (_bits(gens, bit), _bits(kills, bit)) for at, (gens, kills) in facts.items()}
            found[analysis] = GivenSets(universe, bits, _bits(at_boundary, bit))
    return found


def _key(fact: str) -> str:
    """The same for `a+b` and `a + b`."""
    return "".join(fact.split())


def _universe(facts: list[str]) -> list[str]:
    """Each fact once, as it is first written. Names are sorted, and expressions keep the order of the text."""
    first: dict[str, str] = {}
    for fact in (each for each in facts if each not in _EVERYTHING):
        first.setdefault(_key(fact), fact)
    are_names = all(re.fullmatch(r"\w+", key) for key in first)
    return sorted(first.values(), key=in_natural_order) if are_names else list(first.values())


def _bits(facts: Sequence[str], bit: dict[str, int]) -> int:
    is_everything = any(fact in _EVERYTHING and fact not in bit for fact in facts)
    return sum(bit.values() if is_everything else {bit[_key(fact)] for fact in facts})


def _width(sets: list[Given]) -> int:
    """Of the bit vectors, or 0 if the sets are not all written so."""
    widths = {sum(len(at.text) for at in each.members) * each.may_be_bits for each in sets if each.members}
    return widths.pop() if len(widths) == 1 else 0


def _facts(sets: list[Given], role: str, bit_names: list[str]) -> list[str]:
    texts = [member.text for each in sets if each.role == role for member in each.members]
    if not bit_names:
        return texts
    return [name for name, bit in zip(cycle(bit_names), "".join(texts)) if bit == "1"]


def _can_be_facts_of(analysis: str, facts: list[str]) -> bool:
    """Plain names could be the facts of any analysis."""
    kinds = (next((own for form, own in _KINDS_OF_FACT.items() if re.fullmatch(form, fact)), _NAMES) for fact in facts)
    return 2 * sum(analysis in each for each in kinds) >= len(facts)
