"""Puts the flattened functions of a program together, with a heading and with what must run before main."""

from tacls.read.document import Document
from tacls.read.front_end import Parsed
from tacls.represent.ir.edits import New
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Function, Program
from tacls.transform.to_tac.cell_types import fits_cells
from tacls.transform.to_tac.flatten import Flattener
from tacls.transform.to_tac.in_bytes import AsWritten, InBytes, global_memory, needs_zeros
from tacls.transform.to_tac.in_cells import InCells
from tacls.transform.to_tac.listing import COUNTS_BYTES, Listing, Names, Routine


def flattened(document: Document) -> Listing:
    program, form = document.program, _form_of(document.program)
    functions, counts_bytes = [unit.function for unit in document.units], form in (InBytes, AsWritten)
    taken = (
        name for each in functions for name in (each.name, *each.names, *each.labels, *each.open_exits, *each.globals)
    )
    names = Names(taken, program.language, counts_bytes)
    heading = [COUNTS_BYTES + ", zeros" * needs_zeros(program)] if counts_bytes else _directives(program)
    heading += _inputs_and_outputs(program, names) + _globals(program, names, counts_bytes)
    flatteners = [form(program, document.flow(unit), names) for unit in document.units]
    routines = [flattener.routine() for flattener in flatteners]
    heading += [f"global {name}" for flattener in flatteners for name in flattener.statics()]
    first = global_memory(program, names) if form is InBytes else []
    if first := first + [new for flattener in flatteners for new in flattener.first_values()]:
        routines[:0] = [] if routines and routines[0].name == TOP else [Routine(TOP, [], [])]
        routines[0].body[:0] = first
    is_before_main = program.start[-1:] == ["main"] and routines[0].name == TOP
    if is_before_main and any(new.kind is not Kind.DECLARE for new in routines[0].body):
        routines[0].body.extend(_call_of_main(program.functions["main"], names))
    return Listing(heading, routines)


def _form_of(program: Parsed) -> type[Flattener]:
    if not program.context.semantics.typed_memory:
        return Flattener
    if program.language == "tac":
        return AsWritten
    return InCells if fits_cells(program) else InBytes


def _directives(program: Program) -> list[str]:
    semantics = program.context.semantics
    lines = [f"# int-bits: {semantics.bits}"] if semantics.bits != 64 else []
    lines += ["# print-style: bril"] if semantics.fixed_decimals else []
    return lines + (["# addresses: numbers"] if semantics.numbered_memory else [])


def _inputs_and_outputs(program: Program, names: Names) -> list[str]:
    lines: list[str] = []
    for function in (unit.function for unit in program.units if [unit.function.name] == program.start[-1:]):
        inputs, outputs = (", ".join(names.of[name] for name in each) for each in (function.inputs, function.outputs))
        is_stated = outputs or (function.name == TOP and not function.open_ended and Kind.PRINT not in function.kinds)
        lines += [f"# inputs: {inputs}"] * bool(inputs) + [f"# outputs: {outputs}".rstrip()] * bool(is_stated)
    return lines


def _globals(program: Program, names: Names, counts_bytes: bool) -> list[str]:
    lines = [f"VTable {name} = {', '.join(methods)} ;" for name, methods in program.tables.items()]
    for name in sorted(program.context.globals - program.sizes.keys() - program.tables.keys()):
        if counts_bytes and name in program.context.addressed_globals:
            lines.append(f"global {names.address_of[names.of[name]]}")
        else:
            lines.append(f"global {'float ' * isinstance(program.initial.get(name), float)}{names.of[name]}")
    return lines


def _call_of_main(main: Function, names: Names) -> list[New]:
    """The top level passes its result on. Only a jump lets the run give main its arguments."""
    if main.params:
        return [New(Kind.GOTO, targets=("main",))]
    if not any(instr.kind is Kind.RETURN and instr.args for instr in main.instrs):
        return [New(Kind.CALL, name="main")]
    result = names.numbered("t")
    return [New(Kind.CALL, result, name="main"), New(Kind.RETURN, args=(result,))]
