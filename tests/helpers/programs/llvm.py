"""Random LLVM IR that clang would not write: odd widths, unsigned operators, and memory that is read as other types.

A program prints its values, and has no undefined behaviour.
"""

import random

WIDTHS = [1, 7, 8, 16, 32, 32, 32, 64, 128]
_SAFE = ["add", "sub", "mul", "and", "or", "xor"]
RELATIONS = ["eq", "ne", "slt", "sle", "sgt", "sge", "ult", "ule", "ugt", "uge"]
_HEAD = """@format = constant [6 x i8] c"%lld\\0A\\00"
@g = global i32 3
@table = global [4 x i32] [i32 1, i32 2, i32 3, i32 4]
declare i32 @printf(ptr, ...)
declare i32 @getint()
define i32 @peek() {
  %1 = load i32, ptr @g
  ret i32 %1
}
define void @poke(ptr %0) {
  store i8 9, ptr %0
  ret void
}
define i32 @main() {"""


def edgy_number(chooser, bits):
    half = 1 << bits - 1
    return (chooser.choice([0, 1, 2, 3, -1, -2, 100, half, half - 1, bits, bits - 1]) + half) % (2 * half) - half


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines, self.count, self.labels = [_HEAD], 0, 0
        self.values = []  # those that dominate the next line, each with its width
        widths = self.random.sample(WIDTHS, 2)
        self.widths = [*widths, 32]
        self.cells = [(self.define(f"alloca i{bits}"), bits) for bits in self.widths * 2]
        for pointer, bits in self.cells:
            self.lines.append(f"  store i{bits} {edgy_number(self.random, bits)}, ptr {pointer}")
        array = self.define("alloca [4 x i32]")
        self.lines.append(f"  store [4 x i32] zeroinitializer, ptr {array}")
        self.shared = ["@g", "@table", array, self.define(f"getelementptr i8, ptr {array}, i32 1")]
        self.shared += ["getelementptr (i8, ptr @table, i32 2)", self.cells[-1][0]]
        self.values.append((self.define("call i32 @getint()"), 32))

    def define(self, text):
        self.count += 1
        self.lines.append(f"  %{self.count} = {text}")
        return f"%{self.count}"

    def operand(self, bits):
        known = [name for name, width in self.values[-8:] if width == bits]
        if known and self.random.random() < 0.6:
            return self.random.choice(known)
        if bits in self.widths and self.random.random() < 0.6:
            pointer = self.random.choice([name for name, width in self.cells if width == bits])
            return self.keep(f"load i{bits}, ptr {pointer}", bits)
        return str(edgy_number(self.random, bits))

    def keep(self, text, bits):
        self.values.append((self.define(text), bits))
        return self.values[-1][0]

    def test(self):
        bits = self.random.choice(self.widths)
        return self.keep(f"icmp {self.random.choice(RELATIONS)} i{bits} {self.operand(bits)}, {self.operand(bits)}", 1)

    def pointer(self):
        a, b = self.random.choices(self.shared, k=2)
        return a if self.random.random() < 0.8 else self.define(f"select i1 {self.test()}, ptr {a}, ptr {b}")

    def convert(self, value, old, new):
        opcode = "trunc" if new < old else self.random.choice(["zext", "sext"])
        return value if old == new else self.keep(f"{opcode} i{old} {value} to i{new}", new)

    def show(self, value, bits):
        self.define(f"call i32 (ptr, ...) @printf(ptr @format, i64 {self.convert(value, bits, 64)})")

    def statement(self, depth):
        pick, bits, roll = self.random.choice, self.random.choice(self.widths), self.random.randrange(14)
        if roll < 2:
            self.keep(f"{pick(_SAFE)} i{bits} {self.operand(bits)}, {self.operand(bits)}", bits)
        elif roll < 3 and bits > 4:
            opcode = pick(["sdiv", "udiv", "srem", "urem", "shl", "lshr", "ashr"])
            self.keep(f"{opcode} i{bits} {self.operand(bits)}, {pick([1, 2, 3, 6])}", bits)
        elif roll < 4:
            self.convert(self.operand(bits), bits, pick(self.widths))
        elif roll < 6:
            pointer, bits = pick(self.cells)
            self.lines.append(f"  store i{bits} {self.operand(bits)}, ptr {pointer}")
        elif roll < 7:
            bits = pick([8, 32])
            self.lines.append(f"  store i{bits} {self.operand(bits)}, ptr {self.pointer()}")
        elif roll < 9:
            bits = pick([8, 32])
            self.show(self.keep(f"load i{bits}, ptr {self.pointer()}", bits), bits)
        elif roll < 10 and self.random.random() < 0.5:
            self.lines.append(f"  call void @poke(ptr {self.pointer()})")
        elif roll < 10:
            self.keep("call i32 @peek()", 32)
        elif roll < 12 and depth < 2:
            (self.diamond if roll == 10 else self.loop)(depth + 1, bits)
        else:
            self.show(*pick(self.values[-3:]))

    def jump(self, label):
        self.lines += [f"  br label %{label}", f"{label}:"]

    def block(self, depth):
        for _ in range(self.random.randint(1, 5)):
            self.statement(depth)

    def diamond(self, depth, bits):
        self.labels += 1
        name, entries = f"L{self.labels}", []
        self.lines.append(f"  br i1 {self.test()}, label %{name}a, label %{name}b")
        for arm in "ab":
            before = self.values.copy()
            self.lines.append(f"{name}{arm}:")
            self.block(depth)
            entries.append(f"[ {self.operand(bits)}, %{name}{arm}.end ]")
            self.jump(f"{name}{arm}.end")
            self.lines.append(f"  br label %{name}")
            self.values = before
        self.lines.append(f"{name}:")
        self.show(self.keep(f"phi i{bits} {', '.join(entries)}", bits), bits)

    def loop(self, depth, _):
        self.labels += 1
        name = f"L{self.labels}"
        self.jump(f"{name}.start")
        self.jump(name)
        counter = self.keep(f"phi i32 [ 0, %{name}.start ], [ %{name}.next, %{name}.end ]", 32)
        self.block(depth)
        self.jump(f"{name}.end")
        self.lines.append(f"  %{name}.next = add nuw nsw i32 {counter}, 1")
        again = self.define(f"icmp slt i32 %{name}.next, 3")
        self.lines += [f"  br i1 {again}, label %{name}, label %{name}.done", f"{name}.done:"]


def random_llvm(seed):
    writer = _Writer(seed)
    for _ in range(8):
        writer.block(0)
    return "\n".join([*writer.lines, "  ret i32 0", "}", ""])
