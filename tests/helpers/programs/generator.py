"""Makes a random program that always ends, as a tree that is in no particular language."""

import random
import re
from contextlib import contextmanager
from dataclasses import replace
from itertools import count

from tests.helpers.programs.expressions import INPUT, NEGATED, Call, Element, Operation, Text, Variable, binary
from tests.helpers.programs.statements import Assign, Declare, Function, If, Jump, Label, Loop, Print, Program
from tests.helpers.programs.types import INT, TRUTH, Array, Pointer, Scalar, scalar_in


class Dice(random.Random):
    pick = random.Random.choice

    def chance(self, probability):
        return self.random() < probability

    @contextmanager
    def setting(self, **values):
        before = {name: getattr(self, name) for name in values}
        vars(self).update(values)
        yield
        vars(self).update(before)


class Generator(Dice):
    """A method that the options name gives an expression or a list of statements, or None if it does not fit here."""

    def __init__(self, options, seed):
        super().__init__(seed)
        self.options, self._numbers = options, count(1)
        self.scopes = [[]]
        self.depth = options.depth  # that the next expression may have
        self.seen = []  # earlier expressions
        self.functions = []
        self.function = None  # the one that is being made
        self.callees = []  # those that it can call without recursion
        self.simple = options.simple | options.effects  # the statements that it may have
        self.blocks = []  # its lists of statements
        self.level = 0  # how many of those are around the next statement
        self.exits = []  # the jumps that can leave them
        self.indexes = []  # variables that stay between 0 and 3

    def fresh(self, stem):
        return f"{stem}{next(self._numbers)}"

    def make(self, name):
        return getattr(self, name)()

    def one_of(self, weights):
        while (made := self.make(*self.choices(list(weights), weights.values()))) is None:
            pass
        return made

    # Variables and their parts

    def declare(self, variable, value=None):
        self.scopes[-1].append(variable)
        return Declare(variable, value)

    def visible(self):
        return list({each.name: each for scope in self.scopes for each in scope}.values())

    def hiding(self, is_hidden):
        return self.setting(scopes=[[each for each in self.visible() if not is_hidden(each)]])

    def variable(self, accepts):
        return self.pick([each for each in self.visible() if accepts(each)] or [None])

    def named(self, name):
        return self.variable(lambda each: each.name == name)

    def target(self, kind="int"):
        return self.variable(
            lambda each: isinstance(each.type, Scalar) and each.type.kind == kind and not each.is_fixed
        )

    def place_in(self, place):
        """A scalar somewhere inside a variable."""
        match place.type:
            case Pointer(size=1):
                return self.place_in(Element(place))
            case Array(size=size) | Pointer(size=size):
                return self.place_in(Element(place, self.index(size)))
        return place

    def index(self, size):
        small = self.variable(lambda each: each in self.indexes)
        if small and size >= 4 and self.chance(0.5):
            return binary(small, "+", 1) if size > 4 and self.chance(0.4) else small
        if self.options.depth > 1 and self.chance(0.3) and (other := self.variable(lambda each: each.type == INT)):
            return binary(binary(other, "&", 15), "%", size)
        return Text(self.randrange(self.pick([2, 2, size])))

    def address(self, pointer):
        """A value for this type of pointer: an array, a row of one, or another pointer."""
        if pointer.size == 1 and self.chance(0.6):
            place = self.target() if self.options.takes_addresses else Element(self.named("A"), Text(1))
            return Operation("&", (place,), pointer)
        found = []
        for place in (each for each in self.visible() if not each.is_fixed):
            while not isinstance(place.type, Scalar):
                found += [place] * (place.type.element == pointer.element and place.type.size >= pointer.size)
                place = Element(place, self.index(place.type.size))
        return self.pick(found or [None])

    # Expressions. These have no side effects.

    def literal(self, kind="int"):
        return self.pick([each for each in self.options.literals if each.type.kind == kind])

    def operand(self, kind="int"):
        """It is never unsigned, because toy refuses most arithmetic on such values."""
        fits = [each for each in self.visible() if (type := scalar_in(each.type)).kind == kind and not type.is_unsigned]
        is_load = self.chance(self.options.loads)
        found = [each for each in fits if isinstance(each.type, Scalar) != is_load] or fits
        return self.place_in(self.pick(found)) if found and self.chance(0.78) else self.literal(kind)

    def operation(self, kind="int"):
        weights = {"int": self.options.integers, "float": self.options.floats, "bool": self.options.conditions}[kind]
        with self.setting(depth=max(0, self.depth - 1)):
            return self.one_of(weights) if kind == "bool" else self.reused(kind, lambda: self.one_of(weights))

    def expression(self, kind="int"):
        return self.operation(kind) if self.depth and self.chance(0.75) else self.operand(kind)

    def shallow(self):
        with self.setting(depth=self.options.depth - 1):
            return self.expression()

    def value_for(self, type):
        if isinstance(type, Pointer):
            return self.address(type)
        return self.operation("bool") if type == TRUTH else self.expression(type.kind)

    def reused(self, sort, make):
        """A new expression, or an earlier one of this sort whose variables are all still in scope."""
        visible = set(self.visible())
        found = [expression for its_sort, expression, used in self.seen if its_sort == sort and used <= visible]
        if found and self.chance(self.options.reuse):
            return self.pick(found)
        if made := make():
            self.seen.append((sort, made, {each for each in visible if each.name in re.findall(r"\w+", str(made))}))
        return made

    def arithmetic(self):
        return binary(self.expression(), self.pick(self.options.operators), self.expression())

    def division(self):
        return binary(self.expression(), self.pick("/%" if "&" in self.options.operators else "/"), self.expression())

    def doubling(self):
        return binary(self.expression(), "*", 2)

    def float_arithmetic(self):
        """One factor of a product is a plain operand, so that the result still fits an int."""
        op = self.pick("+-*")
        return binary(self.expression("float"), op, self.operand("float") if op == "*" else self.expression("float"))

    def comparison(self):
        left = self.expression()
        left = self.target() if left in self.options.literals and self.chance(0.6) else left
        return binary(left, self.pick(list(NEGATED)), self.expression())

    def flag(self):
        flag = self.target("bool")
        forms = [flag, flag, Operation("!", (flag,), TRUTH)]
        return flag and self.pick([*forms, binary(flag, self.pick(["&&", "||"]), self.operand("bool"))])

    def free_choice(self):
        return Text("?")

    # Simple statements

    def computation(self):
        return [Assign(self.target(), self.operation())]

    def copy(self):
        return [Assign(self.target(), self.operand())]

    def assignment(self):
        """To a variable or a cell of any type."""
        place = self.place_in(self.variable(lambda each: not each.is_fixed))
        return [Assign(place, self.value_for(place.type))]

    def risky_division(self):
        return [Assign(self.target(), binary(self.operand(), "/", self.operand()))]

    def induction(self):
        """A multiple of a loop's counter, for strength reduction."""
        counter = self.variable(lambda each: each in self.indexes and each.name != "k")
        return counter and [Assign(self.target(), binary(counter, "*", self.pick([4, 8, -2, self.target()])))]

    def reading(self):
        return [Assign(self.target(), INPUT)]

    def printing(self):
        return [Print(self.shallow())]

    def nothing(self):
        return ["nop"]

    def _cell(self):
        memory = self.variable(lambda each: not isinstance(each.type, Scalar) and not each.is_fixed)
        return memory and self.reused("cell", lambda: self.place_in(memory))

    def load(self):
        cell, target = self._cell(), self.target()
        return cell and [Assign(target, cell), *[Print(target)] * ("printing" in self.simple and self.chance(0.4))]

    def store(self):
        return (cell := self._cell()) and [Assign(cell, self.shallow())]

    def traffic(self):
        """Loads and stores close together, so that some are needless."""
        return self._cell() and [*self.store(), *self.pick([self.store, self.load])(), *self.pick([list, self.load])()]

    def redirection(self):
        """Afterwards, the same text means another cell."""
        if (index := self.named("k")) and self.chance(0.25):
            return [Assign(index, binary(Text(1), "-", index))]
        pointer = self.variable(lambda each: each.name in ("p", "q"))
        return pointer and [Assign(pointer, self.address(pointer.type))]

    def leaving(self):
        if not self.exits:
            return None
        jump = self.pick(self.exits)
        jump = self.returning() if jump.word == "return" else jump
        return [jump] if self.chance(0.2) else [If(self.operation("bool"), [jump])]

    # Compound statements

    def statements(self, size):
        result = []
        for _ in range(size):
            is_compound = self.level < 2 and self.chance(self.options.nesting)
            result += self.one_of(self.options.compound if is_compound else self.simple)
        self.blocks.append(result)
        return result

    def block(self, least=0, variables=(), exits=()):
        with self.setting(scopes=[*self.scopes, [*variables]], exits=[*self.exits, *exits], level=self.level + 1):
            return self.statements(max(least, self.pick(self.options.block_sizes)))

    def branch(self):
        return [If(self.operation("bool"), self.block(), self.block() if self.chance(0.5) else None)]

    def loop(self):
        form, bound = self.pick(self.options.loops), self.pick(self.options.bounds)
        self.indexes.append(counter := Variable(self.fresh("i"), is_fixed=True))
        body = self.block(1, [counter], [] if form == "goto" else [Jump("break"), Jump("continue")])
        return [Loop(form, counter, self.named(bound) or Text(bound), self.pick([1, 1, 1, 2]), body)]

    def tangle(self, jumps):
        """Adds jumps to the blocks so far, and gives the declarations that they need. Fuel makes them end."""
        fuel = Variable("fuel")
        for _ in range(jumps):
            goto = Jump("goto", self.fresh("far"))
            jump = If(self.operation("bool"), [goto]) if self.chance(0.6) else goto
            for new in [Label(goto.operand)], [Assign(fuel, binary(fuel, "-", 1)), If(binary(fuel, ">=", 0), [jump])]:
                [block] = self.choices(self.blocks, [len(each) + 1 for each in self.blocks])
                at = self.randint(0, len(block))
                block[at:at] = new
        counters = [each.counter for block in self.blocks for each in block if isinstance(each, Loop)]
        return [Declare(fuel, Text(4)), *(Declare(each, Text(0)) for each in counters)] if jumps else []

    # Calls. The parameter n is small. It bounds loops, and recursion counts it down.

    def call_of(self, callee, n=None):
        """Outside main, the callee's n is never more than the caller's, so recursion ends."""
        n = n or self.pick([self.named("n"), Text(self.pick([0, 1, 2]) if self.function.name == "main" else 0)])
        with self.setting(depth=self.options.depth - 1):
            args = tuple(n if each.name == "n" else self.value_for(each.type) for each in callee.params)
        return None if None in args else Call(callee.name, args, callee.result)

    def some_call(self):
        return self.reused("call", lambda: self.call_of(self.pick(self.callees))) if self.callees else None

    def beside_a_call(self):
        """C leaves open whether the call comes first, so this is nothing that a call can change."""
        with self.hiding(lambda each: each.is_shared or not isinstance(each.type, Scalar)):
            return self.shallow()

    def call(self, made=None):
        made = made or self.some_call()
        if not made or not made.type or self.chance(0.1):
            return made and [made]
        in_expression = binary(self.beside_a_call(), self.pick("+*"), made)
        return [Assign(self.target(), in_expression if self.chance(0.25) else made)]

    def repeated_call(self):
        made = self.some_call()
        return made and [*self.call(made), *self.pick([list, self.computation, self.call])(), *self.call(made)]

    def stopping(self):
        """Calls a function that never returns."""
        if self.functions[-1].name != "die":
            self.functions.append(Function("die", None, [], [Print(Text(9)), Jump("exit", Text(0))]))
        return [If(self.operation("bool"), [Call("die"), *self.block()])]

    def returning(self):
        return Jump("return", self.function.result and self.value_for(self.function.result))

    def recursive_call(self):
        """Of any function, with n - 1. It is often a tail call of this one."""
        n, before = self.named("n"), self.statements(self.pick([0, 1]))
        callee = self.function if self.chance(0.75) else self.pick([each for each in self.functions if each.params])
        made, target = self.call_of(callee, binary(n, "-", 1)), self.target()
        if made.type and self.function.result and self.chance(0.6):
            again = self.pick([[Jump("return", made)], [Assign(target, made), Jump("return", target)]])
        else:
            again = self.call(made) + self.statements(self.pick([0, 0, 1]))
        if self.chance(0.5):
            return [If(binary(n, ">", 0), before + again)]
        return [If(binary(n, "<", 1), [self.returning()]), *before, *again]

    # Functions

    def signature(self):
        options = self.options
        params = [Variable("n", is_fixed=True)] * ("n" in options.bounds)
        names = self.sample(options.names, 1 if params else self.pick([0, 1, 2]))
        params += [Variable(name, self.pick(options.types)) for name in names]
        params += [Variable("w", pointer)] if (pointer := self.pick(options.array_params)) else []
        return Function(self.fresh("f"), None if self.chance(0.2) else self.pick(options.types), params, [])

    def define(self, function):
        """A function has only some of the effects, and sees only some of the globals. It may be pure."""
        options, body = self.options, function.body
        effects = dict(self.choices(list(options.effects.items()), k=self.pick([0, 1, 2])))
        shared = [each if effects else replace(each, is_fixed=True) for each in self.scopes[0] if self.chance(0.6)]
        scopes, simple, exits = [shared, [*function.params]], options.simple | effects, [Jump("return")]
        with self.setting(function=function, scopes=scopes, simple=simple, exits=exits, blocks=[], level=1):
            body.append(self.declare(Variable("r"), None if self.chance(options.unassigned) else self.operand()))
            body += self.statements(self.pick(options.function_sizes))
            body += self.recursive_call() if self.chance(options.recursion) else []
            if not isinstance(body[-1], Jump) and (function.result or self.chance(0.3)):
                body.append(self.returning())
        self.callees.append(function)

    def globals(self):
        return [self.declare(Variable(name, type, is_shared=True)) for name, type in self.options.globals]

    def first_lines(self):
        """The tests give a small number as the first input."""
        options = self.options
        small = binary(INPUT, "&", 3) if options.depth > 1 else INPUT
        lines = [self.declare(Variable("n", is_fixed=True), small)] if "n" in options.bounds else []
        for name in options.names[: self.randint(2, max(2, len(options.names)))]:
            value = INPUT if self.chance(options.inputs) else self.literal()
            lines.append(self.declare(Variable(name), None if self.chance(options.unassigned) else value))
        for name, type in options.variables:
            value = self.named("n") if isinstance(type, Array) else self.value_for(type)
            lines.append(self.declare(Variable(name, type), value))
        return lines

    def cursor(self):
        """An index that `redirection` changes."""
        self.indexes.append(Variable("k", is_fixed=True))
        return [self.declare(self.indexes[-1], Text(0))]

    def last_lines(self):
        shown = [each for each in self.visible() if not each.is_fixed and self.chance(0.55)] or [self.target()]
        return [Print(self.place_in(each)) for each in shown]

    def program(self):
        declarations = self.globals()
        self.functions = [self.signature() for _ in range(self.pick(self.options.functions))]
        for function in self.functions.copy():
            self.define(function)
        self.function, self.scopes = Function("main", INT, [], []), [*self.scopes, []]
        start = [line for name in ("first_lines", *self.options.opening) for line in self.make(name) or []]
        middle = self.statements(self.pick(self.options.main_sizes))
        start += self.tangle(self.pick(self.options.tangles))
        return Program(declarations, self.functions, self.function._replace(body=start + middle + self.last_lines()))
