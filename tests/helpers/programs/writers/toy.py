"""Writes a program as C."""

from tests.helpers.programs.expressions import bare
from tests.helpers.programs.statements import Assign, Block, Declare, If, Jump, Label, Loop, Print
from tests.helpers.programs.types import Array, Pointer, scalar_in, sizes_of

_LOOPS = {  # the lines before the body, its head, and the lines after it
    "for": ([], "for (int {i} = 0; {i} < {bound}; {next})", []),
    "outer for": (["int {i};"], "for ({i} = 0; {i} < {bound}; {next})", []),
    "while": (["int {i} = 0;"], "while ({i}++ < {bound})", []),
    "do": (["int {i} = 0;"], "do", ["while (++{i} < {bound});"]),
    "goto": (["int {i} = 0;"], "again{i}:", ["if (++{i} < {bound}) goto again{i};"]),
}


def _declared(variable):
    sizes = [f"[{size}]" for size in sizes_of(variable.type)]
    if isinstance(variable.type, Pointer):  # toy has pointers only as parameters
        sizes[0] = "[]"
    return f"{scalar_in(variable.type).name} {variable}{''.join(sizes)}"


def _braced(head, body, dice):
    return [f"{head} {{".lstrip(), *("    " + line for each in body for line in _lines(each, dice)), "}"]


def _under(head, body, dice):
    """The body of an `if` or a loop. One statement may do without braces."""
    if len(body) != 1 or isinstance(body[0], Declare | Loop | str) or dice.chance(0.4):
        return _braced(head, body, dice)
    first, *rest = _lines(body[0], dice)
    return [f"{head} {first}", *rest] if dice.chance(0.5) else [head, *("    " + line for line in (first, *rest))]


def _lines(statement, dice):
    match statement:
        case str():
            return [statement]
        case Declare(variable, None):
            return [f"{_declared(variable)};"]
        case Declare(variable, value) if isinstance(variable.type, Array):
            return [f"{_declared(variable)} = {{1, {value}}};"]
        case Declare(variable, value) if dice.chance(0.2):
            return [f"{_declared(variable)};", f"{variable} = {bare(value)};"]
        case Declare(variable, value):
            return [f"{_declared(variable)} = {bare(value)};"]
        case Assign(place, value):
            return [f"{place} = {bare(value)};"]
        case Print(value):
            return [f'printf("%.17g\\n", {bare(value)});' if value.type.kind == "float" else f"print({bare(value)});"]
        case If(test, then, otherwise):
            lines = _under(f"if ({bare(test)})", then, dice)
            return lines if otherwise is None else lines + _under("else", otherwise, dice)
        case Loop(form, i, bound, step, body):
            before, head, after = _LOOPS["outer for" if form == "for" and dice.chance(0.3) else form]
            parts = {"i": i, "bound": bound, "next": f"{i}++" if step == 1 else f"{i} += {step}"}
            lines = [line.format(**parts) for line in before] + _under(head.format(**parts), body, dice)
            return lines + [line.format(**parts) for line in after]
        case Block(body, head):
            return _braced(head, body, dice)
        case Label(name):
            return [f"{name}:"]
        case Jump("exit", status):
            return [f"exit({bare(status)});"]
        case Jump(word, operand):
            return [f"{word};" if operand is None else f"{word} {bare(operand)};"]
    return [f"{statement};"]


def write_toy(program, dice):
    lines, headers = [line for each in program.globals for line in _lines(each, dice)], []
    for name, result, params, _ in program.functions:
        listed = ", ".join(map(_declared, params)) or "void"
        headers.append(f"{'static ' * dice.chance(0.3)}{result.name if result else 'void'} {name}({listed})")
    if len(headers) > 1 or dice.chance(0.2):
        lines += [f"{header};" for header in headers]
    headers.append(dice.pick(["int main()", "int main(void)"]))
    for header, function in zip(headers, [*program.functions, program.main], strict=True):
        lines += _braced(header, function.body, dice)
    return "\n".join(lines) + "\n"
