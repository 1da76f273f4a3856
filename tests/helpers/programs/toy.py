"""Toy programs that are also C with one meaning, given wrapping integers."""

import random


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.chance = lambda p: self.random.random() < p
        self.pick = self.random.choice
        self.names = ["a", "b", "c", "x", "y"][: self.random.randint(2, 5)]
        self.counters, self.seen, self.count = [], [], 0

    def atom(self):
        roll = self.random.random()
        if roll < 0.25:
            return str(self.pick([0, 0, 1, 1, 2, 3, 7, 2147483647]))
        if roll < 0.35:
            return self.pick(["g", self.cell()])
        return self.pick(self.names + self.counters)

    def cell(self):
        index = self.pick(["0", "1", f"{self.pick(self.names)} & 3"])
        return self.pick([f"v[{index}]", f"m[1][{index}]"])

    def pure(self, depth=2):
        roll = self.random.random()
        if self.seen and roll < 0.3:
            return self.pick(self.seen)
        if depth == 0 or roll < 0.45:
            return self.atom()
        left, right = self.pure(depth - 1), self.pure(depth - 1)
        if roll < 0.82:
            text = f"({left} {self.pick(['+', '+', '-', '*', '*', '&', '|', '^', '<', '==', '>='])} {right})"
        elif roll < 0.86:
            text = f"({left} {self.pick('/%')} {self.pick(['3', f'(({right} & 7) + 1)'])})"
        elif roll < 0.93:
            text = f"({left} {self.pick(['&&', '||'])} {right})"
        else:
            text = self.pick(
                [f"({self.pure(1)} ? {left} : {right})", f"(!{left})", f"(-{left})", f"({left} << 2)", f"(d > {left})"]
            )
        if not any(counter in text for counter in self.counters):
            self.seen.append(text)
        return text

    def bare(self):
        text = self.pure()
        return text[1:-1] if text.startswith("(") else text

    def condition(self):
        if self.chance(0.15):
            return self.pick(
                [
                    f"{self.pure(1)} && f(2) > 3",
                    f"{self.pure(1)} || {self.pick(self.names)}++",
                    f"({self.pick(self.names)} = {self.bare()}) > 0",
                ]
            )
        return self.bare()

    def simple(self):
        name, roll = self.pick(self.names), self.random.random()
        if roll < 0.5:
            return f"{name} = {self.bare()};"
        if roll < 0.6:
            return self.pick(
                [f"{name} {self.pick('+-*^')}= {self.bare()};", f"{name}++;", f"--{name};", f"g = {name}++;"]
            )
        if roll < 0.7:
            return self.pick(
                [f"{self.cell()} = {self.bare()};", f"g = {self.bare()};", f"d = d * 0.5 + {self.pure(1)};"]
            )
        if roll < 0.8:
            return self.pick(
                [
                    f"{name} = input();",
                    f"{name} = f({self.bare()});",
                    f"{name} = input() + 1;",
                    f"put(v, {self.bare()});",
                    f"put(m[1], {name});",
                ]
            )
        return f"print({self.bare()});"

    def body(self, depth, in_loop):
        if self.chance(0.25):
            return "\n    " + self.simple()
        return (
            " {\n"
            + "\n".join("    " + line for line in self.block(self.random.randint(0, 4), depth + 1, in_loop))
            + "\n}"
        )

    def block(self, size, depth=0, in_loop=False):
        lines = []
        if depth and self.chance(0.2):
            lines.append(f"int {self.pick(self.names)} = {self.pick(['g', '3', 'g + 1', 'input()'])};")
        for _ in range(size):
            lines += self.statement(depth, in_loop).split("\n")
        return lines

    def statement(self, depth, in_loop):
        roll = self.random.random()
        if roll < 0.16 and depth < 3:
            text = f"if ({self.condition()}){self.body(depth, in_loop)}"
            if self.chance(0.15):
                text += f"\nelse if ({self.condition()}){self.body(depth, in_loop)}"
            return text + (f"\nelse{self.body(depth, in_loop)}" if self.chance(0.4) else "")
        if roll < 0.25 and depth < 2:
            return self.loop(depth)
        if roll < 0.28 and depth < 2:
            arms = [
                f"{case}:\n    {self.simple()}" + "\n    break;" * self.chance(0.7)
                for case in ("case 0", "case 1", "default")
            ]
            return f"switch ({self.bare()}) {{\n" + "\n".join(arms) + "\n}"
        if roll < 0.32 and depth:
            return self.pick(["break;", "continue;"]) if in_loop else "return 0;"
        return self.simple()

    def loop(self, depth):
        self.count += 1
        counter, bound = f"i{self.count}", self.pick(["3", "n", "0"])
        self.counters.append(counter)
        body = self.body(depth, True)
        self.counters.pop()
        return self.pick([
            f"for (int {counter} = 0; {counter} < {bound}; {counter}++){body}",
            f"int {counter} = 0;\nwhile ({counter}++ < {bound}){body}",
            f"int {counter} = 0;\ndo{body}\nwhile (++{counter} < {bound});",
        ])  # fmt: skip

    def program(self):
        lines = ["int n = input() & 3;", "int v[4] = {1, 2};", "int m[2][4] = {{0}};", "double d = 1.5;"]
        lines += [f"int {name} = {self.pick(['input()', 'input()', '0', '1', '5'])};" for name in self.names]
        lines += self.block(self.random.randint(3, 14))
        lines += [f"print({name});" for name in (*self.names, "g", "v[1]") if self.chance(0.5)] + ["return 0;"]
        helpers = "int g;\nint f(int p) { g = g + p; return p * 2; }\nvoid put(int w[], int p) { w[1] = p; }\n"
        return helpers + "int main() {\n" + "".join(f"    {line}\n" for line in lines) + "}\n"


def random_toy(seed):
    return _Writer(seed).program()
