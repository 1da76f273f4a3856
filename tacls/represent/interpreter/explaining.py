"""Says where a run stopped, and why, in the words of the program."""

from collections.abc import Mapping
from itertools import islice
from types import TracebackType

from tacls.represent.interpreter.compiler import FunctionCompiler
from tacls.represent.interpreter.faults import BadAccess
from tacls.represent.ir.expressions import Expr, Op, is_hidden, source_name
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.program import TOP, Unit
from tacls.support import limits
from tacls.support.audience import worded
from tacls.support.words import shortened


def explained(
    error: Exception, units: Mapping[str, Unit], compiled: Mapping[str, FunctionCompiler]
) -> tuple[str, int | None]:
    """The message and its line. `units` are by the file name of their Python."""
    traceback, innermost = error.__traceback__, None
    while traceback:
        code = traceback.tb_frame.f_code
        if code.co_filename in units and code.co_argcount:  # a method's wrapper has none, and no line of its own
            innermost = traceback
        traceback = traceback.tb_next
    if innermost is None:
        return str(error), None
    function, first_line = units[innermost.tb_frame.f_code.co_filename]
    own = compiled[function.name]
    index, name = own.origins[innermost.tb_lineno - 1], None
    if isinstance(error, NameError) and index is not None:
        name = next(name for name, variable in own.variables.items() if f"'{variable}'" in str(error))
        # Python 3.11 can blame the line before, where it has fused two instructions.
        later = range(index, len(function.instrs))
        index = next((at for at in later if name in function.instrs[at].reads), index)
    line = first_line + (0 if index is None else function.span(index).line)
    if isinstance(error, RecursionError):
        return f"calls are nested deeper than the limit of {limits.CALL_DEPTH:,}", line
    if name:
        how = worded(f"with --set {name}=…", f"among the arguments, as in {name}=1")
        advice = f"; give it a value {how}" if function.name == TOP else ""
        shown = "a value" if is_hidden(name) else source_name(name)
        return f"{shown} is read before it is assigned{advice}", line
    if isinstance(error, BadAccess) and index is not None and function.context.semantics.typed_memory:
        return _of_access(error, function.instrs[index], own, _failed_call(innermost, own)), line
    return str(error), line


def _failed_call(traceback: TracebackType, function: FunctionCompiler) -> str:
    """Its Python, which is all ASCII."""
    _, _, start, end = next(islice(traceback.tb_frame.f_code.co_positions(), traceback.tb_lasti // 2, None))
    return function.lines[traceback.tb_lineno - 1][start:end]


def _of_access(error: BadAccess, instr: Instr, function: FunctionCompiler, python: str) -> str:
    if load := function.accesses.get(python):
        access, pointer = _written(instr, load), _written(instr, _pointer_in(load.args[0]))
        return error.naming(access, pointer or "its pointer") if access else str(error)
    if python.startswith("store(") and instr.kind is Kind.STORE:
        pointer = _written(instr, _pointer_in(instr.args[0]))
        return error.naming("this", pointer) if pointer else str(error)
    is_library = not python.startswith("load(") and instr.kind is Kind.CALL
    return error.naming(instr.name, "") if is_library and instr.name in LIBRARY else str(error)


def _pointer_in(address: Expr) -> Expr:
    while isinstance(address, Op) and address.op.stays_inside:
        address = address.args[0]
    return address


def _written(instr: Instr, expr: Expr) -> str:
    if isinstance(expr, str) and not is_hidden(expr):
        return source_name(expr)
    place = instr.place(expr)
    return shortened(" ".join(instr.text[slice(*place)].split())) if place else ""
