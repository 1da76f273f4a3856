"""What a proof takes for granted. Each sentence is listed only where the programs have what it speaks of."""

from collections.abc import Iterator

from tacls.compare.comparison import Comparison, Part
from tacls.compare.doubts import SIDES
from tacls.compare.running.interface import instructions
from tacls.compare.running.runner import Runner
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import MATH
from tacls.represent.ir.operators import DIV, REM, SHL, SHR
from tacls.represent.ir.program import TOP
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import Pointer
from tacls.support.words import listed

_MOST_NAMES = 8


def assumptions(comparison: Comparison) -> list[str]:
    first = comparison.parts[0].pair
    made_up = {name for part in comparison.parts for name in part.pair.shared.made_up}
    found = [*_about_input(comparison), *_about_calls(comparison), *_about_numbers(first.before, first.after)]
    for part in comparison.parts:
        found += _about_results(part)
    for side, runner, document in zip(SIDES, (first.before, first.after), first.documents, strict=True):
        found += _about_toy(runner) if document.language == "toy" else ()
        found += _about_tac(side, runner, made_up) if document.language == "tac" else ()
    return list(dict.fromkeys(found))


def _names(names: set[str] | frozenset[str]) -> str:
    return listed(sorted({source_name(name) for name in names if not is_hidden(name)}), _MOST_NAMES)


def _about_input(comparison: Comparison) -> Iterator[str]:
    parts, program = comparison.parts, comparison.before.program
    if not all(part.search.takes_no_input for part in parts):
        yield "BEFORE has no fault, such as a division by zero. Nothing is proved for an input on which it has one."
        if parts[0].pair.interface.library_calls & {"assert", "abort"}:
            yield "A failed assert, or a call of abort, counts as such a fault."
    if any(part.proof and part.proof.reads_input for part in parts):
        yield "The input holds only integers, and does not end while a program still reads."
    if any(part.pair.before.variables_given or part.pair.before.arrays for part in parts):
        yield "The variables and arrays that BEFORE does not set up hold integers, the same in both programs."
    if any(instr.kind is Kind.CHOOSE for instr in instructions(program)):
        yield "Both programs make the same choices, in the same order, at jumps that have no test."
    if fixed := comparison.options.fixed:
        yield f"Every run has {listed([f'{name}={text}' for name, text in fixed.items()])}."
    if arrays := {name for part in parts if len(part.pair.contract.arrays) > 1 for name in part.pair.contract.arrays}:
        yield f"The arrays {_names(arrays)} do not overlap."


def _about_calls(comparison: Comparison) -> Iterator[str]:
    parts = comparison.parts
    alone = [part.pair.function for part in parts if part.pair.function]
    if alone and comparison.before.program.functions.keys() - {TOP, *alone}:
        yield f"Other code calls only {listed(alone, _MOST_NAMES)}. The other functions count only as part of that."
    if made_up := {name for part in parts for name in part.pair.shared.made_up}:
        yield f"A call starts with any values in {_names(made_up)}, but with the same ones in both programs."
    if constant := {name for part in parts for name in part.pair.shared.constant}:
        yield f"No other file assigns {_names(constant)} in AFTER."
    if undefined := {name for part in parts for name in part.search.stood_in}:
        yield f"A call of {_names(undefined)} returns, reads no input, and uses no variable or function of yours."


def _about_numbers(before: Runner, after: Runner) -> Iterator[str]:
    old, new = (runner.program.context.semantics.bits for runner in (before, after))
    width = f"{old} bits in both programs" if old == new else f"{old} bits in BEFORE and {new} in AFTER"
    yield f"Integers have {width}, and wrap round when they overflow."
    instrs = [instr for runner in (before, after) for instr in instructions(runner.program)]
    operators = {op.op.untyped for instr in instrs for op in instr.operations}
    if operators & {DIV, REM}:
        yield "Integer division rounds towards zero."
    if operators & {SHL, SHR}:
        yield "A shift count is taken modulo the number of bits, and >> keeps the sign."
    called = before.interface.library_calls | after.interface.library_calls
    if functions := {name for name in called if name in MATH or name.removesuffix("f") in MATH}:
        yield f"Your library computes {_names(functions)} to the same last digit as tacls does."


def _about_results(part: Part) -> Iterator[str]:
    pair, last = part.pair, part.pair.interface.last
    if pair.contract.by_words:
        yield "Spaces and line breaks in the output do not matter, nor how truth values and floats are written."
    sides = zip(pair.documents, (last, pair.after.interface.last), strict=True)
    if pair.contract.is_a_call and any(side.language == "tac" and Kind.HALT in own.kinds for side, own in sides):
        yield f"It does not matter whether {last.name} halts or returns."
    variables = (tried.before.variables for tried in part.search.samples)
    if any(isinstance(each.get(name), Pointer) for each in variables for name in pair.contract.kept):
        yield "Of an array or a pointer that is left in a variable, only the contents matter, and not the address."
    has_output = any(tried.before.output for tried in part.search.samples)
    assigned = {instr.dest for instr in last.instrs if instr.dest and not pair.interface.is_no_result(instr.dest)}
    is_fragment = last.name == TOP and not pair.interface.is_a_library
    others = (assigned if is_fragment else assigned & last.guesses.kept) - {*pair.contract.variables(has_output)}
    if names := _names(others):
        yield f"No later code uses what BEFORE leaves in {names}."


def _about_toy(runner: Runner) -> Iterator[str]:
    if any(instr.dest and instr.kind in (Kind.CALL, Kind.READ) for instr in instructions(runner.program)):
        yield "Where C leaves the order open, operands and arguments are evaluated from left to right."


def _about_tac(side: str, runner: Runner, made_up: set[str]) -> Iterator[str]:
    program, functions = runner.program, runner.program.functions.values()
    zeroed = {name for storage in map(Storage, functions) for name in (*storage.sizes, *storage.outside)}
    zeroed = zeroed.union(program.context.globals) - program.tables.keys() - made_up
    if program.context.semantics.byte_addresses:
        yield f"The variables and the memory of {side} start at zero."
    elif names := _names(zeroed - runner.arrays.keys() - runner.variables_given.keys()):
        yield f"In {side}, the first value of {names} is zero."
    if any(instr.kind is Kind.STORE for instr in instructions(program)):
        yield f"In {side}, a store changes only the cell at its own offset, however many bytes a value takes."
    if names := _names({name for function in functions for name in function.guesses.shared - function.globals}):
        yield f"In {side}, no other function or code uses {names}."
    if any(function.guesses.entries for function in functions):
        yield f"No other code jumps into the middle of {side}."
    if any(Kind.FREE in function.kinds for function in functions):
        yield "Memory that is never freed does not matter."
