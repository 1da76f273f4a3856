"""One generated program in each language: mostly arithmetic, 8% ifs, 4% loops up to 3 deep, 10% prints."""

import random
import re
from collections.abc import Callable
from typing import NamedTuple


class Shape(NamedTuple):
    title: str
    functions: int
    lines: int  # of toy, in each function
    variables: int


SHAPES = [
    Shape("120 lines", 1, 120, 10),
    Shape("one function, 1,700 lines", 1, 1_700, 40),
    Shape("200 functions, 19,000 lines", 200, 95, 10),
    Shape("one function, 17,000 lines", 1, 17_000, 200),
]
_QUADRUPLES = [
    (r"if (\S+) (\S+) (\S+) goto (\w+)", r"(j\2, \1, \3, \4)"),
    (r"goto (\w+)", r"(j, _, _, \1)"),
    (r"(\w+) = (\S+) (\S+) (\S+)", r"(\3, \2, \4, \1)"),
    (r"(read|print|return) (\S+)", r"(\1, \2, _, _)"),
]
_BRIL = {"+": "add", "-": "sub", "*": "mul"}
# The statement that the benchmark edits. Writing `u` for its first operand causes a warning.
MARK = {"quadruples": "(+, n, v0, v0)", "toy": "v0 = n + v0;", "tac": "v0 = n + v0", "bril": "v0: int = add n v0;"}
MARK["pointers"] = MARK["toy"]
# What the variables of the toy program become, in turn, in the program with pointers. `v0` stays as it is.
_PLACES = ["v{}", "p->f{}", "s.f{}", "h->f{}", "w{}", "*q{}", "p->next->f{}", "a[{}]"]
_DEFINITIONS = ["unsigned v{}", "p->f{}", "s.f{}", "h->f{}", "long w{}", "int t{0}, *q{0} = &t{0}; *q{0}", *_PLACES[6:]]


class _Writer:
    def __init__(self, language: str, shape: Shape, seed: int) -> None:
        self.language, self.random, self.labels = language, random.Random(seed), 0
        self.names = [f"v{number}" for number in range(shape.variables)]

    def say(self, toy: str, tac: str, bril: str) -> list[str]:
        return {"toy": toy, "tac": tac, "bril": bril}[self.language].split("\n")

    def block(self, lines: int, depth: int) -> list[str]:
        text: list[str] = []
        while lines > 0:
            roll, (x, y, z) = self.random.random(), self.random.choices(self.names, k=3)
            self.labels += 1
            a, b, c = (f"L{self.labels}{suffix}" for suffix in "abc")
            size = self.random.randint(2, 9)
            if roll < 0.12 and depth < 3 and lines > size + 3:
                body, lines = self.block(size, depth + 1), lines - size - 2
                if roll < 0.08:
                    text += self.say(
                        f"if ({x} < {y}) {{",
                        f"if {x} >= {y} goto {b}",
                        f"c: bool = lt {x} {y};\nbr c .{a} .{b};\n.{a}:",
                    )
                    text += [*body, *self.say("}", f"{b}:", f".{b}:")]
                else:
                    text += self.say(
                        f"while ({x} < n) {{",
                        f"{a}: if {x} >= n goto {c}",
                        f".{a}:\nc: bool = lt {x} n;\nbr c .{b} .{c};\n.{b}:",
                    )
                    step = self.say(
                        f"{x} = {x} + 1;\n}}",
                        f"{x} = {x} + 1\ngoto {a}\n{c}:",
                        f"{x}: int = add {x} one;\njmp .{a};\n.{c}:",
                    )
                    text, lines = text + body + step, lines - 1
                continue
            op, lines = self.random.choice("+-*"), lines - 1
            if roll > 0.9:
                text += self.say(f"print({x});", f"print {x}", f"print {x};")
            else:
                text += self.say(f"{x} = {y} {op} {z};", f"{x} = {y} {op} {z}", f"{x}: int = {_BRIL[op]} {y} {z};")
        return text

    def function(self, name: str, lines: int, marked: bool) -> list[str]:
        text = self.say(
            f"int {name}(int n) {{\nint u;", f"func {name}(n)", f"@{name}(n: int): int {{\none: int = const 1;"
        )
        for each in self.names:
            text += self.say(f"int {each} = input();", f"read {each}", f"{each}: int = call @input;")
        half = (lines - len(self.names) - 6) // 2
        middle = [MARK[self.language], *self.say("print(v0);", "print v0", "print v0;")]
        text += [*self.block(half, 0), *(middle if marked else ()), *self.block(half, 0)]
        return text + self.say("return v0;\n}", "return v0\nend", "ret v0;\n}")


def _with_pointers(text: str, variables: int) -> str:
    """The same statements, on fields, on the heap, through pointers and in several widths. Products use a macro."""

    def replaced(forms: list[str]) -> Callable[[re.Match[str]], str]:
        return lambda match: forms[int(match[1]) % len(forms)].format(match[1])

    text = re.sub(r"(v\d+) \* (v\d+)", r"TIMES(\1, \2)", text)
    text = re.sub(r"int v([1-9]\d*)", replaced(_DEFINITIONS), text)
    text = re.sub(r"\bv([1-9]\d*)", replaced(_PLACES), text)
    opening = f"(int n, Node *p) {{\nint u; short a[{variables}]; Node s, *h = calloc(1, sizeof *h);"
    text = text.replace("(int n) {\nint u;", opening).replace("return v0;", "free(h); return v0;")
    fields = ", ".join(f"f{number}" for number in range(variables))
    node = f"typedef struct node {{ int {fields}; struct node *next; }} Node;"
    return f"#include <stdlib.h>\n#define TIMES(a, b) ((a) * (b))\n{node}\n{text}"


def generate(language: str, shape: Shape, seed: int = 1) -> str:
    if language == "pointers":
        return _with_pointers(generate("toy", shape, seed), shape.variables)
    if language == "quadruples":
        text = generate("tac", shape, seed)
        for statement, quadruple in _QUADRUPLES:
            text = re.sub(statement, quadruple, text)
        return text
    writer = _Writer(language, shape, seed)
    lines = ["int input(void);", "void print(int);"] if language == "toy" else []
    for number in range(shape.functions):
        lines += writer.function(f"f{number}", shape.lines, number == shape.functions // 2)
    return "\n".join(lines) + "\n"
