"""Three-address code with arbitrary jumps, pointers, aliased arrays, globals, calls, floats and overflow."""

import random
import re

_NUMBERS = [0, 0, 1, 1, 2, 2, 3, 4, 8, -1, -5, 100, 2**31 - 1, 2**62, -(2**63)]
_RELATIONS = ["<", "<=", ">", ">=", "==", "!="]


class _Writer:
    def __init__(self, seed, style=None):
        self.random = random.Random(seed)
        self.style = style or self.random.choice(["house", "house", "inline", "numbered", "quadruples", "cmm"])
        self.chance = lambda p: self.random.random() < p
        self.pick = self.random.choice
        simple = self.style in ("quadruples", "plain")
        self.floats = self.style in ("house", "inline") and self.chance(0.25)
        self.memory = not simple and self.chance(0.55)
        self.calls = self.style in ("house", "inline") and self.chance(0.4)
        self.names = ["a", "b", "c", "x", "y", "t1", "t2", "t3"][: self.random.randint(3, 8)]
        self.seen, self.labels, self.loops = [], 0, 0
        self.counters = []

    def label(self):
        self.labels += 1
        return f"L{self.labels}"

    def operand(self):
        if self.chance(0.25):
            return (
                self.pick(["0.5", "2.0", "-0.0", "1e308"]) if self.floats and self.chance(0.4) else str(self.number())
            )
        return self.pick(self.names + self.counters)

    def number(self):
        return self.pick(_NUMBERS)

    def expression(self):
        if self.seen and self.chance(0.5):
            return self.pick(self.seen)
        operators = ["+", "+", "-", "*", "*", "<", "=="] + ([] if self.floats else ["&", "|", "^", "<<", ">>"])
        op = self.pick(["/", "%"] if self.chance(0.08) else operators)
        text = f"{self.operand()} {op} {self.operand()}"
        if self.memory and self.chance(0.3):
            text = self.pick([self.cell(), "*p"])
        if not any(counter in text for counter in self.counters):
            self.seen.append(text)
        return text

    def cell(self):
        index = self.pick(["0", "4", "k", "k"])
        return f"{self.pick(['A', 'B', 'q'])}[{index}]"

    def test(self):
        return f"{self.operand()} {self.pick(_RELATIONS)} {self.operand()}"

    def simple(self):
        roll, name = self.random.random(), self.pick(self.names)
        if self.counters and roll < 0.12:
            return f"{name} = {self.pick(self.counters)} * {self.pick(['4', '8', '-2', 'a'])}"
        if roll < 0.5:
            return f"{name} = {self.expression()}"
        if roll < 0.67:
            return f"{name} = {self.operand()}"
        if roll < 0.7:
            return f"read {name}"
        if roll < 0.82 and self.memory:
            stores = [f"{self.cell()} = {self.operand()}"] * 3 + [f"*p = {self.operand()}"] * 2
            return self.pick([*stores, f"p = &{self.pick(self.names[:2])}", "q = A", "q = B", "p = q", "k = 4 - k"])
        if roll < 0.88 and self.calls:
            return self.pick([f"{name} = f({self.operand()})", f"param {name}\n{name} = call f, 1", "f(1)"])
        return f"print {self.operand()}" if self.chance(0.9) else "nop"

    def block(self, size, depth=0):
        lines = []
        for _ in range(size):
            roll = self.random.random()
            if roll < 0.13 and depth < 3:
                other, done = self.label(), self.label()
                lines += [f"if {self.test()} goto {other}", *self.block(self.random.randint(0, 3), depth + 1)]
                if self.chance(0.6):
                    lines += [
                        f"goto {done}",
                        f"{other}:",
                        *self.block(self.random.randint(0, 3), depth + 1),
                        f"{done}:",
                    ]
                else:
                    lines.append(f"{other}:")
            elif roll < 0.22 and depth < 2:
                lines += self.loop(depth)
            else:
                lines += self.simple().split("\n")
        return lines

    def loop(self, depth):
        self.loops += 1
        counter, top, done = f"i{self.loops}", self.label(), self.label()
        bound, step = self.pick(["3", "n", "n"]), f"{counter} = {counter} + {self.pick([1, 1, 2])}"
        self.counters.append(counter)
        body = self.block(self.random.randint(1, 5), depth + 1)
        if self.chance(0.2):
            body.insert(self.random.randint(0, len(body)), f"if {self.test()} goto {done}")
        self.counters.pop()
        if self.chance(0.5):
            return [f"{counter} = 0", f"{top}:", *body, step, f"if {counter} < {bound} goto {top}", f"{done}:"]
        return [
            f"{counter} = 0",
            f"{top}:",
            f"if {counter} >= {bound} goto {done}",
            *body,
            step,
            f"goto {top}",
            f"{done}:",
        ]

    def tangled(self, lines):
        """Add jumps to anywhere. Fuel bounds how often they are taken."""
        for _ in range(self.pick([0, 0, 1, 2, 4])):
            target, past = self.label(), self.label()
            lines.insert(self.random.randint(0, len(lines)), f"{target}:")
            jump = self.pick(
                [f"if {self.test()} goto {target}", f"goto {target}"]
                + [f"if ? goto {target}"] * (self.style == "house")
            )
            at = self.random.randint(0, len(lines))
            lines[at:at] = ["fuel = fuel - 1", f"if fuel < 0 goto {past}", jump, f"{past}:"]
        return lines

    def program(self):
        body = self.tangled(self.block(self.random.randint(3, 16)))
        start = ["fuel = 4", "read n", *(f"i{number} = 0" for number in range(1, self.loops + 1))]
        start += [self.pick([f"read {name}", f"{name} = {self.number()}"]) for name in self.names if self.chance(0.97)]
        if self.memory:
            start += ["k = 0", "A[8] = 1", "B[8] = 2", "q = A", self.pick(["p = &a", "p = B"])]
        outputs = self.random.sample(self.names, self.random.randint(0, 3))
        directed = self.style != "cmm" and self.chance(0.3)
        end = [] if directed else [f"print {name}" for name in outputs] or ["print 0"]
        text = getattr(self, "_" + self.style)(start + body + end)
        if self.calls:
            text += ["func f(v)", f"    b = {self.pick(['b + v', 'v'])}", *["    A[0] = v"] * self.memory]
            text += [*["    print v"] * self.chance(0.5), "    return v + 1", "end"]
        heading = [f"# outputs: {', '.join(outputs)}"] * directed + ["# int-bits: 32"] * self.chance(0.2)
        return "\n".join(heading + text) + self.pick(["\n", "\n", ""])

    def _house(self, lines):
        return [line if line.endswith(":") else f"    {line}{'  # note' * self.chance(0.1)}" for line in lines]

    def _plain(self, lines):
        return lines

    def _inline(self, lines):
        return re.sub(r":\n(?!$)", ": ", "\n".join(lines)).split("\n")

    def _numbered(self, lines, first=1, form="({})"):
        numbers, statements = {}, []
        for line in lines:
            if line.endswith(":"):
                numbers[line[:-1]] = first + len(statements)
            else:
                statements.append(line)
        resolved = (re.sub(r"L\d+", lambda match: form.format(numbers[match[0]]), line) for line in statements)
        return [f"{form.format(number)} {line}" for number, line in enumerate(resolved, first)]

    def _quadruples(self, lines):
        forms = [
            (r"if (\S+) (\S+) (\S+) goto (\w+)", r"(j\2, \1, \3, \4)"),
            (r"goto (\w+)", r"(j, _, _, \1)"),
            (r"(\w+) = (\S+) (\S+) (\S+)", r"(\3, \2, \4, \1)"),
            (r"(\w+) = (\S+)", r"(:=, \2, _, \1)"),
            (r"(read|print) (\S+)", r"(\1, \2, _, _)"),
        ]
        for pattern, form in forms:
            lines = [re.sub(f"^{pattern}$", form, line) for line in lines]
        return self._numbered(lines, 98, "{}")

    def _cmm(self, lines):
        text = "\n".join(lines).replace(" = ", " := ")
        text = re.sub(r"(?<= )(-?\d+)\b", r"#\1", text)
        text = re.sub(r"^(L\d+):", r"LABEL \1 :", text, flags=re.MULTILINE)
        for word in ("if", "goto", "read"):
            text = re.sub(rf"\b{word}\b", word.upper(), text)
        return ["FUNCTION main :", *text.replace("print", "WRITE").split("\n"), "RETURN #0"]


def random_tac(seed):
    return _Writer(seed).program()


def plain_statements(seed):
    """One a line, without directives, memory or calls, so that any notation can print them."""
    return [line for line in _Writer(seed, "plain").program().splitlines() if not line.startswith("#")] + ["print n"]
