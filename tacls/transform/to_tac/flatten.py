"""Turns the IR into statements with one operator each, under names that TAC can write."""

import math

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.shared.effects import Effects
from tacls.read.front_end import Parsed
from tacls.read.tac.writing.printing import declaration
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Address, Const, Expr, Op, by_value, const, is_comparison, is_hidden
from tacls.represent.ir.instructions import INDIRECT, NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import (
    ADD,
    DIV,
    MUL,
    ROW,
    SHL,
    SHR,
    SUB,
    TO_FLOAT,
    TO_FLOAT32,
    TO_INT8,
    Operator,
)
from tacls.represent.ir.program import TOP, Static
from tacls.represent.ir.storage import element, row_address
from tacls.represent.ir.types import F32
from tacls.support.caching import Memo
from tacls.support.errors import ProgramError
from tacls.transform.to_tac.listing import Names, Routine, is_declaration


class Flattener:
    """Of one function."""

    def __init__(self, program: Parsed, flow: Flow, names: Names) -> None:
        self._flow, self._function, self._names = flow, flow.function, names
        self._defined = program.functions
        has_own_scopes = program.language != "tac" and TOP in program.functions and flow.function.name != TOP
        self._top_names = program.functions[TOP].names if has_own_scopes else {}
        self._variables: Memo[str, str] = Memo(self._variable)
        self._labels: Memo[str, str] = Memo(self._label)
        self._body: list[New] = []

    def _variable(self, name: str) -> str:
        if is_hidden(name):
            return self._names.numbered(name.strip() if name.strip() in self._function.names else "t")
        if name in self._function.statics:  # TAC has only globals
            return self._names.numbered(name)
        # TAC would take a name that the top level has too for a global.
        local = name not in self._function.globals and name not in self._function.params
        return self._names.numbered(name) if local and name in self._top_names else self._names.of[name]

    def _label(self, name: str) -> str:
        """In TAC, a label that is called starts a function."""
        is_free = self._names.is_usable(name) and name not in self._defined and name not in LIBRARY
        return name if is_free else self._names.numbered("L")

    def statics(self) -> list[str]:
        return [self._variables[name] for name in self._function.statics]

    def first_values(self) -> list[New]:
        """The statements that the top level needs for this function's statics."""
        for name, static in self._function.statics.items():
            self._first_value(name, static)
        first, self._body = self._body, []
        return first

    def _first_value(self, source: str, static: Static) -> None:
        name = self._variables[source]
        if static.size is None:
            self._body.append(New(Kind.ASSIGN, name, (self._value(static.cells.get(0, static.zero)),)))
        else:
            self._body.append(New(Kind.ALLOC, name, (const(static.size), static.zero)))
            for offset, cell in static.cells.items():
                self._body.append(New(Kind.STORE, args=(name, const(offset), self._operand(cell))))

    def routine(self) -> Routine:
        flow, function, graph = self._flow, self._function, self._flow.graph
        self._prologue()
        named = {target for instr in flow.instrs for target in instr.targets}
        sources = {at for block in graph.phis for at in graph.predecessors[block]}
        for block, indexes in enumerate(graph.ranges):
            if block in sources:
                self._body.append(New(Kind.LABEL, name=self._block_label(block)))
            for index in indexes:
                instr = flow.instrs[index]
                if instr.kind is not Kind.LABEL:
                    self._instruction(instr, index)
                elif (instr.name in named or instr.name_range) and not (block in sources and index == indexes.start):
                    self._body.append(New(Kind.LABEL, name=self._labels[instr.name]))
            if graph.phis and self._body and self._body[-1].kind is Kind.LABEL:
                self._body.append(New(Kind.NOP))  # or it would share a block with the next label
        leaving = {to for at in function.jumps for to in flow.instrs[at].targets if to and to not in function.labels}
        self._body += [New(Kind.LABEL, name=self._labels[name]) for name in sorted(leaving)]
        params = [self._variables[name] for name in function.params]
        name = function.name if function.name == TOP else self._names.of[function.name]
        body, self._body = self._body, []
        return Routine(name, params[::-1] if flow.semantics.last_argument_first else params, body)

    def _block_label(self, block: int) -> str:
        if block == self._flow.graph.entry:
            return "ENTRY"
        first = self._flow.instrs[self._flow.graph.ranges[block].start]
        return self._labels[first.name if first.kind is Kind.LABEL else f" block{block}"]

    def _prologue(self) -> None:
        """What the source language does without saying so."""
        flow, function, storage = self._flow, self._function, self._flow.get(Effects).storage
        rows = {op.args[0] for instr in flow.instrs for op in instr.operations if op.op is ROW}
        for name in sorted((storage.outside - function.globals) & rows):
            self._body.append(New(Kind.DECLARE, name=f"declare {self._variables[str(name)]}[1]"))
        for name, type in function.param_types.items() if function.name == "main" else ():
            if type == "float":
                self._body.append(New(Kind.ASSIGN, self._variables[name], (Op(TO_FLOAT, (self._variables[name],)),)))
        if flow.semantics.starts_at_zero:
            given = {*function.params, *function.globals, *storage.sizes}
            zeroed = sorted(flow.get(Initialization).maybe_unassigned - given)
            self._body += [New(Kind.ASSIGN, self._variables[name], (const(0),)) for name in zeroed]

    def _operand(self, expr: Expr) -> Expr:
        value = self._value(expr)
        return self._saved(value.op, *value.args) if isinstance(value, Op) else value

    def _value(self, expr: Expr) -> Expr:
        """With at most one operator."""
        if isinstance(expr, Address):
            return Address(self._variables[expr.name])
        if not isinstance(expr, Op):
            return self._variables[expr] if isinstance(expr, str) else self._literal(by_value(expr))
        if expr.op is ROW:
            return self._value(row_address(expr))
        args = element(*expr.args) if expr.op.loads and len(expr.args) == 2 else expr.args
        op, operands = expr.op.untyped, tuple(map(self._operand, args))
        if op.opcode is Opcode.KEEP:
            return operands[0]
        if expr.op.type == F32 and op in (ADD, SUB, MUL, DIV):
            return Op(TO_FLOAT32, (self._saved(op, *operands),))
        if op is TO_INT8:  # the shifts copy its sign into the upper bits
            unused = const(self._flow.semantics.bits - 8)
            return Op(SHR, (self._saved(SHL, operands[0], unused), unused))
        return Op(op, operands)

    def _literal(self, literal: Expr) -> Expr:
        """TAC has no word for an infinity or a NaN."""
        value = literal.value if isinstance(literal, Const) else None
        if not isinstance(value, float) or math.isfinite(value):
            return literal
        return Op(DIV, (const(0.0 if math.isnan(value) else math.copysign(1.0, value)), const(0.0)))

    def _saved(self, op: Operator, *operands: Expr) -> str:
        self._body.append(New(Kind.ASSIGN, name := self._names.numbered("t"), (Op(op, operands),)))
        return name

    def _instruction(self, instr: Instr, index: int) -> None:
        kind, dest, args = instr.kind, instr.dest and self._variables[instr.dest], instr.args
        if kind in NOT_UNDERSTOOD:
            raise ProgramError(f"{self._function.name} uses the operation {instr.name}, which TAC does not have")
        if kind is Kind.DECLARE:
            self._declare(instr)
        elif kind is Kind.NOP and args:  # it only marks what a constant expression needs
            return
        elif kind is Kind.PHI:
            self._phi(instr, index)
        elif kind is Kind.CALL:
            self._call(instr, dest)
        else:
            args = (*element(*args[:2]), args[2]) if kind is Kind.STORE and len(args) == 3 else args
            whole = kind is Kind.ASSIGN or (kind is Kind.BRANCH and is_comparison(args[0]))
            targets = tuple(target and self._labels[target] for target in instr.targets)
            self._body.append(New(kind, dest, tuple(map(self._value if whole else self._operand, args)), targets))
        if dest and kind in (Kind.READ, Kind.CALL) and instr.type and self._flow.semantics.mixed:
            self._body.append(New(Kind.ASSIGN, dest, (Op(instr.conversion, (dest,)),)))

    def _declare(self, instr: Instr) -> None:
        if instr.count is not None:
            keyword = "global_dec" if instr.type else "dec"
            slack = self._flow.semantics.read_slack
            note = f"  # {instr.count}, and room to read past the end as C-- programs may" * bool(slack)
            self._body.append(New(Kind.DECLARE, name=f"{keyword} {instr.name} {instr.count + slack}{note}"))
        elif instr.type is not None:
            is_house = is_declaration(instr.source) and self._variables[instr.name] == instr.name
            text = instr.source if is_house else declaration(instr, self._variables[instr.name])
            self._body += [] if New(Kind.DECLARE, name=text) in self._body[-1:] else [New(Kind.DECLARE, name=text)]

    def _phi(self, instr: Instr, index: int) -> None:
        graph, dest = self._flow.graph, self._variables[instr.dest or ""]
        positions = {at: graph.phi_operand(index, at) for at in graph.predecessors[graph.block_of[index]]}
        incoming = {self._block_label(at): instr.args[n] for at, n in positions.items() if n is not None}
        args = tuple(map(self._value, incoming.values()))
        self._body.append(New(Kind.PHI if args else Kind.UNDEF, dest, args, tuple(incoming)))

    def _call(self, instr: Instr, dest: str | None) -> None:
        defined = instr.name in self._defined
        name = self._names.of[instr.name] if defined or not instr.name.isidentifier() else instr.name
        if instr.name == INDIRECT and instr.count is None:
            self._body.append(New(Kind.CALL, dest, name=f"{INDIRECT} {self._operand(instr.args[0])}", type="stack"))
        elif instr.args or instr.count == 0:
            args = tuple(map(self._operand, instr.args))
            reversed_ = defined and self._flow.semantics.last_argument_first
            self._body.append(New(Kind.CALL, dest, args[::-1] if reversed_ else args, name=name))
        else:
            count = "" if instr.count is None else f", {instr.count}"
            self._body.append(New(Kind.CALL, dest, name=f"call {name}{count}", type="stack"))
