"""A whole program: its types, its globals, its functions and main."""

from tests.helpers.programs.pointers.statements import DECLARATIONS, StatementGenerator, indented
from tests.helpers.programs.pointers.types import (
    BYTE,
    INT,
    INTEGERS,
    REALS,
    SHORT,
    ULONG,
    UNSIGNED,
    Array,
    FunctionPointer,
    Integer,
    Pointer,
    Record,
    declared,
    is_integer,
    leaves,
)
from tests.helpers.programs.pointers.values import MACROS, Value, address, inside, target

_OVERLAYS = (
    (UNSIGNED, INT, Array(SHORT, 2), Array(BYTE, 4)),
    (ULONG, Array(INT, 2), Array(UNSIGNED, 2), Array(SHORT, 4)),
)
_HEADERS = {"stdio": ["printf"], "stdlib": ["alloc"], "string": ["memset", "memmove", "strlen"], "stdint": ["_t"]}


class ProgramGenerator(StatementGenerator):
    def program(self):
        self.integers = [INT] * self.chance(0.7) + self.sample(INTEGERS, self.pick([1, 1, 2]))
        with self.setting(is_constant=True):
            top = self.types() + self.globals()
        outside = [*self.variables]
        opening = self.opening()
        functions = self.helpers(outside)
        body = self.callbacks() + self.statements(self.randint(1, 3))
        for function in self.functions:
            body += self.call(function) or []
        body += self.statements(self.randint(0, 2)) + self.closing()
        text = "\n".join([*top, *functions, "int main(void) {", *indented(opening + body), "}", ""])
        lines = [f"#include <{name}.h>" for name, words in _HEADERS.items() if any(word in text for word in words)]
        lines += [f"#define {name}{rest}" for name, rest in MACROS.items() if f"{name}(" in text]
        lines += [f"#define MODE0 {self.randint(1, 2)}"] * ("MODE0" in text)
        return "\n".join([*lines, text])

    def types(self):
        lines = []
        if self.chance(0.2):
            old = self.pick([each for each in INTEGERS if each.name != "_Bool"])
            self.integers.append(Integer(self.fresh("T"), *old[1:]))
            lines.append(f"typedef {old.name} {self.integers[-1].name};")
        if self.chance(0.25):
            lines += self.record("union", dict(zip("uvw", self.sample(self.pick(_OVERLAYS), 3), strict=True)))
        for _ in range(self.pick([0, 1, 1, 1, 1, 2])):
            fields = {name: self.field_type() for name in "xyz"[: self.pick([1, 2, 2, 3])]}
            if self.chance(0.2):
                type = self.pick(self.integers)
                lines += self.defined("g", type, True)
                fields["to"], self.anchors[type] = Pointer(type), address(self.variables[-1])
            lines += self.record("struct", fields)
        return lines

    def field_type(self):
        if self.records and self.chance(0.3):
            return self.pick(self.records)
        type = self.pick(REALS if self.chance(0.07) else self.integers)
        return Array(type, 2) if self.chance(0.15) else type

    def record(self, keyword, fields):
        record = Record(tag := f"{keyword} {self.fresh('S')}", keyword == "union")
        record.fields = fields | ({"next": Pointer(record, 0)} if not record.is_union and self.chance(0.3) else {})
        self.records.append(record)
        text = f"{tag} {{ {' '.join(f'{declared(type, name)};' for name, type in record.fields.items())} }}"
        if self.chance(0.6):
            return [f"{text};"]
        record.name = self.fresh("T")
        return [f"typedef {text} {record.name};"]

    def globals(self):
        lines = []
        for _ in range(self.pick([0, 1, 1, 2])):
            type = (self.chance(0.4) and self.pointer_type()) or self.object_type()
            lines += self.defined("g", type, True, "static " * self.chance(0.2)) or []
        return [*lines, f"volatile int g0 = {self.randrange(8)};"]

    def opening(self):
        """No analysis can know `n`, since it comes from a volatile variable."""
        self.variables.append(self.variable("n", INT, True))
        lines = ["int n = g0;", *self.one_of({"plain_variable": 3, "heap_object": 1})]
        for _ in range(self.randint(1, 3)):
            lines += self.one_of(DECLARATIONS)
        return lines

    def parameter_type(self):
        if self.chance(0.7) and (type := self.pointer_type()):
            return type
        return self.pick(self.integers + self.records)

    def helpers(self, outside):
        lines, signature = [], None
        for _ in range(self.pick([0, 0, 1, 1, 1, 2])):
            if not signature or self.chance(0.4):
                params = [self.parameter_type() for _ in range(self.randint(1, 2))]
                params += params[:1] * self.chance(0.4)  # so that two parameters may be the same object
                result = self.pick([None, self.pick(self.integers), self.pick(params)])
                signature = FunctionPointer(result, tuple(params), self.chance(0.3))
            with self.scope(variables=[*outside], places=[], numbers=[], owned=[], signature=signature, level=2):
                lines += self.function(signature)
        return lines

    def function(self, signature):
        """The parameters are objects at level 2, and point to objects at level 1 at most."""
        params = [self.variable(self.fresh("q"), type, False) for type in signature.params]
        params = [each._replace(level=0 if signature.keeps_pointers else 1) for each in params]
        self.variables += params * 2
        body, ending = self.statements(self.randint(1, 3)), None
        while not ending:
            ending = self.returning()
        self.functions.append(Value(self.fresh("f"), signature))
        head = f"{self.functions[-1].text}({', '.join(declared(each.type, each.text) for each in params)})"
        body += [line for line in ending if line != "return;"]
        return [f"{'static ' * self.chance(0.3)}{declared(signature.result, head)} {{", *indented(body), "}"]

    def callbacks(self):
        if not self.functions or self.chance(0.6):
            return []
        type = self.pick(self.functions).type
        lines = self.defined("k", Array(type, 2) if self.chance(0.3) else type, self.chance(0.5))
        return lines + (self.call() or [])

    def closing(self):
        """Some values are left unseen, so that there are dead stores."""
        objects = [target(each) if each.text in self.owned else each for each in self.variables]
        values = [inside(each, path, type) for each in objects for path, type in leaves(each.type) if is_integer(type)]
        values = [each for each in values if self.chance(0.85)]
        shown = self.sample(values, min(len(values), 10))
        return [*self.printed([*shown, self.integer(0)]), *self.freeing(), "return 0;"]
