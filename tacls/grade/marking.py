"""Compares each stated answer with the right one, and tells a slip from the answers that it spoils."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import LATER, NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.signs import UNKNOWN, Signs
from tacls.analyse.catalog import Kind, equations_of, result_of
from tacls.analyse.framework.analysis import Analysis, BitAnalysis
from tacls.analyse.framework.equations import Equations
from tacls.analyse.lattices.flat import NAC
from tacls.analyse.solvers.iterative import solve
from tacls.grade.questions import Question
from tacls.grade.typed_sets import Numbering, Unreadable, Vocabulary, is_blank
from tacls.present.places import Places
from tacls.present.typed_facts import typed_interval
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import const
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.support.caching import lazy
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError

RIGHT, WRONG, FOLLOWS, UNANSWERED, UNCHECKED = "right", "wrong", "follows", "unanswered", "unchecked"
# Takes the value that the equations give, and the keys of the facts to drop from it and to add.
Corrector = Callable[[Any, Iterable[str], Iterable[str]], Any]


@dataclass(eq=False)
class Mark:
    """Sets are dictionaries from each fact's key to how it is written."""

    question: Question
    flow: Flow
    status: str = UNCHECKED
    right: dict[str, str] = field(default_factory=dict)
    given: dict[str, str] | None = None  # None if it is blank, or cannot be read
    problem: str = ""  # why it cannot be read, or cannot be checked
    not_understood: list[str] = field(default_factory=list)  # what is given, and is no fact of the program
    inherited: set[str] = field(default_factory=set)  # the mistakes that the student's other answers lead to
    slip: "Mark | None" = None  # the answer where those began
    is_only_consistent: bool = False  # it solves the equations, but is not the solution that iteration finds

    @property
    def missing(self) -> list[str]:
        return [] if self.given is None else [key for key in self.right if key not in self.given]

    @property
    def extra(self) -> list[str]:
        return [key for key in self.given or () if key not in self.right]

    @lazy
    def mistakes(self) -> set[str]:
        return {*self.missing, *self.extra}

    @property
    def is_wrong(self) -> bool:
        return self.status in (WRONG, FOLLOWS)

    @property
    def is_unreadable(self) -> bool:
        """It counts as wrong, but a person may see what was meant."""
        return self.is_wrong and bool(self.problem or self.not_understood)

    def written(self, key: str) -> str:
        return self.right.get(key) or (self.given or {}).get(key, key)

    @property
    def solution(self) -> str:
        """As it would be typed."""
        return ", ".join(self.right.values()) or "{}"


def _corrector_for(analysis: Analysis[Any], places: Places) -> Corrector | None:
    """It turns a student's facts into a value of the analysis, so that the equations can go on from it.

    Only the named facts change, so that what the tables do not show stays as it is.
    """
    sets = analysis.flow.get(Live) if isinstance(analysis, Faint) else analysis
    if isinstance(sets, BitAnalysis):
        return partial(_corrected_bits, {places.fact(sets.fact(member)): 1 << member for member in range(sets.size)})
    if isinstance(analysis, PointsTo):
        return _corrected_targets
    if isinstance(analysis, NextUses):
        lines = {places.short(index): index for index in reversed(range(len(analysis.instrs)))} | {"later": LATER}
        return partial(_corrected_entries, "@", lambda text: [lines[text]] if text in lines else [])
    if isinstance(analysis, Signs):
        return partial(_corrected_entries, "=", lambda text: [UNKNOWN & frozenset(text) or UNKNOWN])
    if isinstance(analysis, Intervals):
        everything = analysis.values.everything
        return partial(_corrected_entries, "=", lambda text: filter(None, [typed_interval(text, everything)]))
    if isinstance(analysis, Constants | ConditionalConstants):
        return partial(_corrected_entries, "=", partial(_constant, isinstance(analysis, Constants)))
    return None


def _corrected_bits(bits: dict[str, int], value: int, dropped: Iterable[str], added: Iterable[str]) -> int:
    return value & ~sum(bits.get(key, 0) for key in dropped) | sum(bits.get(key, 0) for key in added)


def _constant(has_nac: bool, text: str) -> Iterator[object]:
    if re.fullmatch(r"-?\d{1,40}(\.\d+)?", text, re.ASCII):
        yield const(float(text) if "." in text else int(text))
    elif has_nac:
        yield NAC


def _corrected_entries(
    mark: str, meaning: Callable[[str], Iterable[object]], value: Any, dropped: Iterable[str], added: Iterable[str]
) -> Any:
    if value is None:  # the code cannot run
        return None
    names = {key.partition(mark)[0] for key in dropped}
    entries = {name: each for name, each in value.items() if name not in names}
    return entries | {key.partition(mark)[0]: each for key in added for each in meaning(key.partition(mark)[2])}


def _corrected_targets(value: Any, dropped: Iterable[str], added: Iterable[str]) -> Any:
    pairs = {(pointer, target) for pointer, targets in value.items() for target in targets}
    pairs -= {key.partition("→")[::2] for key in dropped}
    pairs |= {key.partition("→")[::2] for key in added if "→" in key}
    return {pointer: frozenset(target for each, target in pairs if each == pointer) for pointer, _ in pairs}


class _WithAnswers(Equations[Any]):
    """The equations are solved again, with each of the student's answers put in place of the value at its point.

    An answer follows from others if it is just what then arrives there. Otherwise the mistake is its own.
    """

    def __init__(self, analysis: Analysis[Any], marks: list[Mark], vocabulary: Vocabulary, correct: Corrector) -> None:
        super().__init__(analysis)
        self._vocabulary, self._correct = vocabulary, correct
        self._places = Places(marks[0].question.subject.unit)
        self.arrived: dict[Mark, set[str]] = {}
        # By the instruction that they come before or after, in the direction in which facts flow.
        self.entering: dict[int, list[Mark]] = {}
        self.leaving: dict[int, list[Mark]] = {}
        near = "in" if analysis.forward else "out"
        for mark in marks:
            indexes, side = self.along(mark.question.subject.indexes), mark.question.stated.side
            if side == near:
                self.entering.setdefault(indexes[0], []).append(mark)
            elif side in ("in", "out") or (mark.is_wrong and isinstance(analysis, BitAnalysis)):
                self.leaving.setdefault(indexes[-1], []).append(mark)
        for each in self.entering.values():
            each.sort(key=lambda mark: not mark.question.subject.is_block)
        for each in self.leaving.values():
            each.sort(key=lambda mark: (mark.question.subject.is_block, mark.question.stated.side in ("in", "out")))

    def along(self, indexes: range) -> range:
        return indexes if self.analysis.forward else indexes[::-1]

    def through(self, block: int, value: Any) -> Any:
        entered = {}
        for index in self.along(self.graph.ranges[block]):
            for mark in self.entering.get(index, ()):
                value = self._answered(mark, value)
            entered[index] = value
            value = self.analysis.transfer(index, value)
            for mark in self.leaving.get(index, ()):
                if mark.question.stated.side in ("in", "out"):
                    value = self._answered(mark, value)
                else:
                    first = self.along(mark.question.subject.indexes)[0]
                    value = self._by_own_gen_and_kill(mark, entered[first], value)
        return value

    def _keys(self, value: Any) -> set[str]:
        return set(self._vocabulary.keyed(self._places.facts(self.analysis.facts(value))))

    def _answered(self, mark: Mark, value: Any) -> Any:
        self.arrived[mark] = keys = self._keys(value)
        given = set(mark.given or ())
        return self._correct(value, keys - given, given - keys)

    def _by_own_gen_and_kill(self, mark: Mark, entered: Any, value: Any) -> Any:
        assert isinstance(self.analysis, BitAnalysis)
        subject = mark.question.subject
        sets = dict(zip(("gen", "kill"), map(self._keys, self.analysis.table_entry(subject.indexes)), strict=True))
        for other in self.leaving[self.along(subject.indexes)[-1]]:
            if other.question.subject == subject and other.question.stated.side in sets:
                sets[other.question.stated.side] = set(other.given or ())
        result = sets["gen"] | (self._keys(entered) - sets["kill"])
        return self._correct(value, mark.mistakes - result, mark.mistakes & result)


def _find_slips(marks: list[Mark], analysis: Analysis[Any], vocabulary: Vocabulary) -> None:
    """For the answers on one analysis of one function."""
    marks = [mark for mark in marks if mark.given is not None]
    wrong = [mark for mark in marks if mark.is_wrong]
    correct = _corrector_for(analysis, Places(wrong[0].question.subject.unit)) if len(wrong) > 1 else None
    if correct is None:
        return
    equations = _WithAnswers(analysis, marks, vocabulary, correct)
    try:
        solve(analysis, equations)
    except TaclsError:  # made-up values need not settle
        return
    for mark in wrong:
        if mark in equations.arrived:
            mark.inherited = mark.mistakes - (equations.arrived[mark] ^ set(mark.given or ()))
            mark.status = FOLLOWS if mark.inherited == mark.mistakes else WRONG
    turn = {block: position for position, block in enumerate(equations.order)}
    wrong.sort(key=lambda mark: _position(mark, equations, turn))
    for mark in (mark for mark in wrong if mark.inherited):
        mark.slip = _nearest_slip(mark, equations)
        if mark.slip is None:  # the mistake goes round a loop, so the first answer that has it stands for all
            mark.is_only_consistent, mark.inherited, mark.status = mark.status == FOLLOWS, set(), WRONG


def _position(mark: Mark, equations: _WithAnswers, turn: dict[int, int]) -> tuple[int, int, bool]:
    indexes, sign = equations.along(mark.question.subject.indexes), 1 if equations.analysis.forward else -1
    is_entering = mark in equations.entering.get(indexes[0], ())
    return turn[equations.graph.block_of[indexes[0]]], sign * indexes[0 if is_entering else -1], not is_entering


def _nearest_slip(mark: Mark, equations: _WithAnswers) -> Mark | None:
    """Searches against the flow of facts. In a set, a mistake can come only from a mistake about the same fact."""
    graph, forward = equations.graph, equations.analysis.forward
    are_independent = isinstance(equations.analysis, BitAnalysis)

    def upstream(index: int) -> list[Mark]:
        return [*equations.entering.get(index, ()), *equations.leaving.get(index, ())][::-1]

    start = next(at for at in equations.along(mark.question.subject.indexes) if mark in upstream(at))
    pending, seen = deque([(start, upstream(start)[upstream(start).index(mark) + 1 :])]), set[int]()
    while pending:
        index, candidates = pending.popleft()
        for other in candidates:
            own = other.mistakes - other.inherited if other.status == WRONG else set()
            if other is not mark and (own & mark.inherited if are_independent else own):
                return other
        for source in graph.before(index) if forward else graph.after(index):
            if source is not None and source not in seen:
                seen.add(source)
                pending.append((source, upstream(source)))
    return None


def marked(document: Document, questions: Iterable[Question], numbering: Numbering | None = None) -> list[Mark]:
    marks = [Mark(each, document.taught_flow(each.subject.unit)) for each in questions]
    groups: dict[tuple[Unit, Kind], list[Mark]] = {}
    for mark in marks[: limits.ANSWERS]:
        groups.setdefault((mark.question.subject.unit, mark.question.stated.kind), []).append(mark)
    for mark in marks[limits.ANSWERS :]:
        mark.problem = f"Only the first {limits.ANSWERS:,} answers of a file are checked."
    for (unit, kind), group in groups.items():
        try:
            if document.program.doubts(unit) or document.flow(unit).has_unread:
                raise TaclsError("The function has an error, so its sets are not known.")
            if any(_spoils_its_line(document, mark.question) for mark in group):
                raise TaclsError(f"An answer is not in a comment. Put {document.program.comment} before its 'expect'.")
            _mark_all(unit, kind, group, numbering)
        except TaclsError as error:
            for mark in group:
                mark.problem = str(error)
    return marks


def _spoils_its_line(document: Document, question: Question) -> bool:
    """With no comment mark, an answer may be read as operands. Or its whole line may be skipped as a heading."""
    (unit, indexes, _), (line, column) = question.subject, question.stated.span[:2]
    if question.stated.has_comment_mark:
        return False
    spans = [unit.span(index) for index in indexes]
    is_beside_code = len(re.findall(r"\w+", document.source.lines[line][:column])) > 1  # the one word is `expect`
    is_skipped = is_beside_code and not any(span.end_line == line for span in spans)
    return is_skipped or any(span.contains(line, column) for span in spans)


def _mark_all(unit: Unit, kind: Kind, marks: list[Mark], numbering: Numbering | None) -> None:
    flow, places = marks[0].flow, Places(unit)
    vocabulary, result = Vocabulary(unit, flow, kind, numbering), result_of(flow, kind)
    for mark in marks:
        checkpoint()
        subject, stated = mark.question
        sets = result.around(subject.indexes) if stated.side in ("in", "out") else result.gen_kill(subject.indexes)
        mark.right = vocabulary.keyed(places.facts(sets[stated.side in ("out", "kill")]))
        if is_blank(stated.text):
            mark.status = UNANSWERED
            continue
        try:
            given = vocabulary.read(stated.text)
            mark.given = given if given.keys() == mark.right.keys() else vocabulary.read_forgivingly(stated.text)
        except Unreadable as reason:
            mark.problem = str(reason)
        mark.not_understood = [key for key in mark.extra if not vocabulary.is_understood(key)]
        mark.status = WRONG if mark.problem or mark.mistakes else RIGHT
    if issubclass(kind, Analysis):
        _find_slips(marks, equations_of(flow, kind, "slip"), vocabulary)
