"""Puts Bril's functions together from their pieces, whether those were read from text or from JSON."""

from collections.abc import Hashable, Iterable, Iterator

from tacls.read.bril.instructions import GRAMMAR, KEYWORDS, OPERATIONS, BrilPiece, Pieces, parameters_in, type_of
from tacls.read.bril.opcodes import NOTATION, Signature, check_types
from tacls.read.front_end import Parsed
from tacls.read.parsing.function_checks import check_labels, duplicate_functions
from tacls.read.parsing.grammar import Node
from tacls.read.parsing.mistakes import problem, unread
from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.instructions import COMMIT, GUARD, SPECULATE, Instr, Kind
from tacls.represent.ir.program import Context, Function, Guesses, Problem, Semantics
from tacls.represent.text.source import Source, span_in
from tacls.support.words import nearest, shortened

CONTEXT = Context(Semantics(typed_values=True, fixed_decimals=True), NOTATION)

_DOUBT = "a failed guard undoes the assignments since speculate, which its flow graph cannot show"
_MORE_THAN_A_BRANCH = Instr(Kind.UNKNOWN, name=GUARD).changed(weight=0)  # so that no proof takes a guard for one
_DEEPEST = 8  # speculations inside each other that are told apart


class BrilFunction(Function):
    remarks: list[Problem]


class BrilProgram(Parsed):
    """What the text form and the JSON form have in common."""

    language = "bril"
    usual_indent = "  "

    def __init__(self, source: Source) -> None:
        super().__init__(CONTEXT, [], [])
        self.source = source
        self.cached_functions: dict[Hashable, BrilFunction] = {}  # by the text of each, and the signatures of all

    def _finish(self) -> None:
        self.problems += duplicate_functions(self.units)
        self.start = ["main"] if "main" in self.functions else []
        remarks: dict[str, Problem] = {}  # each unknown operation is named once in a file
        for function, line in self.units:
            assert isinstance(function, BrilFunction)
            for remark in function.remarks:
                remarks.setdefault(remark.message, remark.shifted(line))
        self.remarks = list(remarks.values())

    def keywords(self) -> list[str]:
        return KEYWORDS

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word]


def signatures_of(headers: Iterable[BrilPiece]) -> dict[str, Signature]:
    return {header.tokens.words[0][1:]: header.signature for header in headers if header.signature}


def function_of(pieces: Pieces, signatures: dict[str, Signature]) -> BrilFunction:
    """The pieces go from its header to its closing brace. Their lines count from the header's."""
    function = _headed_by(pieces[0][0])
    opcodes: dict[Instr, str] = {}
    for piece, line in pieces:
        instr = piece.instr
        if instr:
            function.instrs.append(instr)
            function.lines.append(line)
            if instr.kind is not Kind.UNREAD:
                opcodes[instr] = piece.opcode
            elif not instr.name:
                mistake = piece.error or piece.mistake(GRAMMAR)
                function.problems.append(problem(mistake, piece.tokens.text, line))
    last, line = pieces[-1]
    function.last_line = span_in(last.tokens.text, line, *last.tokens.whole).end_line
    if last.kind != "close":
        assert function.name_span
        function.problems.append(Problem("syntax-error", function.name_span, f"Expected '}}' to end @{function.name}"))
        function.instrs.append(unread(last.tokens.text, last.tokens.whole, ()))
        function.lines.append(line)
    if not {SPECULATE, COMMIT, GUARD}.isdisjoint(opcodes.values()):
        _add_speculation(function)
    check_labels(function)
    check_types(function, opcodes, signatures)
    function.remarks = list(_remarks(function))
    return function


def _headed_by(header: BrilPiece) -> BrilFunction:
    tokens = header.tokens
    function = BrilFunction(tokens.words[0][1:], CONTEXT)
    function.name_span = span_in(tokens.text, 0, tokens.starts[0] + 1, tokens.ends[0])
    for parameter in parameters_in(header.tree) if isinstance(header.tree, Node) else ():
        name, type = tokens.words[parameter.first], type_of(tokens, parameter)
        function.params += (name,)
        function.param_spans[name] = span_in(tokens.text, 0, *tokens.range(parameter.first))
        function.param_types |= {name: type} if type else {}
    return function


def _remarks(function: Function) -> Iterator[Problem]:
    if function.guesses.doubt and function.name_span:
        message = f"@{function.name} gets no warnings or fixes: {function.guesses.doubt}"
        yield Problem("unsure-reading", function.name_span, message)
    if function.kinds.isdisjoint((Kind.UNKNOWN, Kind.UNREAD)):
        return
    unknown: dict[str, int] = {}
    for index, instr in enumerate(function.instrs):
        if instr.kind in (Kind.UNKNOWN, Kind.UNREAD) and instr.name and instr.name not in OPERATIONS:
            unknown.setdefault(instr.name, index)
    for name, index in unknown.items():
        guess = nearest(name, OPERATIONS, 0.7)
        message = f"tacls does not know the operation {shortened(name)}, so it may have any effect"
        yield Problem("opaque-statement", function.span(index), message + (f". Did you mean {guess}?" if guess else ""))


def _add_speculation(function: Function) -> None:
    """A `guard` that fails jumps to its label, with every variable as it was at `speculate`.

    So the label gets an edge from the `speculate` as well as from the `guard`. What may hold there then comes by one of
    the two. But no single path of the graph is the one that runs, so no finding or rewrite can rest on it.
    The function's graph must not have been asked for yet.
    """
    function.guesses = Guesses(doubt=_DOUBT)
    labels = _labels_by_start(function)
    instrs, lines = list[Instr](), list[int]()
    for index, (instr, line) in enumerate(zip(function.instrs, function.lines, strict=True)):
        parts = [instr]
        if index in labels:
            targets = (None, *sorted(labels[index]))
            edges = Instr(Kind.CHOOSE, targets=targets, name=SPECULATE, target_ranges=(None,) * len(targets))
            parts.append(edges.changed(weight=0))
        elif instr.name == GUARD and instr.kind is Kind.BRANCH:
            parts.insert(0, _MORE_THAN_A_BRANCH)
        instrs += parts
        lines += [line] * len(parts)
    function.instrs, function.lines = instrs, lines


def _labels_by_start(function: Function) -> dict[int, set[str]]:
    """For each `speculate`, the labels of the guards that may go back to it."""
    alone = Function(function.name, function.context)  # it caches where the labels are, and they will move
    alone.instrs = instrs = function.instrs
    blocks, found = Blocks(alone), dict[int, set[str]]()
    for start in (index for index in alone.indexes(Kind.UNKNOWN) if instrs[index].name == SPECULATE):
        # Each is an instruction, and how many later speculations are open there.
        pending, seen = [(start + 1, 0)], set[tuple[int, int]]()
        while pending:
            index, depth = state = pending.pop()
            if state in seen or index == len(instrs) or not 0 <= depth <= _DEEPEST:
                continue
            seen.add(state)
            instr, block = instrs[index], blocks.block_of[index]
            if instr.kind is Kind.BRANCH and instr.name == GUARD:
                label = instr.targets[1] or ""
                if depth == 0 and label in alone.labels:
                    found.setdefault(start, set()).add(label)
                pending += [(index + 1, depth), (alone.labels.get(label, len(instrs)), depth - 1)]
                continue
            if instr.kind is Kind.UNKNOWN:
                depth += (instr.name == SPECULATE) - (instr.name == COMMIT)
            if index + 1 in blocks.ranges[block]:
                pending.append((index + 1, depth))
            else:
                pending += [(blocks.ranges[at].start, depth) for at in blocks.successors[block] if at != blocks.exit]
    return found
