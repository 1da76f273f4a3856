"""Typed Bril with arbitrary jumps, memory, calls and floats."""

import random

_INTS = ["a", "b", "c", "v1", "v2", "v3"]


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.chance = lambda p: self.random.random() < p
        self.pick = self.random.choice
        self.ints = _INTS[: self.random.randint(2, 6)]
        self.seen, self.counters, self.count = [], [], 0

    def fresh(self, prefix):
        self.count += 1
        return f"{prefix}{self.count}"

    def operand(self):
        return self.pick(self.ints + self.counters)

    def simple(self):
        roll, name = self.random.random(), self.pick(self.ints)
        if roll < 0.35:
            if not self.seen or self.chance(0.5):
                self.seen.append(
                    f"{self.pick(['add', 'add', 'sub', 'mul', 'mul'] * 3 + ['div'])} {self.operand()} {self.operand()}"
                )
            return [f"{name}: int = {self.pick(self.seen)};"]
        if roll < 0.45:
            literal = self.fresh("k")
            return [
                f"{literal}: int = const {self.pick([0, 1, 2, 4])};",
                f"{name}: int = {self.pick(['add', 'mul'])} {self.operand()} {literal};",
            ]
        if roll < 0.65:
            return [
                f"{name}: int = {self.pick([f'id {self.operand()}', f'const {self.pick([0, 1, 2, -3, 2**63 - 1])}'])};"
            ]
        if roll < 0.8:
            pointer = self.pick("pq")
            return [
                self.pick(
                    [
                        f"store {pointer} {name};",
                        f"{name}: int = load {pointer};",
                        f"{name}: int = load {pointer};",
                        "q: ptr<int> = id p;",
                        "q: ptr<int> = ptradd p one;",
                    ]
                )
            ]
        if roll < 0.88:
            return [
                self.pick(
                    [
                        f"{name}: int = call @f p {name};",
                        "r: float = fmul r h;",
                        "r: float = fsub r r;",
                        "ok: bool = not ok;",
                        "ok: bool = and ok yes;",
                        "print r ok;",
                    ]
                )
            ]
        return [f"print {self.operand()};"]

    def branch(self, yes, no):
        test = self.pick(["ok", "test", "test"])
        computed = f"{test}: bool = {self.pick(['lt', 'eq', 'ge'])} {self.operand()} {self.operand()};"
        return [*[computed] * (test != "ok" or self.chance(0.5)), f"br {test} .{yes} .{no};"]

    def block(self, size, depth=0):
        lines = []
        for _ in range(size):
            roll = self.random.random()
            inner = lambda: self.block(self.random.randint(0, 4), depth + 1)  # noqa: E731
            if roll < 0.14 and depth < 3:
                yes, no, done = map(self.fresh, ("then", "else", "done"))
                lines += [
                    *self.branch(yes, no),
                    f".{yes}:",
                    *inner(),
                    *[f"jmp .{done};"] * self.chance(0.7),
                    f".{no}:",
                    *inner(),
                    f".{done}:",
                ]
            elif roll < 0.24 and depth < 2:
                counter, top, body, done = map(self.fresh, ("i", "top", "body", "done"))
                self.start.append(f"{counter}: int = const 0;")
                self.counters.append(counter)
                lines += [
                    f"{counter}: int = const 0;",
                    f".{top}:",
                    f"go: bool = lt {counter} n;",
                    f"br go .{body} .{done};",
                    f".{body}:",
                    *inner(),
                ]
                lines += [
                    "step: int = const 1;",
                    f"next: int = add {counter} step;",
                    f"{counter}: int = id next;",
                    f"jmp .{top};",
                    f".{done}:",
                ]
                self.counters.pop()
            else:
                lines.append(tuple(self.simple()))
        return lines

    def program(self):
        self.start = [
            "one: int = const 1;",
            "fuel: int = const 4;",
            "p: ptr<int> = alloc fuel;",
            "q: ptr<int> = ptradd p one;",
            "store p n;",
            "store q one;",
        ]
        self.start += [
            "r: float = const 1.5;",
            "h: float = const -0.5;",
            "yes: bool = const true;",
            "ok: bool = lt m n;",
        ]
        self.start += [f"{name}: int = {self.pick(['id m', 'id n', 'const 2', 'add m n'])};" for name in self.ints]
        body = self.block(self.random.randint(3, 14))
        for _ in range(self.pick([0, 0, 1, 3])):
            target, past = self.fresh("far"), self.fresh("past")
            places = [at for at, line in enumerate(body) if isinstance(line, tuple)] or [0]
            first, second = sorted((self.pick(places), self.pick(places)))
            jump = (
                "fuel: int = sub fuel one;",
                "left: bool = gt fuel one;",
                f"br left .{target} .{past};",
                f".{past}:",
            )
            pair = self.random.sample([jump, (f".{target}:",)], 2)
            body[first:second] = [pair[0], *body[first:second], pair[1]]
        lines = [line for item in self.start + body for line in (item if isinstance(item, tuple) else [item])]
        lines += (
            [f"print {name};" for name in self.ints if self.chance(0.5)] + ["free p;"] + ["ret;"] * self.chance(0.3)
        )
        text = "".join(f"{'' if line.endswith(':') else '  '}{line}\n" for line in lines)
        return f"@main(n: int, m: int) {{\n{text}}}\n@f(p: ptr<int>, x: int): int {{\n  store p x;\n  ret x;\n}}\n"


def random_bril(seed):
    return _Writer(seed).program()
