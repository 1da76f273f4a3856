"""Long blocks of sums, products and copies over a few variables, so that there is much to cancel and to reorder."""

import random
import re

_NUMBERS = [1, 1, 2, 2, 3, 5, 0, 2**31 - 1]
_OPCODES = {"+": "add", "-": "sub", "*": "mul"}


class _Writer:
    """Writes statements that are both three-address code and C, apart from jumps."""

    def __init__(self, seed, language):
        self.random, self.language = random.Random(seed), language
        self.chance = lambda p: self.random.random() < p
        self.pick = self.random.choice
        self.inputs = ["a", "b", "c", "d"][: self.random.randint(2, 4)]
        self.names = self.inputs + ["g"] * (language != "bril" and self.chance(0.4))
        families = ["+", "+-", "+-", "+-", "*", "+-*", "+-*"] + ["^", "&|", "+^"] * (language != "bril")
        self.operators = self.pick(families)
        self.addresses = language == "tac" and self.operators == "+-" and self.chance(0.4)
        self.floats = language != "bril" and self.operators == "+-*" and self.chance(0.3)
        self.temporaries, self.labels = [], 0

    def operand(self):
        if self.chance(0.2):
            return str(self.pick(_NUMBERS))
        return self.pick(self.names + self.temporaries[-3:] * self.chance(0.3))

    def tree(self, size, lines):
        """The text of one operation. Its operands are computed by statements that are added to `lines`."""
        on_left = self.random.randint(0, size - 1) if self.chance(0.4) else size - 1
        left, right = (self.subtree(part, lines) for part in (on_left, size - 1 - on_left))
        return f"{left} {self.pick(self.operators)} {right}"

    def subtree(self, size, lines):
        if size == 0:
            return self.operand()
        text = self.tree(size, lines)
        if self.language == "toy" and self.chance(0.5):
            return f"({text})"
        name = self.pick(self.names) if self.chance(0.15) else self.temporary()
        lines.append(f"{name} = {text}")
        lines += self.interruption() if self.chance(0.15) else []
        return name

    def temporary(self):
        self.temporaries.append(f"t{len(self.temporaries) + 1}")
        return self.temporaries[-1]

    def interruption(self):
        name = self.pick(self.names)
        choices = [f"{name} = {self.tree(1, [])}"] * 3 + [f"{name} = {self.operand()}", f"print({name})"]
        if self.language != "bril":
            choices += [f"{name} = f({self.operand()})", f"v[1] = {name}", f"{name} = v[1]"]
        if self.language == "tac":
            choices += [f"{name} = {self.operand()} / {self.operand()}", f"{name} = -{self.pick(self.names)}"]
        return [self.pick(choices)]

    def statements(self):
        lines, roll, name = [], self.random.random(), self.pick(self.names)
        if roll < 0.1:
            inner, scaled, (first, factor, last) = self.temporary(), self.temporary(), self.random.sample(_NUMBERS, 3)
            lines = [f"{inner} = {self.pick(self.names)} {self.pick('+-')} {first}", f"{scaled} = {inner} * {factor}"]
            return [*lines, f"{name} = {scaled} {self.pick('+-')} {last}"]
        if roll < 0.6:
            value = self.tree(self.random.randint(1, 5), lines)
            return [*lines, f"{name} = {value}", *[f"print({name})"] * self.chance(0.3)]
        if roll < 0.9:
            other = self.pick(self.names)
            value = self.tree(1, []) if roll < 0.8 else other
            between = [line for _ in range(self.random.randint(0, 3)) for line in self.interruption()]
            in_the_way = f"print({name})" if roll < 0.8 else f"{other} = {other} * {self.operand()}"
            between.insert(self.random.randint(0, len(between)), in_the_way)
            saved = self.temporary()
            use = f"{name} = {saved}" if roll < 0.8 else f"{name} = {saved} * {self.operand()}"
            return [f"{saved} = {value}", *between, use, f"print({name})"]
        return self.interruption()

    def block(self, size, depth=0):
        lines = []
        for _ in range(size):
            if depth < 2 and self.chance(0.15):
                self.labels += 1
                number, known = self.labels, len(self.temporaries)
                kind = self.pick(["if", "loop"])
                lines += [f"{kind} {number}", *self.block(self.random.randint(1, 3), depth + 1), f"end {kind} {number}"]
                del self.temporaries[known:]  # they may have no value here
            else:
                lines += self.statements()
        return lines

    def body(self):
        lines = self.block(self.random.randint(2, 7))
        return lines + [f"print({name})" for name in self.names if self.chance(0.8)]

    def tac(self):
        start = ["read n", "v[0] = 0", *(f"read {name}" for name in self.inputs)]
        if self.addresses:
            start += [f"{name} = v + {name}" for name in self.inputs if self.chance(0.6)]
        if self.floats:
            start.append("a = a * 0.1")
        if "g" in self.names:
            start = ["global g", *start, *["p = &g"] * self.chance(0.3)]
        forms = {
            r"if (\d+)": r"if n < 2 goto L\1",
            r"end if (\d+)": r"L\1:",
            r"loop (\d+)": r"i\1 = 0\nL\1:",
            r"end loop (\d+)": r"i\1 = i\1 + 1\nif i\1 < n goto L\1",
            r"print\((\w+)\)": r"print \1",
        }
        helper = ["func f(x)", *["g = x"] * ("g" in self.names), "v[1] = 7", "return x", "end"]
        return "\n".join([*start, *_translated(self.body(), forms), *helper]) + "\n"

    def toy(self):
        forms = {
            r"if \d+": "if (n >= 2) {",
            r"loop (\d+)": r"for (int i\1 = 0; i\1 < n; i\1++) {",
            r"end .*": "}",
            r"print\((\w+)\)": r'printf("%.17g\\n", (double) \1);',
            r"(.*)": r"\1;",
        }
        lines = _translated(self.body(), forms)
        odd_type = "double" if self.floats else self.pick(["int", "int", "char"])
        start = ["int n = input();", "int v[2] = {0};"]
        for name in (*self.inputs, *dict.fromkeys(re.findall(r"\bt\d+", "\n".join(lines)))):
            start.append(f"{odd_type if self.chance(0.2) else 'int'} {name}{' = input()' * (name in self.inputs)};")
        helper = "int g;\nint f(int x) { g = g + x; return x; }\n"
        return helper + "int main() {\n" + "".join(f"    {line}\n" for line in start + lines) + "    return 0;\n}\n"

    def bril(self):
        lines = [re.sub(r"(?<=[=+*-] )(\d+)", r"k\1", line) for line in self.body()]
        forms = {rf"(\w+) = (\w+) \{op} (\w+)": rf"\1: int = {word} \2 \3;" for op, word in _OPCODES.items()}
        forms |= {
            r"(\w+) = (\w+)": r"\1: int = id \2;",
            r"print\((\w+)\)": r"print \1;",
            r"if (\d+)": r"go: bool = lt n k2;\nbr go .end\1 .L\1;\n.L\1:",
            r"end if (\d+)": r".end\1:",
            r"loop (\d+)": r"i\1: int = const 0;\n.L\1:",
            r"end loop (\d+)": r"i\1: int = add i\1 k1;\ngo: bool = lt i\1 n;\nbr go .L\1 .end\1;\n.end\1:",
        }
        start = [f"k{number}: int = const {number};" for number in dict.fromkeys(_NUMBERS)]
        params = ", ".join(f"{name}: int" for name in ("n", *self.inputs))
        return f"@main({params}) {{\n" + "\n".join(start + _translated(lines, forms)) + "\n}\n"


def _translated(lines, forms):
    """Each line by the first form that fits it."""

    def translation(line):
        fitting = (match.expand(form) for pattern, form in forms.items() if (match := re.fullmatch(pattern, line)))
        return next(fitting, line)

    return list(map(translation, lines))


def random_algebra(language, seed):
    return getattr(_Writer(seed, language), language)()
