"""Declarations and statements, as lists of lines."""

import re

from tests.helpers.programs.pointers.types import (
    BOOL,
    BYTE,
    CHAR,
    FORMATS,
    INT,
    INTEGERS,
    LONG,
    ULONG,
    Array,
    FunctionPointer,
    Pointer,
    Record,
    declared,
    is_integer,
    leaves,
    may_be_zero,
    promoted,
)
from tests.helpers.programs.pointers.values import (
    POSTFIX,
    UNARY,
    Value,
    ValueGenerator,
    address,
    binary,
    cast,
    inside,
    is_assignable,
    is_nullable,
    masked,
    target,
)

_SIMPLE = {"store": 22, "update": 9, "assignment": 7, "redirection": 6, "printing": 7, "call": 8, "guarded_store": 3}
_SIMPLE |= {"bytes_at_once": 1.5, "punned_store": 2, "inner_effect": 2, "ordered_effects": 3, "part_of_a_value": 1.5}
_SEVERAL = {"around_a_store": 16, "declaration": 6, "partial_copy": 1.5, "growing_buffer": 0.5, "preprocessed": 1.5}
_SEVERAL |= {"twins": 4, "text": 1, "unnamed_object": 1}
_COMPOUND = {"branch": 8, "loop": 8, "walk_along_row": 3, "walk_along_list": 3, "switch": 1, "leaving": 2}
_COMPOUND |= {"shadowing": 3, "skipping": 1.5}
DECLARATIONS = {"plain_variable": 6, "pointer_variable": 9, "heap_object": 2, "variable_length_array": 0.5}


def indented(lines):
    return [line if line.startswith("#") else f"  {line}" for line in lines]


def is_number_place(place):
    return place.is_writable and is_integer(place.type)


class StatementGenerator(ValueGenerator):
    def __init__(self, seed):
        super().__init__(seed)
        self.records = []
        self.level = 0  # of what is declared here. Globals, and what is declared at the top of main, have level 0
        self.nesting = 0
        self.owned = []  # the heap objects that this function has yet to free
        self.owned_outside_loop = None  # how many of those outlive the innermost loop
        self.signature = None  # of this function, unless it is main

    def object_type(self):
        element = self.pick(self.records if self.records and self.chance(0.5) else self.integers)
        if self.chance(0.7):
            return element
        if is_integer(element):
            return Array(Array(element, 2), 2) if self.chance(0.15) else Array(element, self.pick([2, 4, 4]))
        return Array(element, 2)

    def variable(self, name, type, is_addressable):
        """It may hold the address of a short-lived object only if nothing can point to it."""
        level = 0 if is_addressable else self.level
        return Value(name, type, POSTFIX, level, self.level, True, True, is_addressable)

    def constant(self, stem, type):
        """A variable that the statements which follow may only read."""
        self.variables.append(Value(self.fresh(stem), type, level=self.level))
        return self.variables[-1].text

    def defined(self, stem, type, is_addressable, qualifier=""):
        variable = self.variable(self.fresh(stem), type, is_addressable)
        head = qualifier + declared(type, variable.text)
        if isinstance(type, Record) and self.chance(0.3) and (other := self.value(type, variable.level)):
            lines = [f"{head} = {other.text};"]
        elif not self.is_constant and len(leaves(type)) <= 3 and self.chance(0.2):
            lines = self.filled(variable)
            lines = lines and [f"{head}; {lines[0]}"]
        elif self.is_constant and may_be_zero(type) and self.chance(0.2):
            lines = [f"{head};"]
        else:
            first = self.initialiser(type, variable.level)
            lines = first and [f"{head} = {first};"]
        if lines:
            self.variables.append(variable)
        return lines

    def filled(self, place):
        """One line, which gives each scalar in a place its first value."""
        stores = [(inside(place, path, type), self.initialiser(type, place.level)) for path, type in leaves(place.type)]
        if not all(first for _, first in stores):
            return None
        return [" ".join(f"{leaf.text} = {first};" for leaf, first in stores)]

    def declaration(self):
        return self.one_of(DECLARATIONS)

    def plain_variable(self):
        type = self.object_type()
        if self.chance(0.06):
            return self.defined("v", self.pick(self.integers), False, "volatile ")
        if self.chance(0.06) and may_be_zero(type):
            with self.setting(is_constant=True, level=0, variables=[], places=[]):
                lines, made = self.defined("z", type, True, "static "), self.variables
            self.variables += made
            return lines
        stem = "a" if isinstance(type, Array) else "s" if isinstance(type, Record) else "x"
        return self.defined(stem, type, isinstance(type, Array) or self.chance(0.7))

    def pointer_type(self):
        """One that something in scope fits."""
        if self.chance(0.3) and (row := self.row()):
            return Pointer(row.type.element, self.pick([2, row.type.room]))
        if self.chance(0.08):
            return Pointer(BYTE, self.pick([1, 2, 4]))
        wanted = self.pick([Record, Record, Pointer, object, object])
        place = self.place(lambda place: place.is_addressable and isinstance(place.type, wanted))
        return place and Pointer(place.type, 0 if self.chance(0.12) else 1)

    def pointer_variable(self):
        type = self.pointer_type()
        if not type:
            return None
        return (
            self.defined("p", Array(type, 2), True) if self.chance(0.07) else self.defined("p", type, self.chance(0.4))
        )

    def heap_object(self):
        element = self.pick(self.records + self.integers[:1])
        room = self.pick([1, 2, 4]) if is_integer(element) else 1
        owner = Value(self.fresh("h"), Pointer(element, room), level=self.level)
        size = self.pick([f"sizeof *{owner.text}", f"sizeof({declared(element)})"])
        if may_be_zero(element) and (room > 2 or self.chance(0.5)):
            call, filling = f"calloc({room}, {size})", []
        else:
            call = f"malloc({size})" if room == 1 else f"malloc({room} * {size})"
            places = [target(owner, f"{owner.text}[{index}]" * (room > 1)) for index in range(room)]
            filling = [line for place in places for line in self.filled(place)]
        check = [f"if (!{owner.text}) exit(1);"] * self.chance(0.3)
        self.variables.append(owner)
        self.owned.append(owner.text)
        conversion = f"({declared(owner.type)})" * self.chance(0.3)
        return [f"{declared(owner.type, owner.text)} = {conversion}{call};", *check, *filling]

    def variable_length_array(self):
        element, length, first = self.pick(self.integers), masked(self.integer(0), 3), self.integer(0)
        count = self.constant("n", INT)
        if self.chance(0.3):
            grid, name = self.fresh("m"), self.constant("w", Pointer(element, 2))
            shape = f"{declared(element, grid)}[2][{count}], *{name} = {grid}[1];"
        else:
            name = self.constant("w", Pointer(element, 2))
            shape = f"{declared(element, name)}[{count}];"
        filling = f"for (int i = 0; i < {count}; i++) {name}[i] = {first.bound(UNARY)} + i;"
        return [f"int {count} = ({length.text}) + 2;", shape, filling]

    def assigned(self, place, value):
        """C does not define a plain copy between places that partly overlap."""
        if is_integer(place.type) and value.is_writable and value.type.size != place.type.size:
            are_names = place.text.isidentifier() and value.text.isidentifier()
            value = value if are_names else cast(place.type, value)
        return [f"{place.text} = {value.text};"]

    def store(self, place=None):
        place = place or self.place(is_number_place)
        return place and self.assigned(place, self.literal() if self.chance(0.25) else self.integer())

    def update(self, place=None):
        if not (place := place or self.place(is_number_place)):
            return None
        if self.chance(0.3):
            return [self.pick([f"{place.bound(POSTFIX)}++;", f"{place.bound(POSTFIX)}--;", f"++{place.text};"])]
        if self.chance(0.1):
            return [f"BUMP({place.text}, {self.integer(1).text});"]
        symbol = self.pick([*"+++--*^|&/%", "<<", ">>"])
        operand = self.divisor() if symbol in "/%" else self.index(8) if len(symbol) == 2 else self.integer(1)
        return [f"{place.text} {symbol}= {operand.text};"]

    def assignment(self, fits=lambda type: not is_integer(type)):
        place = self.place(lambda place: is_assignable(place) and fits(place.type))
        value = place and self.value(place.type, place.level)
        return value and self.assigned(place, value)

    def redirection(self):
        return self.assignment(lambda type: isinstance(type, Pointer))

    def printed(self, values):
        formats = (FORMATS[promoted(each.type)] for each in values)
        return [f'printf("{" ".join(formats)}\\n", {", ".join(each.text for each in values)});']

    def printing(self):
        return self.printed([self.integer(self.pick([0, 1, 2])) for _ in range(self.randint(1, 2))])

    def call(self, callee=None):
        if not self.functions:
            return None
        callee = callee or self.place(lambda place: isinstance(place.type, FunctionPointer))
        callee = callee or self.pick(self.functions)
        signature = callee.type
        arguments = [self.value(type, 0 if signature.keeps_pointers else 99) for type in signature.params]
        if None in arguments:
            return None
        text = f"{callee.bound(POSTFIX)}({', '.join(each.text for each in arguments)})"
        level = 0 if is_integer(signature.result) else max((each.level for each in arguments), default=0)

        def can_take_result(place):
            """The call may change what the address of any other place depends on."""
            fits = place.type == signature.result or (is_integer(place.type) and is_integer(signature.result))
            return fits and place.is_fixed and place.is_writable and place.level >= level

        if signature.result and self.chance(0.85) and (place := self.place(can_take_result)):
            return [f"{place.text} = {text};"]
        return self.printed([Value(text, signature.result)]) if is_integer(signature.result) else [f"{text};"]

    def guarded_store(self):
        pointer = self.place(is_nullable)
        if not (place := pointer and self.through(pointer)):
            return None
        test = self.pick([pointer.text, f"{pointer.text} != NULL"])
        return [f"if ({test}) {self.pick([self.store, self.update])(place)[0]}"]

    def bytes_at_once(self):
        if not (place := self.place(lambda place: place.is_addressable)):
            return None
        start, size = address(place).text, f"sizeof({declared(place.type)})"
        if self.chance(0.4) and may_be_zero(place.type):
            is_plain = all(is_integer(type) and type != BOOL for _, type in leaves(place.type))
            return [f"memset({start}, {self.pick([0, 1, 255]) if is_plain else 0}, {size});"]
        other = self.place(lambda other: other.is_addressable and other.type == place.type)
        return other and [f"memmove({start}, {address(other).text}, {size});"]

    def punned_store(self):
        place = self.place(lambda place: is_number_place(place) and place.is_addressable and place.type != BOOL)
        if not place:
            return None
        if self.chance(0.2):
            return self.store(place._replace(text=f"*(volatile {place.type.name} *)&{place.text}", binding=UNARY))
        start = cast(Pointer(BYTE), address(place))
        byte = target(start, f"({start.text})[{self.index(place.type.size).text}]")
        return self.pick([self.store, self.update])(byte)

    def change(self):
        """An expression with a side effect. It has the type of its place."""
        if not (place := self.place(is_number_place)):
            return None
        text = self.pick([self.store, self.update])(place)[0].removesuffix(";")
        return None if text.startswith("BUMP") else Value(f"({text})", place.type)

    def inner_effect(self):
        change = self.change()
        return change and self.printed([change])

    def ordered_effects(self):
        """The operators that do say which side comes first."""
        if not (change := self.change()):
            return None
        first, last = (self.integer(1).bound(UNARY) for _ in range(2))
        forms = ["{} && {} && {}", "{} || !{} || {}", "{} ? {} : {}", "{}, {}, {}"]
        return self.printed([Value(f"(long)({self.pick(forms).format(first, change.text, last)})", LONG)])

    def part_of_a_value(self):
        """A field of a struct that is not in any variable."""
        place = self.place(lambda place: isinstance(place.type, Record) and place.is_writable)
        other = place and self.value(place.type, place.level)
        paths = [each for each in leaves(place.type) if is_integer(each[1])] if other else []
        if not paths:
            return None
        whole = self.pick([self.either(place, other, place.type).text, f"{place.text} = {other.text}"])
        return self.printed([inside(Value(f"({whole})", place.type), *self.pick(paths))])

    def twins(self):
        """One expression goes into places of different types, or twice into one initialiser."""
        repeated = self.integer().text
        if self.records and self.chance(0.4):
            record = self.pick(self.records)
            if not all(is_integer(type) for _, type in leaves(record)):
                return None
            items = [f"{path} = {repeated}" for path, _ in leaves(record)]
            items = self.sample(items, len(items))
            self.variables.append(made := self.variable(self.fresh("s"), record, self.chance(0.5)))
            return [f"{declared(record, made.text)} = {{{', '.join(items)}}};"]
        made = [self.variable(self.fresh("x"), self.pick(INTEGERS), False) for _ in range(2)]
        self.variables += made
        lines = [f"{declared(each.type, each.text)} = {repeated};" for each in made]
        return lines + self.printed([binary(made[0], symbol, made[1]) for symbol in ("<", "==")] + made)

    def text(self):
        buffer = self.variable(self.fresh("t"), Array(CHAR, 4), True)
        name, number = buffer.text, masked(self.integer(0), 63).text
        writing = self.pick(
            [f'strcpy({name}, "xy");', f'strcat({name}, "z");', f'sprintf({name}, "%d", (int)({number}));']
        )
        self.variables.append(buffer)
        reading = self.printed([Value(f"{name}[1] + strlen({name})", ULONG)])
        return [f'char {name}[4] = "ab";', *reading, writing, *reading]

    def unnamed_object(self):
        type = self.object_type()
        if is_integer(type) or not (first := self.initialiser(type)):
            return None
        name = self.constant("p", Pointer(type))
        return [f"{declared(Pointer(type), name)} = &({declared(type)}){first};"]

    def around_a_store(self):
        """The first and last statements tempt an optimiser, and the one between them may get in its way."""
        if not (place := self.place(is_number_place)):
            return None
        if self.chance(0.4):
            repeated = self.arithmetic(0) if self.chance(0.7) else self.integer(2)
            first, last = (self.assigned(each, repeated) for each in (place, self.place(is_number_place) or place))
        else:
            first = self.assigned(place, self.pick([self.literal, self.load])() or self.literal())
            last = self.store(place) if self.chance(0.4) else self.printed([place])
        with self.setting(places=[]):
            return [*first, *self.one_of(_SIMPLE), *last]

    def partial_copy(self):
        """A struct may be copied while some of its fields have no value."""
        record = self.pick(self.records or [None])
        paths = [each for each in leaves(record) if is_integer(each[1])] if record else []
        if not paths or record.is_union:
            return None
        (path, type), first, second = self.pick(paths), self.fresh("u"), self.fresh("u")
        source = self.pick([first, first, f"*&{first}"])
        return [
            f"{declared(record, first)}; {first}{path} = {self.integer(1).text};",
            f"{declared(record, second)} = {source};",
            *self.printed([Value(second + path, type)]),
        ]

    def growing_buffer(self):
        name, type = self.fresh("b"), self.pick(self.integers)
        return [
            f"{declared(Pointer(type), name)} = malloc(sizeof *{name}); *{name} = {self.integer(1).text};",
            f"{name} = realloc({name}, 2 * sizeof *{name}); {name}[1] = {self.integer(1).text};",
            *self.printed([Value(f"{name}[{index}]", type) for index in range(2)]),
            f"free({name});" + f" {name} = NULL; free({name});" * self.chance(0.3),
        ]

    def preprocessed(self):
        test = self.pick(["#if MODE0 > 1", "#ifdef MODE0", "#ifndef MODE0", "#if defined(OFF) || MODE0 == 1", "#if 0"])
        other = ["#else", *self.one_of(_SIMPLE)] if self.chance(0.6) else []
        return [test, *self.one_of(_SIMPLE), *other, "#endif"]

    def statements(self, count):
        weights = _SIMPLE | _SEVERAL | (_COMPOUND if self.nesting < 2 else {})
        return [line for _ in range(count) for line in self.one_of(weights)]

    def freeing(self, kept=0):
        return [f"free({name});" for name in reversed(self.owned[kept:])]

    def block(self, **values):
        kept = len(self.owned)
        with self.scope(level=self.level + 1, nesting=self.nesting + 1, owned=[*self.owned], **values):
            return indented(self.statements(self.randint(1, 2)) + self.freeing(kept))

    def loop_body(self, *variables):
        return self.block(owned_outside_loop=len(self.owned), variables=[*self.variables, *variables])

    def branch(self):
        lines = [f"if ({self.condition().text}) {{", *self.block()]
        return [*lines, "} else {", *self.block(), "}"] if self.chance(0.3) else [*lines, "}"]

    def shadowing(self):
        """A block hides a variable, which pointers may still reach."""
        hidden = self.pick([each for each in self.variables if is_number_place(each)] or [None])
        if not hidden or address(hidden) in self.anchors.values():
            return None
        inner = self.variable(hidden.text, self.pick(self.integers), True)._replace(home=self.level + 1)
        unaffected = {
            name: [each for each in getattr(self, name) if not re.search(rf"\b{hidden.text}\b", each.text)]
            for name in ("variables", "places", "numbers")
        }
        with self.setting(**unaffected):
            first = self.integer(1).text
            self.variables.append(inner)
            return ["{", f"  {declared(inner.type, inner.text)} = {first};", *self.block(), "}"]

    def skipping(self):
        label = self.fresh("past")
        return [f"if ({self.condition().text}) goto {label};", *self.one_of(_SIMPLE), f"{label}:;"]

    def switch(self):
        head = f"switch ({masked(self.integer(0), 3).text}) {{"
        arms = [f"{label}: {self.one_of(_SIMPLE)[0]}" for label in ("case 0", "case 1", "default")]
        return [head, *indented(arm + " break;" * self.chance(0.6) for arm in arms), "}"]

    def loop(self):
        counter = Value(self.fresh("i"), self.pick([INT, *(each for each in self.integers if each != BOOL)]))
        name, bound = counter.text, self.pick(["2", "3", "0", f"({masked(self.integer(0), 3).text})"])
        start = f"{declared(counter.type, name)} = 0"
        if self.chance(0.75):  # the body may change the bound, but never to more than 3
            return [f"for ({start}; {name} < {bound}; {name}++) {{", *self.loop_body(counter), "}"]
        return [f"{start};", "do {", *self.loop_body(counter), f"}} while (++{name} < {bound});"]

    def walk_along_row(self):
        if not (row := self.row()):
            return None
        cursor = Value(self.fresh("c"), Pointer(row.type.element), level=row.level)
        name, end = cursor.text, self.fresh("e")
        start = f"{declared(cursor.type, name)} = {row.text}; {declared(cursor.type, end)} = {name} + {row.type.room};"
        if is_integer(row.type.element) and self.chance(0.5):
            step = self.pick([f"*{name}++", f"*--{end}"])
            return [start, f"while ({name} != {end}) {step} {self.pick(['=', '+='])} {self.arithmetic(0).text};"]
        return [start, f"for (; {name} < {end}; {name}++) {{", *self.loop_body(cursor, cursor), "}"]

    def walk_along_list(self):
        """The list may be a ring, so the steps are counted."""
        lists = [record for record in self.records if "next" in record.fields]
        if not lists or not (first := self.pointer(Pointer(lists[0], 0))):
            return None
        cursor, steps = Value(self.fresh("c"), Pointer(lists[0]), level=first.level), self.fresh("k")
        name = cursor.text
        head = f"for ({declared(cursor.type, name)} = {first.text}; {name} && {steps}++ < 3; {name} = {name}->next) {{"
        return [f"int {steps} = 0;", head, *self.loop_body(cursor, cursor), "}"]

    def returning(self):
        """The parameters have level 1, and what the function declares has more."""
        if not self.signature.result:
            return [*self.freeing(), "return;"]
        if not (result := self.value(self.signature.result, 1)):
            return None
        if not self.owned:
            return [f"return {result.text};"]
        return [f"{declared(self.signature.result, 'result')} = {result.text};", *self.freeing(), "return result;"]

    def leaving(self):
        if self.owned_outside_loop is not None:
            lines = [*self.freeing(self.owned_outside_loop), self.pick(["break;", "continue;"])]
        else:
            lines = self.signature and self.returning()
        return lines and [f"if ({self.condition().text}) {{ {' '.join(lines)} }}"]
