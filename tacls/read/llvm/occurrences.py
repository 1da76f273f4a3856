"""Where names are written. The span of each takes in its `%` or `@`."""

from collections.abc import Iterator, Mapping

from tacls.read.llvm.body import Body
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.statements import Statement
from tacls.represent.ir.program import Occurrence
from tacls.represent.text.source import span_in


def local_occurrences(body: Body, variables: Mapping[str, str], module: Module) -> Iterator[Occurrence]:
    for position, statement in enumerate(body.statements):
        for name in statement.locals:
            span, defines = body.span(position, name.range), name == statement.defines or not position
            if name.text in body.block_named:
                yield Occurrence("label", name.text, span, defines)
            elif name.text in module.types and name.text not in body.definitions:
                yield Occurrence("type", name.text, span)
            else:
                yield Occurrence("variable", variables.get(name.text, name.text), span, defines)


def shared_occurrences(statement: Statement, line: int, module: Module) -> Iterator[Occurrence]:
    """Of functions, globals and types. As in the IR, a function's name has no `@`."""
    text, declared = statement.tokens.text, statement.declaration and statement.declaration.name
    for name in statement.type_names:
        yield Occurrence("type", name.text, span_in(text, line, *name.range), name == declared)
    for name in statement.globals:
        symbol, span = module.symbols.get(name.text), span_in(text, line, *name.range)
        if symbol.kind == "function" if symbol else statement.instruction and statement.instruction.callee == name.text:
            yield Occurrence("function", name.text[1:], span, name == declared)
        else:
            yield Occurrence(
                "variable" if name.text in module.variables else "constant", name.text, span, name == declared
            )
