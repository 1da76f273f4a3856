"""Turns a figure into a function. Each block is a label, its statements, and one jump that holds all of its arrows."""

import re
from collections.abc import Sequence
from itertools import groupby

from tacls.read.drawn.code import IF_TRUE
from tacls.read.drawn.contents import Code, Contents, given_sets, instructions_for, variables_of, with_plain_roles
from tacls.read.drawn.figure import ENTRY, EXIT, Block, Edge, Figure, Piece, in_natural_order, outcome_of, shape_of
from tacls.read.parsing.directives import Directive
from tacls.read.parsing.function_checks import apply_directives
from tacls.read.parsing.sentences import take_outputs
from tacls.read.tac.writing.printing import NOTATION
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import is_comparison
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.program import Context, Guesses, Occurrence, Semantics, Unit
from tacls.support.cancel import interruptible
from tacls.support.words import either, is_slip

OUTSIDE = " exit"  # a jump to a label that no block has leaves the function
_START = re.compile(r"(?i:entry|start|begin)")
_END = re.compile(r"(?i:exit|end|stop|return|halt)")
_MOST_TRIED = 20

# No rewrite may move code from block to block, or change an arrow.
CONTEXT = Context(Semantics(), NOTATION._replace(jumps=False, implicit_return=True))
_NAMES_A_STATEMENT = re.compile(r"(?i:[dsl]_?\d+)|\d+")


def _is_start_or_end(name: str) -> bool:
    return bool(_START.fullmatch(name) or _END.fullmatch(name))


class Layout:
    """Decides which blocks a figure has, in which order, and where control enters and leaves it."""

    def __init__(self, figure: Figure) -> None:
        self._figure, arrows = figure, figure.edges
        sources, targets = ({arrow[end] for arrow in arrows} for end in (0, 1))
        # One that holds code, or that control also passes through, is a block like any other.
        empty = {key: block.name.text.lower() for key, block in figure.blocks.items() if block.is_empty}
        entries = {key for key, name in empty.items() if name == ENTRY and key not in targets}
        exits = {key for key, name in empty.items() if name == EXIT and key not in sources}
        if figure.is_printed:  # a block of its own may be called `exit`
            exits = {key for key in exits if figure.blocks[key].name.text == EXIT.upper()}
        self.blocks = {key: block for key, block in figure.blocks.items() if key not in entries | exits}
        self.names = {key: _label_for(block) for key, block in self.blocks.items()} | dict.fromkeys(exits, OUTSIDE)
        self.arrows: dict[str, list[tuple[str, str]]] = {key: [] for key in self.blocks}  # targets, with their labels
        for source, target, label in arrows:
            if source in self.blocks:
                self.arrows[source].append((self.names[target], label.text))
        self._entered = {target for source, target, _ in arrows if source != target}
        self.firsts = list(dict.fromkeys(target for source, target, _ in arrows if source in entries))
        self.firsts.sort(key=lambda key: key in exits)
        if self.blocks and exits.issuperset(self.firsts):
            self.firsts.insert(0, self._evident_first())
        if all(own and OUTSIDE not in dict(own) for own in self.arrows.values()):
            figure.leaves_out("no arrow leads to the exit")
        self._remark_on_strays()
        self._put_in_order()

    def _evident_first(self) -> str:
        """Three things point to it: no arrow leads there, it is written first, and its name comes first."""
        names = {key: block.name.text for key, block in self.blocks.items()}
        unentered = [key for key in names if key not in self._entered]
        if called_so := [key for key, name in names.items() if _START.fullmatch(name)]:
            return called_so[0]
        headed = [key for key, block in self.blocks.items() if block.has_heading]
        mentioned = next((each.text for each in self._figure.mentions if each.text in names), next(iter(names)))
        first = mentioned if mentioned in unentered or not headed else headed[0]
        is_least = first == min(names, key=lambda key: in_natural_order(names[key]))
        if all(name.isalpha() and name[1:] for name in names.values()):  # words have no order
            is_least = not unentered
        if unentered == [first] or (is_least and (first in unentered or not unentered)):
            return first
        if len(unentered) == 1 and not is_least:
            return unentered[0]
        least = min(unentered or names, key=lambda key: in_natural_order(names[key]))
        if names[least][-1].isdecimal():  # numbers say more than letters do
            chosen = first if is_least else least
        else:
            chosen = first if first in (unentered or names) else least
        rivals = either([names[key] for key in dict.fromkeys([chosen, first, least, *unentered])][:4])
        self._figure.doubts(f"nothing shows whether the graph starts at {rivals}")
        advice = f"tacls takes it to start at {names[chosen]}. To choose, add an arrow from ENTRY"
        self._figure.remark(self.blocks[chosen].name, f"The graph may start at {rivals}. {advice}")
        return chosen

    def _remark_on_strays(self) -> None:
        """A slip in a name makes a new block, and may cut off the one that was meant."""
        figure, blocks = self._figure, self.blocks
        filled = [block.name for block in blocks.values() if not block.is_empty]
        spelled = {name.text.lower(): name.text for name in reversed([*filled, *(at.name for at in blocks.values())])}
        cut_off = [block.name for key, block in blocks.items() if key not in self._entered and key not in self.firsts]
        for name in (block.name for block in blocks.values() if block.is_empty and not block.has_heading):
            is_odd = 2 * len(filled) >= len(blocks) and not _is_start_or_end(name.text)
            slips = (each.text for each in cut_off[:_MOST_TRIED] if is_odd and is_slip(name.text, each.text))
            meant = next((each for each in (spelled[name.text.lower()], *slips) if each != name.text), "")
            if meant:
                figure.doubts(f"{name.text} may be a slip for {meant}")
                figure.remark(name, f"Only arrows name {name.text}. Did you mean {meant}?", meant)
            elif is_odd:
                figure.remark(name, f"Only arrows name {name.text}, so it is taken to be an empty block")
        for name in cut_off if not figure.doubt else ():
            figure.remark(name, f"No arrow leads to {name.text}, so it is unreachable")

    def _put_in_order(self) -> None:
        """That of the headings. Where some are missing, a series of names is sorted."""
        keys = list(self.blocks)
        names = [block.name.text for block in self.blocks.values()]
        if not all(block.has_heading for block in self.blocks.values()):
            series = [name for name in names if not _is_start_or_end(name)]
            if len(set(map(shape_of, series))) == 1:
                keys.sort(key=lambda key: in_natural_order(self.blocks[key].name.text))
            keys.sort(key=lambda key: bool(_END.fullmatch(self.blocks[key].name.text)))
        keys.sort(key=lambda key: key not in self.firsts[:1])
        self.blocks = {key: self.blocks[key] for key in keys}


def _label_for(block: Block) -> str:
    """Tables keep ENTRY and EXIT for the two nodes that hold no code."""
    name = block.name.text
    return name.capitalize() if name in (ENTRY.upper(), EXIT.upper()) else name


class Lowering:
    """The function's lines count from `first_line`."""

    def __init__(
        self, figure: Figure, first_line: int, directives: list[tuple[int, Directive]], bit_order: Sequence[str]
    ) -> None:
        self._figure, self._first_line = figure, first_line
        with_plain_roles(list(figure.blocks.values()))
        contents = Contents(figure)
        self._keys = _add_written_jumps(figure, contents.code)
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
        function.guesses = Guesses(given=frozenset(function.names), doubt=figure.doubt)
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
        elif not code and not _is_start_or_end(name):
            figure.leaves_out(f"{name} holds no code")
        if [each.instrs[-1].kind for each in code[-2:]] in ([Kind.BRANCH, Kind.GOTO], [Kind.CHOOSE, Kind.GOTO]):
            code = code[:-1]  # the `goto` has given its arrow already
        closing = code[-1] if code and code[-1].closes else None
        for each in code:
            (statement, label), instrs = each
            if label := label or self._name_of_node(name):
                self._name_statement(label, len(instrs))
            if each is closing:
                instrs = [*instrs[:-1], _closing_jump(figure, self._layout, self._keys, key, closing)]
            elif each.closes:
                figure.error(statement, f"This ends its block, but {name} has more code after it")
                instrs = [*instrs[:-1], instrs[-1].changed(kind=Kind.NOP, targets=(), target_ranges=())]
            self._emit(instrs, statement.line)
        if closing is None:
            self._emit([_closing_jump(figure, self._layout, self._keys, key, None)], line)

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


def _add_written_jumps(figure: Figure, code: dict[str, list[Code]]) -> dict[str, str]:
    """A `goto` that names a block, or its first statement, is an arrow too. Gives the key for each such name."""
    firsts = {own[0].statement.label.strip("()"): key for key, own in code.items() if own and own[0].statement.label}
    keys = firsts | {block.name.text: key for key, block in figure.blocks.items()}
    for key, own in list(code.items()):
        for (text, _), instrs in own:
            jump = instrs[-1]
            for target, where in zip(jump.targets, jump.target_ranges, strict=True) if jump.kind in JUMPS else ():
                if target and where and (target in keys or target.lower() == EXIT):
                    if target not in keys:
                        keys[target], code[target] = target, []
                    figure.block(Piece(keys[target], text.line, where[0]))
                    figure.edges.append(Edge(key, keys[target]))
    return keys


def _closing_jump(figure: Figure, layout: Layout, keys: dict[str, str], key: str, closing: Code | None) -> Instr:
    """One jump for all the arrows that leave a block, and for the test or `goto` that its code may end with."""
    name, arrows = layout.names[key], layout.arrows[key]
    targets = tuple(dict.fromkeys(target for target, _ in arrows))
    instr, text = (closing.instrs[-1], closing.statement.code) if closing else (Instr(Kind.NOP), Piece(""))
    if instr.kind in EXITS and set(targets) <= {OUTSIDE}:
        return instr
    lost = [target for target in instr.targets if target and target != IF_TRUE and target not in keys]
    if lost and len(targets) < len(instr.targets):  # or else the arrows say where it goes
        figure.error(text, f"There is no block {lost[0]} to jump to", "undefined-label")
    elif instr.kind is Kind.BRANCH and len(targets) < 2:
        figure.remark(text, f"{name} ends with a test, but has {'only one' if targets else 'no'} arrow")
    elif instr.kind in EXITS or (instr.kind is Kind.GOTO and len(targets) > 1):
        figure.remark(text, f"An arrow leads from {name} to another place than this does. tacls keeps the arrow")
        figure.leaves_out(f"the code of {name} and its arrows disagree")
    written = [layout.names[keys[target]] if target and target in keys else None for target in instr.targets]
    kind = Kind.CHOOSE if len(targets) > 1 or instr.args else Kind.GOTO
    if instr.kind is Kind.BRANCH and len(targets) == 2 and (ways := _true_and_false(instr, written, arrows)):
        kind, targets = Kind.BRANCH, ways
    elif instr.kind is Kind.BRANCH:
        figure.leaves_out(f"nothing shows which arrow from {name} is taken when its test is true")
        # A test is not among the expressions that the tables list.
        instr = instr.changed(places=tuple(each for each in instr.places if not is_comparison(each[0])))
    elif kind is Kind.CHOOSE:
        figure.leaves_out(f"nothing shows which arrow from {name} is taken")
    elif not targets:
        kind = Kind.RETURN
    targets = targets or (() if kind is Kind.RETURN else (OUTSIDE,))
    return instr.changed(kind=kind, targets=targets, target_ranges=(None,) * len(targets))


def _true_and_false(branch: Instr, written: list[str | None], arrows: list[tuple[str, str]]) -> tuple[str, ...] | None:
    """The two targets in the order of a branch. None if nothing shows that order, or if the labels disagree."""
    targets = tuple(dict.fromkeys(target for target, _ in arrows))
    said = [(target, at == 0) for at, target in enumerate(written) if target]
    if not said:
        is_negated = branch.targets[1] == IF_TRUE  # TAC reads `if !c` as a branch on c that goes the other way round
        outcomes = ((target, outcome_of(label)) for target, label in arrows)
        said = [(target, outcome != is_negated) for target, outcome in outcomes if outcome is not None]
    orders = {targets if (target == targets[0]) == outcome else targets[::-1] for target, outcome in said}
    return orders.pop() if len(orders) == 1 else None
