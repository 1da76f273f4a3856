"""The memory that only one function can reach, because its address never leaves the function's own variables."""

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, is_temporary
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import Storage


def private_memory(flow: Flow) -> frozenset[str]:
    """As `Aliases` names it: `&a` for a variable's own cells, and an instruction's index for an allocation."""
    function, effects = flow.function, flow.get(Effects)
    results = set(effects.live_at_exit)
    if function.open_ended or function.guesses.kept:  # an exercise that names no result may mean any of its arrays
        results |= {name for name in function.names if not is_temporary(name)} | effects.storage.addressed
    sources: dict[str, list[str]] = {}  # where each variable may get an address from
    escaping = [*results, *effects.shared, *(f"&{name}" for name in results)]
    for index, instr in enumerate(flow.instrs):
        values = instr.args[-1:] if instr.kind is Kind.STORE else instr.args
        names = [name for value in values for name in _addresses_in(value)]
        if instr.kind in (Kind.ASSIGN, Kind.PHI, Kind.ALLOC):
            sources.setdefault(instr.dest or "", []).extend([str(index)] if instr.kind is Kind.ALLOC else names)
        elif instr.kind not in (Kind.BRANCH, Kind.FREE):
            escaping += names
    escaped: set[str] = set()
    while escaping:
        if (name := escaping.pop()) not in escaped:
            escaped.add(name)
            escaping += sources.get(name, ())
    allocations = map(str, function.indexes(Kind.ALLOC))
    return frozenset({*allocations, *(f"&{name}" for name in effects.storage.addressed)} - escaped)


def _addresses_in(expr: Expr) -> list[str]:
    """Where its value may come from, if that is an address."""
    if not isinstance(expr, Op):
        return [f"&{expr.name}"] if isinstance(expr, Address) else [expr] if isinstance(expr, str) else []
    return [] if expr.op.loads else [name for arg in expr.args for name in _addresses_in(arg)]


def scalar_reads(instr: Instr, storage: Storage) -> set[str]:
    """The variables in memory that it reads by name. To index one that has a size is not to read it."""
    if storage.addressed.isdisjoint(instr.reads):
        return set()
    groups = [(instr.args, instr.kind is Kind.STORE and len(instr.args) == 3)]
    groups += [(op.args, op.op.loads and len(op.args) == 2) for op in instr.operations]
    return {
        name
        for operands, is_indexed in groups
        for position, name in enumerate(operands)
        if isinstance(name, str) and name in storage.addressed
        if not (is_indexed and position == 0 and name in storage.sizes)
    }
