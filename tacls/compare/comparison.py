"""Compares two programs: it chooses what to run, tries the given inputs, searches, and asks z3 if it is there."""

import re
from collections.abc import Callable, Mapping, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from tacls.analyse.shared.call_summary import BEYOND_SUMMARIES
from tacls.compare.running.declarations import Declaration
from tacls.compare.running.differences import has_result
from tacls.compare.running.interface import instructions, reached_from
from tacls.compare.running.pair import SEES_ADDRESSES, Pair, Tried
from tacls.compare.running.runner import Runner
from tacls.compare.running.trial import ARGUMENT, LINE, WIDER, Item, Trial
from tacls.compare.search import Proof, Search
from tacls.read.document import Document
from tacls.represent.interpreter.given import name_and_cell, require_variables, settable_names
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Kind
from tacls.represent.ir.library import VOLATILE
from tacls.represent.ir.program import TOP, Program
from tacls.represent.ir.storage import addressed_names
from tacls.represent.text.searching import LineSearch
from tacls.support import limits
from tacls.support.caching import lazy
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import listed, plural, unknown

DIFFERS, PROVED, NOT_FOUND = "differs", "proved", "no-difference-found"
_FEWEST_RUNS = 100  # for one function of many
_CALLS_IN_A_ROW = 3
_ARGUMENTS_COMMENT = re.compile(r"\s*#\s*ARGS:(.*)")  # Bril's benchmarks say in this way how to run them
_NUMBERS = {"int": re.compile(r"-?\d{1,40}", re.ASCII), "float": re.compile(r"-?\d*\.\d+(e-?\d+)?", re.ASCII)}
SIDES = ("BEFORE", "AFTER")


class Options(NamedTuple):
    inputs: Sequence[str] = ()  # each is the whole input of one run
    arguments: Sequence[str] = ()
    fixed: Mapping[str, str] = {}
    function: str | None = None
    runs: int = limits.COMPARED_RUNS
    seed: int = 0
    max_steps: int | None = None
    may_prove: bool = True


def has_z3() -> bool:
    return find_spec("z3") is not None


class Part:
    """The comparison of the whole programs, or of one function that runs on its own."""

    def __init__(self, pair: Pair, options: Options, runs: int) -> None:
        self.pair = pair
        self.search = search = Search(pair, runs, options.seed, options.max_steps)
        self.proof: Proof | None = None
        self.given_runs: list[Tried] = []
        arguments = () if pair.interface.has_command_line else options.arguments
        self._run_each([_trial(pair, arguments, text) for text in options.inputs or [""] * bool(arguments)])
        hinted = [] if self.given_runs or search.is_over else _hinted_trials(pair)
        for trial in hinted:  # one may take long, and a quick search may make it needless
            search.run_suggested(trial)
        search.explore(0.2)
        if not search.is_over and options.may_prove and has_z3():
            from tacls.compare.proving.prover import prove

            self.proof = prove(search)
        search.explore(0.2 if self.verdict == PROVED else 1)
        self._run_each(hinted)
        search.finish_long_runs()
        search.cut_inputs_short()

    def _run_each(self, trials: list[Trial]) -> None:
        for trial in trials:
            if not self.search.is_over:
                self.given_runs.append(self.search.run_given(trial))

    @property
    def verdict(self) -> str:
        if self.search.found:
            return DIFFERS
        is_proved = self.search.takes_no_input or (self.proof and self.proof.is_complete)
        return PROVED if is_proved and self.search.runs and not self.gap else NOT_FOUND

    @lazy
    def gap(self) -> str:
        return _why_nothing_is_proved(self.search)

    @property
    def shows_anything(self) -> bool:
        """Whether a run that counts had anything to get wrong."""
        pair, contract = self.pair, self.pair.contract
        assigned = {instr.dest for instr in instructions(pair.before.program) if instr.kind is not Kind.DECLARE}
        has_results = contract.outputs or not assigned.isdisjoint(contract.kept)
        lasting = (pair.before.lasting[name] for name in contract.lasting)
        changes_globals = any(each.is_used and each.may_change for each in lasting)
        return bool(self.search.runs and (self.search.saw_a_result or has_results or changes_globals))

    @property
    def counted_runs(self) -> list[Tried]:
        """Those whose instructions are counted: the user's own, or else the ones that each reached something new."""
        return [tried for tried in self.given_runs if tried.after] or self.search.samples


class Comparison:
    def __init__(
        self, before: Document, after: Document, options: Options, on_progress: Callable[[str], object] = len
    ) -> None:
        self.before, self.after, self.options = before, after, options
        for document in (before, after):
            document.program.require_runnable("compare")
            document.program.require_readable()
        known_to_after = settable_names(after.program)
        require_variables(
            before.program, (each for each in options.fixed if name_and_cell(each)[0] not in known_to_after)
        )
        self.parts: list[Part] = []
        self.missing_functions: list[str] = []
        self.doubt = _why_nothing_is_sure(before, after)
        if self.doubt:
            return
        functions, self.missing_functions = _entries(before.program, after.program, options.function)
        runs = max(options.runs // len(functions), min(options.runs, _FEWEST_RUNS))
        for function in functions:
            on_progress(function or "running both")
            self.parts.append(
                part := Part(Pair(before, after, function, options.fixed, words=options.arguments), options, runs)
            )
            if part.pair.shared.unmatched and not part.search.found:
                self._try_calls_in_a_row(function, runs)
            if self.parts[-1].search.found:
                break

    def _try_calls_in_a_row(self, function: str | None, runs: int) -> None:
        """Where the programs remember things in different ways, only a later call can show that one is wrong."""
        pair = Pair(self.before, self.after, function, self.options.fixed, _CALLS_IN_A_ROW)
        part = Part(pair, self.options._replace(may_prove=False), min(runs, _FEWEST_RUNS))
        if part.search.found:
            self.parts.append(part)

    @property
    def has_compared(self) -> bool:
        return any(part.search.found or part.shows_anything for part in self.parts)

    @property
    def verdict(self) -> str:
        verdicts = {part.verdict for part in self.parts}
        if DIFFERS in verdicts:
            return DIFFERS
        return PROVED if verdicts == {PROVED} and self.has_compared and not self.missing_functions else NOT_FOUND

    @property
    def runs(self) -> int:
        return sum(part.search.runs for part in self.parts)


def _entries(before: Program, after: Program, chosen: str | None) -> tuple[list[str | None], list[str]]:
    """What to run, where None is the whole program, and the functions that would be run if AFTER had them.

    Without `main`, the functions that nothing calls are what a file offers.
    """
    if chosen is not None:
        for side, program in zip(SIDES, (before, after), strict=True):
            if chosen not in program.functions:
                raise TaclsError(f"{side}: {unknown('function', chosen, program.functions)}")
        return [None if chosen == TOP else chosen], []
    if "main" in before.start and after.units and not after.start:
        raise ProgramError("AFTER has nothing to run: no function main, and no code outside functions")
    called = _called(before)
    if "main" in (*before.start, *called) or not before.units:
        return [None], []
    offered = [name for name in reversed(before.functions) if name != TOP and name not in called]
    covered = reached_from(before, [TOP, *offered])
    offered += [name for name in reversed(before.functions) if name not in covered]  # they only call each other
    shared: list[str | None] = [name for name in offered if name in after.functions]
    if TOP in before.start or (before.start and after.start and not shared):
        shared.insert(0, None)
    if not shared:
        raise ProgramError("there is nothing to run: no function main, and no uncalled function that both files have")
    return shared, [name for name in offered if name not in after.functions and name not in before.start]


def _called(program: Program) -> set[str]:
    """By another function, or through a table of methods."""
    calls = ((name, instr) for name, function in program.functions.items() for instr in function.instrs)
    named = {instr.name for caller, instr in calls if instr.kind is Kind.CALL and instr.name != caller}
    return named.union(*program.tables.values())


def _item(place: str, word: str, declared: str = "") -> Item:
    by_form = next((type for type, form in _NUMBERS.items() if form.fullmatch(word)), "text")
    is_as_declared = declared in ("bool", "char") or (declared, by_form) == ("float", "int")
    return Item(place, declared if is_as_declared else by_form, word)


def _trial(pair: Pair, arguments: Sequence[str], text: str) -> Trial:
    """Where the arguments are not given apart, they are the first words of the input."""
    types, is_text = list(pair.before.arguments_given.values()), pair.interface.reads_text
    lines = text.removesuffix("\n").split("\n") if is_text and text else text.split()
    if not arguments:
        arguments, lines = lines[: len(types)], lines[len(types) :]
    elif len(arguments) != len(types):
        raise TaclsError(f"{pair.interface.last.name} takes {plural(len(types), 'argument')}, not {len(arguments)}")
    items = [_item(ARGUMENT, word, WIDER.get(type, type)) for word, type in zip(arguments, types, strict=False)]
    return (*items, *(Item(LINE, "text", line) if is_text else _item(LINE, line) for line in lines))


def _hinted_trials(pair: Pair) -> list[Trial]:
    lines = LineSearch(pair.documents[0].source.lines).texts_containing("ARGS:")
    hints = [match[1].split() for line in lines if (match := _ARGUMENTS_COMMENT.match(line))]
    hints = [[word for word in words if word != "-p"] for words in hints]  # a flag of Bril's interpreter
    wanted = len(pair.before.arguments_given) if pair.function is None else 0
    return [_trial(pair, words, "") for words in hints if words and len(words) == wanted]


def _why_nothing_is_sure(before: Document, after: Document) -> str:
    """Runs would follow one reading of the text, and its author may mean another."""
    if "main" in before.program.functions and not after.units:  # it would pass for any program that returns 0
        return "AFTER has no code"
    for side, document in zip(SIDES, (before, after), strict=True):
        program = document.program
        if program.doubt:
            return f"tacls is not sure how to read {side}: {program.doubt.reason}"
        if program.listings > 1:
            return f"{side} holds {program.listings} listings, and each needs a file of its own to be compared"
        for function, _ in program.units:
            if not function.allows_conclusions:
                where = side if function.name == TOP else f"{function.name} in {side}"
                return f"tacls is not sure how to read {where}: {function.guesses.doubt or 'its structure is unclear'}"
    strays = _stray_statements(before), _stray_statements(after)
    for side, own, other in zip(SIDES, strays, strays[::-1], strict=True):
        for text in (text for text in own if text not in other):
            return f"tacls does not know what {own[text]} of {side} means, and it may be a declaration or a heading"
    return ""


def _stray_statements(document: Document) -> dict[str, str]:
    """The unknown statements that no path leads to, each with its place. No run stops there, yet they may matter."""
    program, found = document.program, {}
    for unit in document.units:
        if unit.function.kinds.isdisjoint(NOT_UNDERSTOOD):
            continue
        flow = document.flow(unit)
        is_run = unit.function.name != TOP or TOP in program.start
        reached = set(flow.graph.search.number) if is_run else set()
        for index, instr in enumerate(flow.instrs):
            if instr.kind in NOT_UNDERSTOOD and flow.graph.block_of[index] not in reached:
                found["".join(instr.source.split())] = program.place_of(unit.span(index).line)
    return found


def _why_nothing_is_proved(search: Search) -> str:
    """Whatever z3, or the one run of programs without input, has shown."""
    pair = search.pair
    for side, document in zip(SIDES, pair.documents, strict=True):
        for instr in instructions(document.program):
            if instr.kind in NOT_UNDERSTOOD:
                return f"tacls does not know what {instr.name} does in {side}"
    if reason := _beyond_the_runs(search):
        return reason
    if search.stood_in and (exposed := _within_reach_of_a_call(search)):
        return f"{listed(sorted(search.stood_in), 3)} may read or change {listed(exposed, 3)}"
    for side, runner in zip(SIDES, (pair.before, pair.after), strict=True):
        if reason := _unknown_value(side, runner):
            return reason
    if unmatched := pair.shared.unmatched:
        names = listed(unmatched, 3)
        return f"the programs keep {names} in different ways, so {pair.function} was run only from the first values"
    has_lost_result = any(
        has_result(tried.before.outcome) and tried.after and not has_result(tried.after.outcome)
        for tried in search.samples
    )
    if has_lost_result and (names := listed(pair.after.interface.possible_results, 3)):
        return f"AFTER returns no value, but may be meant to leave one in {names}"
    if search.saw_other_exits:
        return "the programs leave the code by different jumps, which may or may not lead to the same place"
    return ""


def _beyond_the_runs(search: Search) -> str:
    """What a program of C may depend on, although it is the same in every run here."""
    pair = search.pair
    if search.saw_addresses:
        return SEES_ADDRESSES
    for runner in (pair.before, pair.after):
        interface, called = runner.interface, runner.interface.library_calls - runner.stand_ins.keys()
        if VOLATILE in interface.library_calls:
            return BEYOND_SUMMARIES[VOLATILE]
        if interface.has_command_line and any(
            {*instr.reads, *addressed_names(instr)} & {*interface.last.params} for instr in interface.last.instrs
        ):
            return "main was run with only one command line"
        if pair.contract.is_a_call and (remembering := called & {"rand", "srand", "strtok"}):
            return f"{min(remembering)} keeps a state between calls, and {pair.function} was run only from the first"
    return ""


def _unknown_value(side: str, runner: Runner) -> str:
    """A variable that may hold something else than tacls gives it."""
    functions, declarations = runner.program.functions.values(), runner.interface.declarations
    given = {*runner.shared.made_up, *runner.arrays, *runner.variables_given, *runner.fixed_names}
    reached = reached_from(runner.program, runner.interface.start)
    assigners = {function.name: {instr.dest for instr in function.instrs} for function in functions}
    for function in (each for each in functions if each.name in reached):
        for name in sorted(function.globals - given):
            if declarations.get(name, Declaration()).is_extern and name in function.names:
                return f"another file gives {name} its first value in {side}"
        for name in sorted(function.guesses.shared.intersection(function.names) - function.globals):
            if any(name in assigned for other, assigned in assigners.items() if other != function.name):
                return f"several functions of {side} use {name}, and tacls cannot tell whether it is a global"
    return ""


def _within_reach_of_a_call(search: Search) -> list[str]:
    """A function in another file can name the globals, and can call back into the functions that have statics."""
    names = set(search.pair.interface.arrays)
    for runner in (search.pair.before, search.pair.after):
        program, declarations = runner.program, runner.interface.declarations
        constants = {name for name, each in declarations.items() if each.is_const}
        names |= program.context.globals - constants - program.tables.keys()
        for function in program.functions.values():
            names |= {*function.statics, *function.guesses.shared}
    return sorted(names)
