"""Programs that grow in one direction each. The size is roughly the number of statements."""

import re
from collections.abc import Callable
from typing import NamedTuple

from benchmarks.shapes import Shape, generate

_MAIN = {
    "tac": "func main()\nr = call f0(0)\nprint r\nend\n",
    "toy": "int main() { print(f0(0)); return 0; }\n",
    "bril": "@input: int {\nx: int = const 1;\nret x;\n}\n@main {\nx: int = const 0;\nx: int = call @f0 x;\n}\n",
}
_LLVM = {"+": "add", "-": "sub", "*": "mul", "<": "slt", ">=": "sge", "==": "eq"}


def usual(language: str, size: int) -> str:
    main = _MAIN["tac" if language == "quadruples" else language]
    return generate(language, Shape("", 1, size, 10)) + main


def long_block(size: int) -> str:
    steps = "".join(f"v{at % 7} = v{(at + 1) % 7} {'+*-'[at % 3]} v{(at + 3) % 7}\n" for at in range(size))
    return "".join(f"read v{at}\n" for at in range(7)) + steps + "print v0\n"


def many_blocks(size: int) -> str:
    diamonds = (f"if v0 == {at} goto L{at}\nv1 = v1 + v0\nL{at}: print v1\n" for at in range(size // 3))
    return "read v0\nread v1\n" + "".join(diamonds)


def many_loops(size: int) -> str:
    loops = (f"i = 0\nL{at}: t = v0 * i\nv0 = v0 + t\ni = i + 1\nif i < n goto L{at}\n" for at in range(size // 5))
    return "read v0\nread n\n" + "".join(loops) + "print v0\n"


def deep_nest(size: int) -> str:
    """One level for each 20 of the size, since no usual program nests deeper than 6."""
    levels = range(size // 20)
    heads = "".join(f"i{at} = 0\nL{at}: v0 = v0 + i{at}\n" for at in levels)
    ends = "".join(f"i{at} = i{at} + 1\nif i{at} < n goto L{at}\n" for at in reversed(levels))
    return f"read v0\nread n\n{heads}{ends}print v0\n"


def many_temporaries(size: int) -> str:
    steps = (f"t{at + 1} = t{at} + v0\n" + f"if t{at + 1} < 0 goto out\n" * (at % 10 == 0) for at in range(size))
    return "read v0\nread t0\n" + "".join(steps) + f"v0 = t{size}\nout: print v0\n"


def many_variables(size: int) -> str:
    """All are live at once."""
    names = [f"v{at}" for at in range(size // 2)]
    return "".join(f"read {name}\n" for name in names) + "".join(f"print {name}\n" for name in names)


def much_memory(size: int) -> str:
    steps = (f"p = &w{at % 5}\n*p = v0\na[{at}] = v0\nv0 = a[i]\nv0 = v0 + w0\n" for at in range(size // 5))
    return "read v0\nread i\nw0 = 0\n" + "".join(steps) + "print v0\n"


def _functions(count: int, callee: Callable[[int], int | None], called_by_main: range) -> str:
    text = ""
    for at in range(count):
        call = "" if callee(at) is None else f"v0 = call f{callee(at)}(v0)\n"
        text += f"func f{at}(n)\nv0 = n - 1\nif v0 < 0 goto L\n{call}print v0\nL: return v0\nend\n"
    calls = "".join(f"v0 = call f{at}(v0)\n" for at in called_by_main)
    return text + f"func main()\nread v0\n{calls}print v0\nend\n"


def many_functions(size: int) -> str:
    return _functions(size // 7, lambda _: None, range(size // 7))


def call_chain(size: int) -> str:
    return _functions(size // 7, lambda at: at + 1 if at + 1 < size // 7 else None, range(1))


def call_ring(size: int) -> str:
    return _functions(size // 7, lambda at: (at + 1) % (size // 7), range(1))


def toy_nest(size: int) -> str:
    levels = range(size // 20)
    heads = "".join(f"for (int i{at} = 0; i{at} < n; i{at}++) {{\nif (v0 < {at}) v0 = v0 + i{at};\n" for at in levels)
    return "int main() {\nint n = getint();\nint v0 = getint();\n" + heads + "}\n" * len(levels) + "putint(v0);\n}\n"


def toy_switch(size: int) -> str:
    """With a macro and a global for each case."""
    cases = range(size // 4)
    top = "".join(f"#define M{at} {at}\nint g{at};\n" for at in cases)
    body = "".join(f"case M{at}:\nv0 = v0 + g{at}++; break;\n" for at in cases)
    return f"{top}int main() {{\nint v0 = getint();\nswitch (v0) {{\n{body}}}\nputint(v0);\n}}\n"


def numbered(text: str) -> str:
    """As quadruples that jump to numbers. The text has one statement on each line."""
    lines = text.splitlines()
    places = {line.split(":")[0]: str(number) for number, line in enumerate(lines, 100) if ":" in line}
    rows = []
    for number, line in enumerate(lines, 100):
        match [places.get(word, word) for word in line.split(":")[-1].split()]:
            case ["if", a, test, b, "goto", target]:
                rows.append(f"{number} (j{test}, {a}, {b}, {target})\n")
            case [result, "=", a, operator, b]:
                rows.append(f"{number} ({operator}, {a}, {b}, {result})\n")
            case [word, a]:
                rows.append(f"{number} ({word}, {a}, _, _)\n")
    return "".join(rows)


def as_llvm(text: str) -> str:
    """One function of TAC as a compiler would write it, with each variable in memory."""
    lines: list[str] = []

    def value(operand: str) -> str:
        if operand.isdecimal():
            return operand
        lines.append(f"%r{len(lines)} = load i32, ptr %{operand}")
        return f"%r{len(lines) - 1}"

    for number, line in enumerate(text.splitlines()):
        label, _, statement = line.rpartition(":")
        lines += [f"br label %{label}", f"{label}:"] if label else []
        own, rest = f"%s{number}", f"next{number}"
        match statement.split():
            case ["if", a, test, b, "goto", target]:
                lines.append(f"{own} = icmp {_LLVM[test]} i32 {value(a)}, {value(b)}")
                lines += [f"br i1 {own}, label %{target}, label %{rest}", f"{rest}:"]
            case ["goto", target]:
                lines += [f"br label %{target}", f"{rest}:"]
            case [result, "=", a, operator, b]:
                lines += [f"{own} = {_LLVM[operator]} i32 {value(a)}, {value(b)}", f"store i32 {own}, ptr %{result}"]
            case ["read", result]:
                lines += [f"{own} = call i32 @getint()", f"store i32 {own}, ptr %{result}"]
            case ["print", a]:
                lines.append(f"call void @putint(i32 {value(a)})")
    body = "\n".join(lines)
    slots = "".join(f"%{name} = alloca i32\n" for name in dict.fromkeys(re.findall(r"ptr %(\w+)", body)))
    return f"declare i32 @getint()\ndeclare void @putint(i32)\ndefine void @main() {{\n{slots}{body}\nret void\n}}\n"


class Program(NamedTuple):
    extension: str
    text: Callable[[int], str]


PROGRAMS = {
    "tac": Program("tac", lambda size: usual("tac", size)),
    "toy": Program("toy", lambda size: usual("toy", size)),
    "bril": Program("bril", lambda size: usual("bril", size)),
    "llvm": Program("ll", lambda size: as_llvm("read n\n" + generate("tac", Shape("", 1, size // 4 + 6, 4)))),
    "quadruples": Program("tac", lambda size: usual("quadruples", size)),
    "long-block": Program("tac", long_block),
    "many-blocks": Program("tac", many_blocks),
    "many-loops": Program("tac", many_loops),
    "deep-nest": Program("tac", deep_nest),
    "many-temporaries": Program("tac", many_temporaries),
    "many-variables": Program("tac", many_variables),
    "much-memory": Program("tac", much_memory),
    "many-functions": Program("tac", many_functions),
    "call-chain": Program("tac", call_chain),
    "call-ring": Program("tac", call_ring),
    "toy-nest": Program("toy", toy_nest),
    "toy-switch": Program("toy", toy_switch),
    "numbered-blocks": Program("tac", lambda size: numbered(many_blocks(size))),
    "llvm-blocks": Program("ll", lambda size: as_llvm(many_blocks(size // 4))),
}
